// Relates a task's diagnostics to the lines of the snapshot, without running anything: tells which
// warnings are on changed lines, and maps a fixer's line numbers to the staged file.
import type { Entry } from "../../git/tree.js";
import { unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { currentTree, type RunContext } from "../context.js";
import type { Diagnostic } from "../parsers/types.js";
import type { TaskRun } from "../types.js";
import { readEdits, readBaseFiles, versionSeen } from "./file-versions.js";
import { hunkAt, isChangedLine, mapLine } from "./line-map.js";

/**
 * Marks a warning as old unless it is in a new file or on a changed line. A run that passed is not
 * worth a second run on the base.
 */
export async function markOldWarnings(context: RunContext, taskRun: TaskRun): Promise<TaskRun> {
  const { session, bases: [commit] = [] } = context;
  if (taskRun.planned.task.existing !== "off" || !commit) return taskRun;
  const { tree, pathInBase } = await readBaseFiles(context, commit);
  const before = (path: string): Entry | undefined => tree.get(pathInBase(path));
  const editsAt = await readEdits(
    session,
    reportedPaths(taskRun).map((path) => ({
      path,
      before: before(path),
      after: versionSeen(currentTree(context), taskRun.changes, path),
    })),
  );
  return mapDiagnostics(taskRun, (diagnostic) => {
    const { path = "", line = 0 } = diagnostic;
    const isAdded = !before(path) || isChangedLine(editsAt(path).hunks, line);
    return { ...diagnostic, isOld: !isAdded };
  });
}

/**
 * Maps line numbers to the staged file. A fixer reports the lines of its fixed version, which the
 * user does not see unless the fix is staged.
 */
export async function mapToStagedLines(context: RunContext, taskRun: TaskRun): Promise<TaskRun> {
  const { planned, execution, changes } = taskRun;
  if (
    changes.length === 0 ||
    context.isBase ||
    (!execution.failure && context.fixing?.isWanted(planned.task))
  )
    return taskRun;
  const tree = currentTree(context);
  const editsAt = await readEdits(
    context.session,
    reportedPaths(taskRun).map((path) => ({
      path,
      before: versionSeen(tree, changes, path),
      after: tree.get(path),
    })),
  );
  return mapDiagnostics(taskRun, (diagnostic) => {
    const { path = "", line, column } = diagnostic;
    if (line === undefined) return diagnostic;
    const { hunks, after } = editsAt(path);
    const { first, count, isEdited } = mapLine(hunks, line);
    const start = hunkAt(hunks, line)?.before.first ?? line;
    const within = first + Math.max(0, Math.min(line - start, count - 1));
    return isEdited
      ? { ...diagnostic, line: Math.min(within, after.length), column: undefined }
      : { ...diagnostic, line: first, column };
  });
}

function reportedPaths({ execution }: TaskRun): string[] {
  return unique(execution.parsed?.diagnostics.flatMap(({ path }) => path ?? []) ?? []);
}

export function mapDiagnostics(
  taskRun: TaskRun,
  change: (diagnostic: Diagnostic) => Diagnostic,
): TaskRun {
  const parsed = present(taskRun.execution.parsed);
  return {
    ...taskRun,
    execution: {
      ...taskRun.execution,
      parsed: { ...parsed, diagnostics: parsed.diagnostics.map(change) },
    },
  };
}
