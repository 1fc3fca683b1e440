// The entry point of the baseline comparison, which loads the rest only when a task has
// diagnostics.
import type { RunContext } from "../context.js";
import type { RunState } from "../run-state.js";
import { usesBaseline, type TaskRun } from "../types.js";

/** Marks the diagnostics that the base commits have too as old. See `compareWithBaseline`. */
export async function applyBaseline(
  context: RunContext,
  { plannedTasks }: RunState,
  taskRuns: TaskRun[],
): Promise<TaskRun[]> {
  const compared = taskRuns.some(({ execution }) => execution.parsed?.diagnostics.length)
    ? await (await import("./baseline.js")).compareWithBaseline(context, plannedTasks, taskRuns)
    : taskRuns;
  for (const { planned, execution } of context.isBase ? [] : compared)
    if (usesBaseline(planned.task) && !execution.failure)
      (await import("./last-pass.js")).recordPass(context, planned.task, execution.milliseconds);
  return compared;
}
