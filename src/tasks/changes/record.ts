import { emptyObjects } from "../../git/repository.js";
import type { RunContext } from "../context.js";
import { findRecord, withRecord, type RunState } from "../run-state.js";
import type { PlannedTask, Run, TaskRun } from "../types.js";
import { toTaskResult } from "./result.js";

/** Enters the verdicts in the ledger. */
export function record(
  { fixing, session }: RunContext,
  state: RunState,
  works: TaskRun[],
): RunState {
  const emptyBlob = emptyObjects(session.repository).blob;
  return works.reduce((sofar, work) => {
    const isFixWanted = fixing?.isWanted(work.one.task) ?? false;
    const verdict = toTaskResult(work, {
      isFixWanted,
      isStaging: fixing?.isStaging ?? false,
      emptyBlob,
    });
    return withRecord(sofar, work, verdict);
  }, state);
}

/** Records the works, and takes the changes that are wanted into the snapshot. */
export async function stageWanted(
  context: RunContext,
  before: RunState,
  works: TaskRun[],
): Promise<RunState> {
  const state = record(context, before, works);
  const rewrites = works.flatMap(({ one }) => findRecord(state, one)?.result.rewrites ?? []);
  if (rewrites.length === 0) return state;
  await context.fixing?.accept(rewrites);
  return { ...state, version: state.version + 1 };
}

export function toTaskRuns(runs: Map<PlannedTask, Run>): TaskRun[] {
  return Array.from(runs, ([one, execution]) => ({ one, execution, changes: [], staged: [] }));
}
