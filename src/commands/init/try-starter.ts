// Runs the tasks that `init` turns on, and corrects the starter policy by what they do: it adds the
// copies that they need, keeps `existing` only for old errors, and leaves off a task that cannot run.
import { join } from "node:path";
import { findJunk } from "../../checks/file-kinds/junk.js";
import type { Progress } from "../../findings/progress.js";
import { listUntrackedFiles } from "../../git/inventory.js";
import type { WorkingSession } from "../../git/session.js";
import { loadPolicy } from "../../policy/load.js";
import { stagedSnapshot } from "../../snapshot/staged.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { readStats, writeAtomically } from "../../system/files.js";
import { runTasks } from "../../tasks/run-tasks.js";
import {
  attempt,
  createSource,
  toPolicyEntry,
  withWorkingVersions,
  type TrialSetting,
} from "../../tasks/trial/attempt.js";
import { createTrial, planForTrial, type TrialResult } from "../../tasks/trial/trial.js";
import { takesFiles, taskNames } from "../../tasks/types.js";
import { listSome, plural } from "../../text/units.js";
import type { ProposedTask, StarterContent } from "./propose.js";
import { starterPolicy } from "./starter-policy.js";

export interface TriedStarter {
  starter: StarterContent;
  /** The files that the tasks need, and that are not staged. */
  toStage: string[];
}

const maxSourceBytes = 1024 * 1024;
const sampledFiles = 3;

/** `report` gets a sentence on each task, as soon as it has been tried. */
export async function tryStarter(
  given: WorkingSession,
  tree: Tree,
  proposed: StarterContent,
  progress: Progress,
  report: (task: string, sentence: string) => void,
): Promise<TriedStarter> {
  const ready = proposed.tasks.filter(({ disabledBecause }) => !disabledBecause);
  const settings = unique(ready.flatMap(({ evidence }) => evidence)).filter(
    (path) => !tree.get(path),
  );
  const unstaged = given.repository.head ? settings : await listFirstCommit(given, tree);
  const session = { ...given, repository: await withWorkingVersions(given, unstaged) };
  const config = join(session.scratch.newFolder(), "policy.yaml");
  writeAtomically(config, starterPolicy({ ...proposed, copy: [] }, true));
  const { policy } = await loadPolicy(session, tree, { config, allowWorkingCopy: true });
  const plannedTasks = await planForTrial(
    session,
    policy,
    (await stagedSnapshot(session, [])).snapshot,
  );
  const setting = { session, policy, plannedTasks, progress };
  const isOnDisk = (path: string): boolean =>
    readStats(join(session.repository.root, path)) !== undefined;
  const tryTask = createTrial(setting, {
    likely: proposed.copy.filter(isOnDisk).map((name) => ({ kind: "ignored", name })),
    // Work in progress that fixes old errors is no reason to expect a clean commit.
    triesUnstaged: ({ errors }) => errors === Infinity,
  });

  // A framework's files that are not generated yet cannot be tried, and will be needed.
  const copy = proposed.copy.filter((path) => !isOnDisk(path));
  const toStage = [...settings];
  const tasks: ProposedTask[] = [];
  for (const task of proposed.tasks) {
    if (task.disabledBecause) {
      tasks.push(task);
      continue;
    }
    const trial = taskNames(plannedTasks).includes(task.name)
      ? await tryTask(task.name)
      : undefined;
    const obstacle = trial && (await findObstacle(setting, task.name, trial));
    const needs = obstacle ? [] : (trial?.needs ?? []);
    for (const { way, name } of needs)
      (way === "add" ? toStage : copy).push(way === "add" ? name : toPolicyEntry(name));
    const existing =
      obstacle !== undefined || (trial?.errors ?? 0) > 0 ? task.keys.existing : undefined;
    tasks.push({ ...task, disabledBecause: obstacle, keys: { ...task.keys, existing } });
    report(
      task.name,
      obstacle ? `Left off: ${obstacle}.` : describe(trial, existing !== undefined),
    );
  }
  return { starter: { ...proposed, tasks, copy: unique(copy) }, toStage: unique(toStage) };
}

/** Before the first commit, the project is its untracked files, less junk and large ones. */
async function listFirstCommit({ repository }: WorkingSession, tree: Tree): Promise<string[]> {
  const changes = (await listUntrackedFiles(repository))
    .filter((path) => !path.endsWith("/"))
    .map((path) => ({ path, mode: modes.file, oid: "", size: 0, bases: [] }));
  const junk = new Set(
    findJunk({ tree, changes, removed: [] }, changes, []).flatMap((one) => one.changes),
  );
  return changes
    .filter((change) => !junk.has(change))
    .map(({ path }) => path)
    .filter((path) => (readStats(join(repository.root, path))?.size ?? 0) <= maxSourceBytes);
}

/** Why the task would block commits that do nothing wrong, if it would. */
async function findObstacle(
  setting: TrialSetting,
  name: string,
  { errors, failed, needs }: TrialResult,
): Promise<string | undefined> {
  if (errors === 0) return undefined;
  const own = setting.plannedTasks.filter(({ task }) => task.name === name);
  const lastLine =
    failed?.output.split("\n").findLast((line) => /error|not found|cannot/i.test(line)) ??
    failed?.output.split("\n")[0];
  const reason = failed?.failure?.isCrash
    ? failed.failure.message
    : `it fails by hand too${lastLine ? ` (${lastLine.trim().slice(0, 200)})` : ""}`;
  if (!own.some(({ task }) => takesFiles(task)))
    return errors === Infinity ? reason : findBaselineObstacle(setting, name, needs);
  if (errors < Infinity) return undefined;
  // One broken file fails a run on all of them, but would block only the commits that touch it.
  const files = own.flatMap((planned) =>
    planned.files.map((file) => ({ ...planned, files: [file] })),
  );
  for (let nth = 0; nth < Math.min(sampledFiles, files.length - 1); nth++) {
    const at = Math.floor(((nth + 0.5) * files.length) / sampledFiles);
    const sample = await attempt(
      { ...setting, plannedTasks: files.slice(at, at + 1) },
      name,
      needs,
    );
    if (sample.errors < Infinity) return undefined;
  }
  return reason;
}

/** Some old errors, such as a broken config, stop the tool early. `existing` lets none of those pass. */
async function findBaselineObstacle(
  { session, policy, plannedTasks, progress }: TrialSetting,
  name: string,
  needs: TrialResult["needs"],
): Promise<string | undefined> {
  const { head } = session.repository;
  if (!head || needs.some(({ way }) => way === "add")) return undefined;
  const done = progress?.begin(`trying ${name} against the last commit`);
  const { findings } = await runTasks(session, {
    plannedTasks: plannedTasks
      .filter(({ task }) => task.name === name)
      .map((planned) => ({ ...planned, files: [] })),
    policy: { ...policy, copy: needs.map((need) => toPolicyEntry(need.name)) },
    bases: [head],
    source: await createSource(session, session.repository),
  }).finally(done);
  const error = findings.find(({ level }) => level === "error");
  const place = error?.path === undefined ? "" : `${error.path}: `;
  return error && `an old error would block every commit (${place}${error.message.slice(0, 200)})`;
}

function describe(trial: TrialResult | undefined, hasBaseline: boolean): string {
  if (!trial) return "It has no file to check yet.";
  const { errors, needs } = trial;
  const paths = (isAdded: boolean): string[] =>
    needs.filter(({ way }) => (way === "add") === isAdded).map(({ name }) => name);
  const old =
    errors < Infinity
      ? `It finds ${plural(errors, "old error")}`
      : "It fails on some files as they are";
  return [
    errors === 0 ? "It passes." : `${old}${hasBaseline ? ", so only new ones will block" : ""}.`,
    ...(paths(false).length > 0 ? [`It gets a copy of ${listSome(paths(false))}.`] : []),
    ...(paths(true).length > 0 ? [`It needs ${listSome(paths(true))} in git.`] : []),
  ].join(" ");
}
