// Runs every diagnosis of `stagegate doctor`: Node.js, git, the policy, its tasks and the hooks.
import { lstatSync, readdirSync } from "node:fs";
import { findCacheFolder } from "../../checkout/cache-folder.js";
import type { HookName } from "../../git/hooks.js";
import { readIndexTree } from "../../git/index-read.js";
import { gitVersion } from "../../git/repository.js";
import type { Session } from "../../git/session.js";
import type { Tree } from "../../git/tree.js";
import { findHookLocation } from "../../install/location.js";
import { loadServerPolicy } from "../../install/server-policy.js";
import { extraHooks } from "../../policy/hooks.js";
import { loadPolicy } from "../../policy/load.js";
import type { LoadedPolicy } from "../../policy/types.js";
import { openProject } from "../../project/open.js";
import { sum } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { encodeName } from "../../text/paths.js";
import { formatSize } from "../../text/units.js";
import { fail, ok, type Diagnosis } from "./diagnosis.js";
import { diagnoseDuplicates } from "./duplicates.js";
import { diagnoseHooks } from "./hooks.js";
import {
  diagnoseAllowEntries,
  diagnoseEmptyPolicy,
  diagnoseGlobs,
  diagnosePolicyFile,
} from "./policy.js";
import { diagnoseTasks } from "./tasks.js";

/** `program` is how the user starts stagegate here, for use in suggested commands. */
export async function diagnose(session: Session, program: string): Promise<Diagnosis[]> {
  const { repository } = session;
  const { root } = repository;
  // A git that is too old has already been refused, with its own message.
  const diagnoses = [diagnoseNode(), ok(`git ${await gitVersion(repository)}`)];
  /** Turns a step's StagegateError into a failed diagnosis, so that the other steps still run. */
  async function attempt(step: () => Promise<Diagnosis[]>): Promise<void> {
    try {
      diagnoses.push(...(await step()));
    } catch (error) {
      if (!(error instanceof StagegateError)) throw error;
      diagnoses.push(fail(error.message, error.hint));
    }
  }

  const hooks: HookName[] =
    root === undefined ? ["pre-receive"] : ["pre-commit", "pre-merge-commit"];
  let checked: { tree: Tree; loaded: LoadedPolicy } | undefined;
  await attempt(async () => {
    if (root === undefined) return [ok(`${(await loadServerPolicy(session)).file} is valid`)];
    const tree = await readIndexTree(repository);
    const loaded = await loadPolicy(session, tree, { allowWorkingCopy: true });
    const { policy } = loaded;
    hooks.push(...extraHooks(policy));
    checked = { tree, loaded };
    return [
      ...diagnosePolicyFile(root, tree, loaded, program),
      ...diagnoseEmptyPolicy(loaded),
      ...diagnoseGlobs(tree, policy),
      ...diagnoseAllowEntries(tree, policy),
      ...(await diagnoseTasks({ ...repository, root }, tree, loaded)),
    ];
  });
  await attempt(async () => {
    const location = await findHookLocation(repository);
    const options = [
      ...(root === undefined ? ["--server --config FILE"] : []),
      ...(location.kind === "shared" ? ["--global"] : []),
    ];
    const install = [program, "install", ...options].join(" ");
    const replaced = checked?.loaded.replacesPreCommit ?? [];
    return [
      ...diagnoseHooks(repository, location, hooks, install, replaced),
      ...(root && checked
        ? await diagnoseDuplicates(
            { root, ...checked, project: openProject(root, checked.tree) },
            location,
            hooks,
          )
        : []),
    ];
  });
  const cacheFolder = findCacheFolder(repository);
  return [
    ...diagnoses,
    ok(
      cacheFolder
        ? `the tasks' private checkout takes ${formatSize(measureDiskUsage(encodeName(cacheFolder)))} in ${cacheFolder}`
        : "there is no private checkout",
    ),
  ];
}

function diagnoseNode(): Diagnosis {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  const text = `Node.js ${process.versions.node}`;
  return major > 20 || (major === 20 && minor >= 19)
    ? ok(text)
    : fail(`${text} is too old`, "Install 20.19 or later from https://nodejs.org");
}

function measureDiskUsage(path: Buffer): number {
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.size ?? 0;
  return sum(
    readdirSync(path, "buffer").map((name) =>
      measureDiskUsage(Buffer.concat([path, Buffer.from("/"), name])),
    ),
  );
}
