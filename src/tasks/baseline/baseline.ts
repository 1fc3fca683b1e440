// Implements a task's `existing` option: marks the diagnostics that the base commit has too as old,
// so that only new ones block. Also maps the line numbers of a fixer's diagnostics to the staged
// file.
import type { Entry } from "../../git/tree.js";
import type { Task } from "../../policy/types.js";
import { unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { currentTree, type RunContext } from "../context.js";
import { isBlocking, uncheckedBaseNotice } from "../findings.js";
import type { Diagnostic } from "../parsers/types.js";
import { taskLabel, usesBaseline, type PlannedTask, type TaskRun } from "../types.js";
import { runOnBase } from "./base-run.js";
import { compareWithBase, type Comparison } from "./compare.js";
import { mapLine, containsLine, hunkAt } from "./line-map.js";
import { readEdits, readBaseFiles, versionSeen } from "./file-versions.js";

/**
 * Returns the runs with their old diagnostics marked. `plannedTasks` are all the planned tasks,
 * since the base may need some of them to build first.
 */
export async function compareWithBaseline(
  context: RunContext,
  plannedTasks: PlannedTask[],
  taskRuns: TaskRun[],
): Promise<TaskRun[]> {
  const { bases = [] } = context;
  const failed = taskRuns.filter(
    ({ planned, execution }) => usesBaseline(planned.task) && execution.failure && execution.parsed,
  );
  const comparisons = new Map(failed.map((taskRun) => [taskRun, [] as Comparison[]]));
  // In a merge, a diagnostic is old if either parent has it.
  for (const commit of bases) {
    const stillFailing = failed.filter(
      (taskRun) => withComparisons(taskRun, present(comparisons.get(taskRun))).execution.failure,
    );
    if (stillFailing.length === 0) break;
    const base = await runOnBase(context, plannedTasks, stillFailing, commit);
    for (const taskRun of stillFailing)
      comparisons
        .get(taskRun)
        ?.push(await compareWithBase(context, taskRun, present(taskRun.execution.parsed), base));
  }
  return Promise.all(
    taskRuns.map(async (taskRun) => {
      if (!taskRun.execution.parsed?.diagnostics.length) return taskRun;
      const found = comparisons.get(taskRun);
      const compared = found
        ? withComparisons(taskRun, found)
        : await markOldWarnings(context, taskRun);
      if (found && !compared.execution.failure)
        context.progress?.mark(taskLabel(taskRun.planned.task), "passed");
      return {
        ...(await mapToStagedLines(context, compared)),
        originalExecution: taskRun.execution,
      };
    }),
  );
}

/** Marks the old diagnostics, and clears the failure if they alone account for it. */
function withComparisons(taskRun: TaskRun, comparisons: Comparison[]): TaskRun {
  const { task } = taskRun.planned;
  const changed = new Set(taskRun.planned.files);
  const hidesNewProblems = ({ fatalFor, path = "" }: Diagnostic): boolean =>
    fatalFor === "run" || (fatalFor === "file" && changed.has(path));
  const known = comparisons.flatMap((comparison) => comparison.old);
  const old = new Set(known.filter((diagnostic) => !hidesNewProblems(diagnostic)));
  const marked = mapDiagnostics(taskRun, (diagnostic) => ({
    ...diagnostic,
    isOld: old.has(diagnostic),
  }));
  const isPassed =
    comparisons.some(({ failsAlike }) => failsAlike) &&
    !marked.execution.parsed?.diagnostics.some(isBlocking);
  if (isPassed)
    return {
      ...marked,
      execution: { ...marked.execution, failure: undefined, notices: chainNotice(task) },
    };
  const notices = comparisons.flatMap(({ baseError }) =>
    baseError ? uncheckedBaseNotice(task, baseError) : [],
  );
  if (
    notices.length === 0 &&
    comparisons.length > 0 &&
    !marked.execution.parsed?.diagnostics.some(isBlocking)
  )
    notices.push(
      `${taskLabel(task)} has only old findings, but on the base it ends with another exit code. So it also failed for another reason.`,
    );
  if (known.some(hidesNewProblems))
    notices.push(
      `${taskLabel(task)} stops at an old error, and so cannot tell what is new. That error blocks until it is fixed.`,
    );
  return { ...marked, execution: { ...marked.execution, notices } };
}

function chainNotice(task: Task): string[] {
  return task.run.replace(/(^|&&)\s*(cd|export|\.) [^&]*&&/g, "").includes("&&")
    ? [
        `${taskLabel(task)} has only old findings, but those may have kept the command after && from running. Give each tool a task of its own.`,
      ]
    : [];
}

/**
 * Marks a warning as old unless it is in a new file or on a changed line. A run that passed is not
 * worth a second run on the base.
 */
async function markOldWarnings(context: RunContext, taskRun: TaskRun): Promise<TaskRun> {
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
    const isAdded =
      !before(path) || editsAt(path).hunks.some(({ after }) => containsLine(after, line));
    return { ...diagnostic, isOld: !isAdded };
  });
}

/**
 * Maps line numbers to the staged file. A fixer reports the lines of its fixed version, which the
 * user does not see unless the fix is staged.
 */
async function mapToStagedLines(context: RunContext, taskRun: TaskRun): Promise<TaskRun> {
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

function mapDiagnostics(taskRun: TaskRun, change: (diagnostic: Diagnostic) => Diagnostic): TaskRun {
  const parsed = present(taskRun.execution.parsed);
  return {
    ...taskRun,
    execution: {
      ...taskRun.execution,
      parsed: { ...parsed, diagnostics: parsed.diagnostics.map(change) },
    },
  };
}
