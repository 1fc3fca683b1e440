// Records finished task runs in the run state, and takes their fixes into the snapshot.
import { emptyObjects } from "../../git/repository.js";
import type { RunContext } from "../context.js";
import { findRecord, withRecord, type RunState } from "../run-state.js";
import type { PlannedTask, Execution, TaskRun } from "../types.js";
import { toTaskResult } from "./result.js";

/** Returns the run state with a result recorded for each of these runs. */
export function recordRuns(
  { fixing, session }: RunContext,
  state: RunState,
  taskRuns: TaskRun[],
): RunState {
  const emptyBlob = emptyObjects(session.repository).blob;
  return taskRuns.reduce((current, taskRun) => {
    const isFixWanted = fixing?.isWanted(taskRun.planned.task) ?? false;
    const result = toTaskResult(taskRun, {
      isFixWanted,
      isStaging: fixing?.isStaging ?? false,
      emptyBlob,
    });
    return withRecord(current, taskRun, result);
  }, state);
}

/** Records the runs, and takes the changes that are wanted into the snapshot. */
export async function recordAndStage(
  context: RunContext,
  before: RunState,
  taskRuns: TaskRun[],
): Promise<RunState> {
  const state = recordRuns(context, before, taskRuns);
  const rewrites = taskRuns.flatMap(
    ({ planned }) => findRecord(state, planned)?.result.rewrites ?? [],
  );
  if (rewrites.length === 0) return state;
  await context.fixing?.accept(rewrites);
  return { ...state, version: state.version + 1 };
}

export function toTaskRuns(runs: Map<PlannedTask, Execution>): TaskRun[] {
  return Array.from(runs, ([planned, execution]) => ({
    planned,
    execution,
    changes: [],
    staged: [],
  }));
}
