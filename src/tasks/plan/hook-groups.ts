// Decides which hooks of a pre-commit config wait for each other and which share one pre-commit or
// prek process, and splits that process's changes among them.
import type { Difference } from "../../git/raw-diff.js";
import type { Policy } from "../../policy/types.js";
import { groupBy, unique } from "../../system/collections.js";
import { selectPaths } from "../../text/path-patterns.js";
import type { PlannedTask, TaskRun } from "../types.js";

/** Each task is in one group, and most are alone. The groups keep the order of the wave. */
export function groupByProcess(wave: PlannedTask[], hookIds: Policy["hookIds"]): PlannedTask[][] {
  const alike = groupBy(wave, (planned) => groupKey(planned, hookIds) ?? planned);
  const groups = [...alike.values()].flatMap((tasks) => {
    if (tasks.length === 1) return [tasks];
    const files = combinedFiles(tasks);
    const ids = tasks.map(({ task }) => task.call?.id);
    const joined = tasks.filter(
      (planned, index) =>
        ids.indexOf(planned.task.call?.id) === index && keepsToItsFiles(planned, files),
    );
    return [
      ...splitAtOtherHooks(joined, wave),
      ...tasks.filter((planned) => !joined.includes(planned)).map((planned) => [planned]),
    ];
  });
  const position = ([first]: PlannedTask[]): number =>
    wave.findIndex((planned) => planned === first);
  return groups
    .filter((group) => group.length > 0)
    .sort((left, right) => position(left) - position(right));
}

/**
 * The hooks that pre-commit would run before this one. A task that sets `follows` has its own
 * order.
 */
export function earlierHooks(planned: PlannedTask, wave: PlannedTask[]): PlannedTask[] {
  const isInLine = ({ task, commit }: PlannedTask): boolean =>
    task.isFromPreCommit === true && !task.follows && commit === planned.commit;
  return isInLine(planned) ? wave.slice(0, wave.indexOf(planned)).filter(isInLine) : [];
}

/** One process cannot pause for a hook that has to run between two of its own. */
function splitAtOtherHooks(group: PlannedTask[], wave: PlannedTask[]): PlannedTask[][] {
  const countOthers = (planned: PlannedTask): number =>
    earlierHooks(planned, wave).filter((earlier) => !group.includes(earlier)).length;
  return [...groupBy(group, countOthers).values()];
}

export function combinedFiles(group: PlannedTask[]): string[] {
  return unique(group.flatMap(({ files }) => files));
}

/**
 * Attributes each change to the hooks that were given the file. Undefined if a change has several
 * possible authors and one of them failed.
 */
export function splitChanges(authors: TaskRun[], changes: Difference[]): TaskRun[] | undefined {
  const given = new Map(authors.map((taskRun) => [taskRun, new Set(taskRun.planned.files)]));
  const shares = changes.map((change) => {
    const holders = authors.filter((taskRun) => given.get(taskRun)?.has(change.path));
    return { change, owners: holders.length > 0 ? holders : authors };
  });
  if (
    shares.some(
      ({ owners }) => owners.length > 1 && owners.some(({ execution }) => execution.failure),
    )
  )
    return undefined;
  return authors.map((taskRun) => ({
    ...taskRun,
    changes: shares.filter(({ owners }) => owners.includes(taskRun)).map(({ change }) => change),
  }));
}

/** What tasks must have in common to share a process. Undefined for a task that needs its own. */
function groupKey(planned: PlannedTask, hookIds: Policy["hookIds"]): string | undefined {
  const { call, fix, outputs, timeout, level, after, follows, cwd, env } = planned.task;
  const { cache, format, each } = planned.task;
  const ids = call && hookIds?.[call.source];
  // SKIP cannot name an id with a comma in it.
  if (!call || !ids || ids.some((id) => id.includes(","))) return undefined;
  if (fix || outputs || cache || format || each || timeout !== undefined) return undefined;
  // The level counts, since no hook may pass thanks to the changes of one that only warns.
  return JSON.stringify([
    [call.runner, call.source, call.config, call.stage],
    [level, after, follows, cwd, env],
    [planned.commit, planned.view, planned.variables, planned.input],
  ]);
}

/**
 * Whether the hook would still get only its own files if the runner were given `all`. The runner
 * knows only its config, and not the files that a policy excludes from one hook.
 */
function keepsToItsFiles({ task, files }: PlannedTask, all: string[]): boolean {
  const own = new Set(files);
  const more = all.filter((path) => !own.has(path)).map((path) => ({ path }));
  return more.length === 0 || selectPaths(more, { files: task.call?.files }).length === 0;
}
