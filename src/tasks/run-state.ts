// The immutable state of a run of tasks, which holds each task's latest result, and the report made
// from it.
import { hasErrors } from "../findings/finding.js";
import type { Difference } from "../git/raw-diff.js";
import type { Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { listSome, plural } from "../text/units.js";
import {
  taskLabel,
  taskNames,
  type PlannedTask,
  type Execution,
  type TaskReport,
  type TaskResult,
  type TaskRun,
} from "./types.js";

/** A task's latest run. */
export interface TaskRecord extends PlannedTask {
  execution: Execution;
  changes: Difference[];
  result: TaskResult;
  /**
   * The command was really run, in this round or an earlier one, and not only taken from the cache.
   */
  hasRun: boolean;
  /** The version of the snapshot that the task has seen. */
  version: number;
}

/** The results of the tasks so far. The `with…` functions return a changed copy. */
export interface RunState {
  readonly plannedTasks: PlannedTask[];
  readonly records: ReadonlyMap<string, TaskRecord>;
  /** Counts the times that fixes have changed the snapshot. */
  readonly version: number;
  readonly notices: string[];
}

const recordKey = ({ task, commit }: PlannedTask): string => `${task.name} ${commit} ${task.cwd}`;

export function initialState(plannedTasks: PlannedTask[]): RunState {
  return { plannedTasks, records: new Map(), version: 0, notices: [] };
}

export function findRecord({ records }: RunState, planned: PlannedTask): TaskRecord | undefined {
  return records.get(recordKey(planned));
}

export function hasPassed(state: RunState, planned: PlannedTask): boolean {
  const record = findRecord(state, planned);
  return record !== undefined && !hasErrors(record.result.findings);
}

export function withRecord(
  state: RunState,
  { planned, execution, changes }: TaskRun,
  result: TaskResult,
): RunState {
  // A task counts as having seen its own fixes, so they do not make it run again.
  const version = state.version + Number(result.rewrites.length > 0);
  const records = new Map(state.records).set(recordKey(planned), {
    ...planned,
    execution,
    changes,
    result,
    version,
    hasRun: !execution.cached || (findRecord(state, planned)?.hasRun ?? false),
  });
  return { ...state, records };
}

export function withResult(state: RunState, record: TaskRecord, result: TaskResult): RunState {
  return {
    ...state,
    records: new Map(state.records).set(recordKey(record), { ...record, result }),
  };
}

export function withoutRecords(state: RunState, tasks: PlannedTask[]): RunState {
  const keys = new Set(tasks.map(recordKey));
  return { ...state, records: new Map([...state.records].filter(([key]) => !keys.has(key))) };
}

export function withNotices(state: RunState, notices: string[]): RunState {
  return { ...state, notices: [...state.notices, ...notices] };
}

export function toTaskReport(state: RunState): TaskReport {
  const records = [...state.records.values()];
  const skipped = taskNames(state.plannedTasks.filter((planned) => !findRecord(state, planned)));
  const fresh = taskNames(records.filter(({ hasRun }) => hasRun));
  const notices = unique([
    ...state.notices,
    ...records.flatMap(({ execution }) => execution.notices ?? []),
    ...records
      .filter(({ execution }) => execution.hadJobs)
      .map(({ task }) => backgroundNotice(task.name)),
  ]);
  return {
    findings: records.flatMap(({ result }) => result.findings),
    ran: taskNames(records),
    cached: taskNames(records).filter((name) => !fresh.includes(name)),
    skipped,
    notices:
      skipped.length > 0
        ? [...notices, `Not run, because a task that must pass first did not: ${listSome(skipped)}`]
        : notices,
    details: records.flatMap(({ task, files, execution }) => [
      `${taskLabel(task)}: ${plural(files.length, "file")}, ${execution.milliseconds} ms${cacheNote(task, execution)}`,
      ...(execution.output && (!execution.failure || execution.parsed) ? [execution.output] : []),
    ]),
  };
}

function cacheNote(task: Task, { cached }: Execution): string {
  if (cached) return ", cached from an earlier run";
  return task.cache && task.in === "worktree"
    ? ", never cached, as it runs in the working tree"
    : "";
}

export function backgroundNotice(name: string): string {
  return `${name} left a background job running, which was ended. Have the task wait for it, or start it in a session of its own, as setsid does.`;
}
