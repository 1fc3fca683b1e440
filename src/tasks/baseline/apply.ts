import type { RunContext } from "../context.js";
import type { RunState } from "../run-state.js";
import type { TaskRun } from "../types.js";

export async function applyBaseline(
  context: RunContext,
  { plannedTasks }: RunState,
  taskRuns: TaskRun[],
): Promise<TaskRun[]> {
  if (!taskRuns.some(({ execution: run }) => run.parsed?.diagnostics.length)) return taskRuns;
  return (await import("./baseline.js")).weigh(context, plannedTasks, taskRuns);
}
