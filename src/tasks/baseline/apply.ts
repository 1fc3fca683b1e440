// The entry point of the baseline comparison, which loads the rest only when a task has
// diagnostics.
import type { RunContext } from "../context.js";
import type { RunState } from "../run-state.js";
import type { TaskRun } from "../types.js";

/** Marks the diagnostics that the base commits have too as old. See `compareWithBaseline`. */
export async function applyBaseline(
  context: RunContext,
  { plannedTasks }: RunState,
  taskRuns: TaskRun[],
): Promise<TaskRun[]> {
  if (!taskRuns.some(({ execution }) => execution.parsed?.diagnostics.length)) return taskRuns;
  return (await import("./baseline.js")).compareWithBaseline(context, plannedTasks, taskRuns);
}
