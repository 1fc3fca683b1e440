// Decides from the results of the built-in checks whether the tasks run, and runs them.
import { maxReadableSize } from "../checks/support/check.js";
import type { Finding } from "../findings/finding.js";
import type { Session } from "../git/session.js";
import { filterByConditions } from "../tasks/plan/conditions.js";
import { withPrerequisites } from "../tasks/plan/waves.js";
import {
  emptyReport,
  taskNames,
  type PlannedTask,
  type TaskReport,
  type TaskRequest,
} from "../tasks/types.js";
import type { CheckResult } from "./checks/run-checks.js";

const notRunNotice = "The tasks did not run. They will once the errors here are fixed.";

/**
 * Runs the tasks, unless the cheap built-in checks have already failed the run. A fixable error
 * does not stop the tasks, since a formatter may fix it. If all the errors are in the content or the
 * size of files that fixers get, only those run until the errors are gone. With `runsDespiteErrors`,
 * only a file that is too large stops the tasks. `checked` gives the result for the fixes so far.
 */
export async function runTasksAfterChecks(
  session: Session,
  checked: () => Pick<CheckResult, "findings" | "oversized">,
  request: TaskRequest & { runsDespiteErrors?: boolean },
): Promise<TaskReport> {
  if (request.plannedTasks.length === 0) return emptyReport();
  const { fixing, runsDespiteErrors } = request;
  function selectAllowed(tasks: PlannedTask[]): PlannedTask[] {
    const { findings, oversized } = checked();
    const errors = findings.filter(({ level, fixable }) => level === "error" && !fixable);
    if (oversized.some(({ size }) => size > maxReadableSize)) return [];
    if (errors.length === 0 || (runsDespiteErrors && oversized.length === 0)) return tasks;
    const fixers = tasks.filter(({ task }) => task.fix && fixing?.isWanted(task));
    const given = new Set(fixers.flatMap(({ files }) => files));
    const tooLarge = new Set(oversized.map(({ path }) => path));
    const mayBeFixed = ({ path = "", line }: Finding): boolean =>
      given.has(path) && (line !== undefined || tooLarge.has(path));
    if (!errors.every(mayBeFixed)) return [];
    const needed = withPrerequisites(fixers, tasks);
    return tasks.filter((planned) => needed.has(planned));
  }

  const allowed = selectAllowed(request.plannedTasks);
  if (allowed.length === 0)
    return { ...emptyReport(), skipped: taskNames(request.plannedTasks), notices: [notRunNotice] };
  const wanted = await filterByConditions(session.repository, request.plannedTasks);
  const plannedTasks = wanted.filter((planned) => allowed.includes(planned));
  const notStarted = taskNames(
    request.plannedTasks.filter((planned) => !plannedTasks.includes(planned)),
  );
  if (plannedTasks.length === 0) return { ...emptyReport(), skipped: notStarted };
  const isLimited = allowed.length < request.plannedTasks.length;
  const { runTasks } = await import("../tasks/run-tasks.js");
  const report = await runTasks(session, {
    ...request,
    plannedTasks,
    fixing: fixing && {
      ...fixing,
      async replan() {
        const tasks = await fixing.replan();
        return filterByConditions(session.repository, isLimited ? selectAllowed(tasks) : tasks);
      },
    },
  });
  const isLeftOut = (name: string): boolean => !isLimited || !report.ran.includes(name);
  return { ...report, skipped: [...notStarted.filter(isLeftOut), ...report.skipped] };
}
