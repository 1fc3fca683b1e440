// Finds out, by trying, which tasks fail only because the checkout's packages are links, as under a
// bundler that reads nothing outside the project. Those tasks get copies of the packages.
import { join } from "node:path";
import {
  findCacheFolder,
  packageCopiesFolder,
  packageNeedsFile,
} from "../../checkout/cache-folder.js";
import type { Checkout } from "../../checkout/checkout.js";
import { listLinkedModules } from "../../checkout/dependencies/node.js";
import { tryDiffTrees } from "../../checkout/tree/saved-builds.js";
import type { Task } from "../../policy/types.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import { listFolder, readStamp, removeTree } from "../../system/files.js";
import { checksum } from "../../system/hash.js";
import { listSome } from "../../text/units.js";
import type { RunContext } from "../context.js";
import { taskLabel, taskNames, type PlannedTask, type TaskRun } from "../types.js";

/** What earlier runs have shown about a task. */
type Need =
  /** It passed with links, on this tree and with these packages installed. */
  | { kind: "links"; treeId: string; installed: string }
  /** It failed with links, and then passed with copies. */
  | { kind: "copies" }
  /** It failed both ways. It keeps the copies until it passes, so that no failure runs twice again. */
  | { kind: "unknown" };

/** By task label. A need holds only for the command that it was found with. */
type Needs = Record<string, Need & { name: string; command: string }>;

/** What one wave (a group of tasks that run together) has to know and to record. */
export interface PackageNeeds {
  hasNeedForCopies(wave: PlannedTask[]): boolean;
  /** The failed tasks that copies may help. */
  findSuspects(taskRuns: TaskRun[]): Promise<PlannedTask[]>;
  /** `retried` are the suspects, if the wave has been run again for them. Returns notices. */
  record(taskRuns: TaskRun[], retried: PlannedTask[]): string[];
}

// A change to one of these may bring in a bundler, or change what it loads.
const configFiles =
  /(^|\/)package\.json$|(\.config|\.workspace|\.\w+rc)\.\w+$|\.sh$|(^|\/)Makefile$/;

const noCopiesNotice =
  "node_modules could not be copied, so the tasks had links to it, which some bundlers refuse. The disk may be full, or a file unreadable.";

const commandChecksum = ({ cwd, run, env }: Task): string =>
  checksum(JSON.stringify([cwd, run, env]));
const wantsCopies = (need?: Need): boolean => need !== undefined && need.kind !== "links";

/** Undefined if the checkout has no linked packages. */
export function readPackageNeeds(
  context: RunContext,
  checkout: Checkout,
): PackageNeeds | undefined {
  const { repository } = context.session;
  const modules = listLinkedModules(checkout.dependencies);
  // A base commit has its own checkout, but goes by what the main one has shown.
  const cacheFolder = modules.length > 0 ? findCacheFolder(repository) : undefined;
  if (!cacheFolder) return undefined;
  const file = packageNeedsFile(cacheFolder);
  const needs = readCache<Needs>(file, "") ?? {};
  const { treeId } = checkout.state();
  const installed = checksum(modules.map(({ source }) => readInstallStamp(source)).join());
  const needOf = (task: Task): Need | undefined => {
    const need = needs[taskLabel(task)];
    return need?.command === commandChecksum(task) ? need : undefined;
  };

  async function isSuspect({ planned, execution: { failure, parsed } }: TaskRun): Promise<boolean> {
    // A tool that reports diagnostics has loaded its packages.
    if (!failure || failure.isCrash || parsed) return false;
    const need = needOf(planned.task);
    if (wantsCopies(need)) return false;
    if (need?.kind !== "links" || need.installed !== installed) return true;
    const differences = await tryDiffTrees(repository, need.treeId, treeId);
    return differences?.some(({ path }) => configFiles.test(path)) ?? true;
  }

  return {
    hasNeedForCopies: (wave) => wave.some(({ task }) => wantsCopies(needOf(task))),
    async findSuspects(taskRuns) {
      if (context.isBase || checkout.hasPackageCopies()) return [];
      const answers = await Promise.all(taskRuns.map(isSuspect));
      return taskRuns.filter((_, index) => answers[index]).map(({ planned }) => planned);
    },
    record(taskRuns, retried) {
      if (context.isBase) return [];
      const names = new Set(context.policy.tasks.map(({ name }) => name));
      const next = new Map(Object.entries(needs).filter(([, { name }]) => names.has(name)));
      for (const { planned, execution } of taskRuns) {
        const key = taskLabel(planned.task);
        const task = { name: planned.task.name, command: commandChecksum(planned.task) };
        if (retried.includes(planned))
          next.set(key, { ...task, kind: execution.failure ? "unknown" : "copies" });
        else if (execution.failure) continue;
        else if (!checkout.hasPackageCopies())
          next.set(key, { ...task, kind: "links", treeId, installed });
        else if (next.get(key)?.kind === "unknown") next.delete(key);
      }
      writeCache(file, "", Object.fromEntries(next));
      if (![...next.values()].some(wantsCopies)) removeTree(packageCopiesFolder(cacheFolder));
      if (!checkout.hasPackageCopies())
        return taskRuns.some(
          ({ planned, execution }) =>
            execution.failure && wantsCopies(next.get(taskLabel(planned.task))),
        )
          ? [noCopiesNotice]
          : [];
      const helped = retried.filter(({ task }) => next.get(taskLabel(task))?.kind === "copies");
      return helped.length > 0 ? [copiesNotice(taskNames(helped))] : [];
    },
  };
}

/** Text that changes when packages are installed. Tools also write to the folder, but not to these. */
function readInstallStamp(modules: string): string {
  const records = [".package-lock.json", ".modules.yaml", ".yarn-state.yml", ".yarn-integrity"];
  return [
    ...records.map((name) => readStamp(join(modules, name))),
    ...listFolder(modules).filter((name) => !name.startsWith(".")),
  ].join();
}

function copiesNotice(names: string[]): string {
  return `${listSome(names)} failed with links to your node_modules, and passed when run again with copies. Later runs start with the copies.`;
}
