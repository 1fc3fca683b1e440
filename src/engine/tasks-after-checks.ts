// Decides from the results of the built-in checks whether the tasks run, and runs them.
import type { Session } from "../git/session.js";
import { createConditionFilter } from "../tasks/plan/conditions.js";
import { emptyReport, taskNames, type TaskReport, type TaskRequest } from "../tasks/types.js";
import type { CheckResult } from "./checks/run-checks.js";

/**
 * Runs the tasks, unless the cheap built-in checks have already failed the run. A fixable error
 * does not stop the tasks, since a formatter may fix it. With `runsDespiteErrors`, only a file that
 * is too large to check out stops them.
 */
export async function runTasksAfterChecks(
  session: Session,
  checked: Pick<CheckResult, "findings" | "hasOversizedFile">,
  request: TaskRequest & { runsDespiteErrors?: boolean },
): Promise<TaskReport> {
  if (request.plannedTasks.length === 0) return emptyReport();
  const hasUnfixableError = checked.findings.some(
    ({ level, fixable }) => level === "error" && !fixable,
  );
  if (checked.hasOversizedFile || (hasUnfixableError && !request.runsDespiteErrors)) {
    return {
      ...emptyReport(),
      skipped: taskNames(request.plannedTasks),
      notices: ["The tasks did not run. They will once the errors here are fixed."],
    };
  }
  const { fixing } = request;
  const filter = createConditionFilter(session.repository);
  const plannedTasks = await filter(request.plannedTasks);
  const skippedByCondition = taskNames(
    request.plannedTasks.filter((planned) => !plannedTasks.includes(planned)),
  );
  if (plannedTasks.length === 0) return { ...emptyReport(), skipped: skippedByCondition };
  const { runTasks } = await import("../tasks/run-tasks.js");
  const report = await runTasks(session, {
    ...request,
    plannedTasks,
    fixing: fixing && { ...fixing, replan: async () => filter(await fixing.replan()) },
  });
  return { ...report, skipped: [...skippedByCondition, ...report.skipped] };
}
