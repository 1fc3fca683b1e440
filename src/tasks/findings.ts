// Turns a task's failure and its parsed diagnostics into findings for the report.
import type { Finding, Suggestion } from "../findings/finding.js";
import type { Task } from "../policy/types.js";
import type { Diagnostic } from "./parsers/types.js";
import { taskLabel, type PlannedTask, type Execution } from "./types.js";

const byEditing: Suggestion[] = [{ action: "edit" }];

/** The findings of one execution, with the blocking ones first. */
export function executionFindings(planned: PlannedTask, execution: Execution): Finding[] {
  const { failure, output, colouredOutput, parsed } = execution;
  const diagnostics = parsed?.diagnostics ?? [];
  const blocking = diagnostics.filter(isBlocking).map(({ path, line, column, message }) =>
    taskFinding(planned, {
      ...{ path, line, column, message },
      hint: failure?.hint ?? "",
      suggestions: path === undefined ? [] : byEditing,
    }),
  );
  const whole =
    failure && blocking.length === 0
      ? [taskFinding(planned, { ...failure, output: output || undefined, colouredOutput })]
      : [];
  const changed = new Set(planned.files);
  const warnings = diagnostics
    .filter(
      (diagnostic) =>
        !isBlocking(diagnostic) && !(diagnostic.isOld && planned.task.existing === "off"),
    )
    .map(({ path, line, column, message, isOld }) => ({
      ...taskFinding(planned, { path, line, column, message, level: "warn", hint: "" }),
      isInUntouchedFile: isOld && !changed.has(path ?? ""),
      hint: isOld
        ? "Its old findings are warnings: they were there before this change."
        : "The tool itself only warns of this.",
    }));
  return [...whole, ...blocking, ...warnings];
}

export function isBlocking({ isWarning, isOld }: Diagnostic): boolean {
  return !isWarning && !isOld;
}

/** A finding in the task's name and at its level. The task's own `message` replaces the hint. */
export function taskFinding(
  { task, commit }: PlannedTask,
  details: Pick<Finding, "message" | "hint"> & Partial<Finding>,
): Finding {
  return {
    check: task.name,
    level: task.level,
    commit,
    fixable: false,
    suggestions: [],
    ...details,
    hint: task.message ?? details.hint,
  };
}

export function uncheckedBaseNotice(task: Task, reason: string): string {
  return `${taskLabel(task)} could not check the base, so all its findings count as new: ${reason}`;
}
