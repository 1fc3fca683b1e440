// Runs one task in the private checkout with some candidates, and keeps nothing that it writes.
import { discardCachedCheckout } from "../../checkout/checkout.js";
import type { Progress } from "../../findings/progress.js";
import { readIndex } from "../../git/index-read.js";
import { copyIndex, privateIndexSettings, writeTree } from "../../git/index-update.js";
import { readNextParents, type WorkingRepository } from "../../git/repository.js";
import { git, nulTerminated } from "../../git/run.js";
import type { WorkingSession } from "../../git/session.js";
import type { Policy } from "../../policy/types.js";
import { once, sum } from "../../system/collections.js";
import { isBlocking } from "../findings.js";
import { withPrerequisites } from "../plan/waves.js";
import { runTasksForRecords } from "../run-tasks.js";
import type { Execution, PlannedTask, TaskRequest } from "../types.js";
import type { Candidate } from "./candidates.js";

/** What every attempt of a trial has in common. */
export interface TrialSetting {
  session: WorkingSession;
  policy: Policy;
  /** All the tasks that may run, each with its files. */
  plannedTasks: PlannedTask[];
  progress?: Progress;
}

export interface Attempt {
  /** 0 for a pass. Otherwise the number of the tool's errors, or infinity if they are not known. */
  errors: number;
  /** The first run that failed. */
  failed?: Execution;
  /** Whether the checkout came from an earlier run. */
  wasReused: boolean;
}

/**
 * Without `candidates`, the task runs as at a commit. With `isFresh`, the checkout is made anew, so
 * that no tool's cache can vouch for the task.
 */
export async function attempt(
  setting: TrialSetting,
  name: string,
  candidates?: Candidate[],
  isFresh = false,
): Promise<Attempt> {
  const { session, plannedTasks } = setting;
  const chosen = candidates ?? [];
  const names = (...kinds: Candidate["kind"][]): string[] =>
    chosen.filter(({ kind }) => kinds.includes(kind)).map((candidate) => candidate.name);
  const own = plannedTasks
    .filter(({ task }) => task.name === name)
    .map((planned) => ({
      ...planned,
      task: { ...planned.task, after: [...planned.task.after, ...names("task")] },
    }));
  const policy = {
    ...setting.policy,
    link: [...setting.policy.link, ...names("installed").map(toPolicyEntry)],
    copy: [
      ...setting.policy.copy,
      ...names("ignored", "submodule", "untracked", "neighbour").map(toPolicyEntry),
    ],
  };
  if (isFresh) await discardCachedCheckout(session.repository);
  const { records, wasReused } = await runTasksForRecords(session, {
    // As a warning, a task that runs first holds up no other.
    plannedTasks: [...withPrerequisites(own, plannedTasks)].map((planned) => ({
      ...planned,
      task: { ...planned.task, level: "warn", cache: false, existing: "error" },
    })),
    policy,
    packages: candidates && (names("packages").length > 0 ? "copies" : "links"),
    source: await createSource(session, await withWorkingVersions(session, names("edit"))),
  });
  const failures = records.filter(
    ({ task, execution: { failure } }) =>
      // A task that refuses the sample message has run all the same.
      task.name === name && failure && (task.hook !== "commit-msg" || failure.isCrash),
  );
  const counts = failures.map(
    ({ execution }) => execution.parsed?.diagnostics.filter(isBlocking).length,
  );
  return {
    errors: sum(counts.map((count) => count || Infinity)),
    failed: failures[0]?.execution,
    wasReused,
  };
}

/** The entry of `copy` or `link` for exactly this path. A bare name would count at every depth. */
export function toPolicyEntry(path: string): string {
  return path.includes("/") ? path : `/${path}`;
}

/** The repository with a private index, in which these paths are as they are on disk. */
export async function withWorkingVersions(
  { repository, scratch }: WorkingSession,
  paths: string[],
): Promise<WorkingRepository> {
  if (paths.length === 0) return repository;
  const copy = copyIndex(repository, scratch);
  await git(copy, ["update-index", "--add", "--remove", "--replace", "-z", "--stdin"], {
    input: nulTerminated(paths),
    config: privateIndexSettings,
  });
  return copy;
}

export async function createSource(
  { scratch }: WorkingSession,
  repository: WorkingRepository,
): Promise<TaskRequest["source"]> {
  const { tree } = await readIndex(repository, readNextParents(repository));
  return {
    tree,
    view: { parents: readNextParents(repository), isNextCommit: true },
    treeId: once(() => writeTree(repository, scratch)),
  };
}
