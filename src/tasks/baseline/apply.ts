import type { RunContext } from "../context.js";
import type { RunState } from "../run-state.js";
import type { TaskRun } from "../types.js";

export async function applyBaseline(
  context: RunContext,
  { plannedTasks }: RunState,
  works: TaskRun[],
): Promise<TaskRun[]> {
  if (!works.some(({ execution: run }) => run.parsed?.diagnostics.length)) return works;
  return (await import("./baseline.js")).weigh(context, plannedTasks, works);
}
