// Implements a task's `existing` option: marks the diagnostics that the base commit has too as old.
// A failed task then passes, but only on evidence that nothing else is wrong.
import { computeFromTree } from "../../snapshot/tree-reader.js";
import { present } from "../../system/errors.js";
import { profileCommand } from "../../tools/recognize.js";
import { tools } from "../../tools/registry.js";
import { currentTree, type RunContext } from "../context.js";
import { isBlocking, uncheckedBaseNotice } from "../findings.js";
import type { Diagnostic } from "../parsers/types.js";
import { taskLabel, usesBaseline, type PlannedTask, type TaskRun } from "../types.js";
import { runOnBase, type BaseOutput } from "./base-run.js";
import { mapDiagnostics, mapToStagedLines, markOldWarnings } from "./changed-lines.js";
import { compareWithBase, type Comparison } from "./compare.js";
import { findUnreached, type ProbeSubject } from "./probe.js";
import { recordFindings } from "./recorded.js";
import { withoutCheckoutEffects, withoutDependencyEffects, type BaseTrial } from "./true-base.js";

/** A failed run, and how it compares with each base so far. */
interface Failure extends ProbeSubject {
  comparisons: (Comparison & { base: BaseOutput })[];
  notices: string[];
}

const maxLinesShown = 10;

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
  const failures = await Promise.all(
    taskRuns
      .filter(
        ({ planned, execution }) =>
          usesBaseline(planned.task) && execution.failure && execution.parsed,
      )
      .map((taskRun) => toFailure(context, taskRun)),
  );
  // In a merge, a diagnostic is old if either parent has it.
  for (const commit of bases) {
    const open = failures.filter((failure) => withComparisons(failure).execution.failure);
    if (open.length === 0) break;
    const outputFor = await runOnBase(
      context,
      plannedTasks,
      open.map(({ taskRun }) => taskRun),
      commit,
    );
    for (const failure of open) {
      const { taskRun, command } = failure;
      const trial: BaseTrial = {
        ...{ commit, task: taskRun.planned.task, command, output: outputFor(taskRun) },
        runWith: async (policy) =>
          (await runOnBase({ ...context, policy }, plannedTasks, [taskRun], commit))(taskRun),
      };
      await addComparison(context, failure, trial);
    }
  }

  // Probes change the checkout's files, so the runs take turns.
  const results: TaskRun[] = [];
  for (const taskRun of taskRuns) {
    if (!taskRun.execution.parsed?.diagnostics.length) {
      results.push(taskRun);
      continue;
    }
    const failure = failures.find((candidate) => candidate.taskRun === taskRun);
    const compared = await (failure
      ? conclude(context, failure)
      : markOldWarnings(context, taskRun));
    results.push({
      ...(await mapToStagedLines(context, compared)),
      originalExecution: taskRun.execution,
    });
  }
  return results;
}

async function toFailure(context: RunContext, taskRun: TaskRun): Promise<Failure> {
  const parsed = present(taskRun.execution.parsed);
  const profile = await computeFromTree(currentTree(context), context.session.objects, (files) =>
    profileCommand(taskRun.planned.task, files),
  );
  const command = { ...profile, tools: tools.filter(({ name }) => parsed.tools.includes(name)) };
  return { taskRun, parsed, command, comparisons: [], notices: [] };
}

async function addComparison(
  context: RunContext,
  { taskRun, parsed, comparisons, notices }: Failure,
  trial: BaseTrial,
): Promise<void> {
  const { task, output } = trial;
  if (output.error) return void notices.push(uncheckedBaseNotice(task, output.error));
  let comparison = { ...(await compareWithBase(context, taskRun, parsed, output)), base: output };
  const narrowings = [withoutDependencyEffects, withoutCheckoutEffects];
  for (const narrow of comparison.old.length > 0 ? narrowings : []) {
    const { output: base, notice } = await narrow(context, { ...trial, output: comparison.base });
    if (!notice) continue;
    const narrowed = await compareWithBase(context, taskRun, parsed, base);
    if (
      narrowed.old.length < comparison.old.length ||
      narrowed.newLines.length > comparison.newLines.length
    )
      notices.push(notice);
    comparison = { ...narrowed, failsAlike: comparison.failsAlike, base };
  }
  comparisons.push(comparison);
}

/** Lets the task pass if only old findings are left, and they hide nothing. */
async function conclude(context: RunContext, failure: Failure): Promise<TaskRun> {
  const { taskRun, parsed, command, comparisons } = failure;
  const { task } = taskRun.planned;
  const compared = withComparisons(failure);
  if (compared.execution.failure) return compared;

  const capped = command.tools.find(({ output }) =>
    output?.uncappedBy?.some((setting) => !setting.test(command.settings)),
  );
  const unreached = !capped && (await findUnreached(context, failure));
  if (capped || unreached) {
    const notice = capped
      ? `${taskLabel(task)} may hide new findings behind old ones, since ${capped.name} lists only so many. Set its limits to 0.`
      : `${taskLabel(task)} stops at an old error, and so ${unreached}. The errors here were there before your change, but one of them could be hiding a new one. Fix that one, or give each tool and project a task of its own.`;
    return { ...taskRun, execution: { ...taskRun.execution, notices: [notice] } };
  }
  const own = { ...parsed, tree: currentTree(context), changes: taskRun.changes };
  recordFindings(context, task, [own, ...comparisons.map(({ base }) => base)]);
  context.progress?.mark(taskLabel(task), "passed");
  return compared;
}

/** Marks the old diagnostics, and clears the failure if they alone account for it. */
function withComparisons({ taskRun, comparisons, notices: given }: Failure): TaskRun {
  const label = taskLabel(taskRun.planned.task);
  const changed = new Set(taskRun.planned.files);
  const hidesNewProblems = ({ fatalFor, path = "" }: Diagnostic): boolean =>
    fatalFor === "run" || (fatalFor === "file" && changed.has(path));
  const known = comparisons.flatMap((comparison) => comparison.old);
  const old = new Set(known.filter((diagnostic) => !hidesNewProblems(diagnostic)));
  const marked = mapDiagnostics(taskRun, (diagnostic) => ({
    ...diagnostic,
    isOld: old.has(diagnostic),
  }));
  const { execution } = marked;
  const parsed = present(execution.parsed);
  const notices = [...given];
  if (known.some(hidesNewProblems))
    notices.push(
      `${label} stops at an old error, and so cannot tell what is new. That error blocks until it is fixed.`,
    );
  if (comparisons.length === 0 || parsed.diagnostics.some(isBlocking))
    return { ...marked, execution: { ...execution, notices } };

  const [first = [], ...others] = comparisons.map(({ newLines }) => newLines);
  const newLines = others.reduce((lines, other) => {
    const isNew = new Set(other);
    return lines.filter((line) => isNew.has(line));
  }, first);
  if (newLines.length === 0 && comparisons.some(({ failsAlike }) => failsAlike))
    return { ...marked, execution: { ...execution, failure: undefined } };
  notices.push(
    newLines.length > 0
      ? `${label} printed something that its format cannot read, and that it did not print before this change. That counts as a new failure. If it is harmless, have the command leave it out.`
      : `${label} has only old findings, but on the base it ends with another exit code. So it also failed for another reason.`,
  );
  const lines = newLines.slice(0, maxLinesShown).map((message) => ({ message }));
  return {
    ...marked,
    execution: {
      ...execution,
      parsed: { ...parsed, diagnostics: [...lines, ...parsed.diagnostics] },
      notices,
    },
  };
}
