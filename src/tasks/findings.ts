// Words what a task's command has said as findings.
import type { Finding } from "../findings/finding.js";
import type { Remedy } from "../findings/remedy.js";
import type { Task } from "../policy/types.js";
import type { Remark } from "./parsers/types.js";
import { labelOf, type PlannedTask, type Run } from "./types.js";

const byEditing: Remedy[] = [{ action: "edit" }];

/** Those that block come first. */
export function findingsOfRun(one: PlannedTask, run: Run): Finding[] {
  const { failure, output, colouredOutput, reading } = run;
  const remarks = reading?.remarks ?? [];
  const blocking = remarks.filter(isBlocking).map(({ path, line, column, message }) =>
    findingOf(one, {
      ...{ path, line, column, message },
      hint: failure?.hint ?? "",
      remedies: path === undefined ? [] : byEditing,
    }),
  );
  const whole =
    failure && blocking.length === 0
      ? [findingOf(one, { ...failure, output: output || undefined, colouredOutput })]
      : [];
  const changed = new Set(one.files);
  const warnings = remarks
    .filter((remark) => !isBlocking(remark) && !(remark.isOld && one.task.existing === "off"))
    .map(({ path, line, column, message, isOld }) => ({
      ...findingOf(one, { path, line, column, message, level: "warn", hint: "" }),
      isAside: isOld && !changed.has(path ?? ""),
      hint: isOld
        ? "Its old findings are warnings: they were there before this change."
        : "The tool itself only warns of this.",
    }));
  return [...whole, ...blocking, ...warnings];
}

export function isBlocking({ isWarning, isOld }: Remark): boolean {
  return !isWarning && !isOld;
}

export function findingOf(
  { task, commit }: PlannedTask,
  details: Pick<Finding, "message" | "hint"> & Partial<Finding>,
): Finding {
  return {
    check: task.name,
    level: task.level,
    commit,
    fixable: false,
    remedies: [],
    ...details,
    hint: task.message ?? details.hint,
  };
}

export function unjudgedBaseNotice(task: Task, reason: string): string {
  return `${labelOf(task)} could not judge the base, so all its findings count as new: ${reason}`;
}
