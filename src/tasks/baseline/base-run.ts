// Runs tasks on a base commit, in a second checkout, to learn which diagnostics were already there.
import type { Progress } from "../../findings/progress.js";
import type { Difference } from "../../git/raw-diff.js";
import { gitText } from "../../git/run.js";
import { preCommitTipVariable } from "../../runners/pre-commit/variables.js";
import { isRegularFile } from "../../snapshot/types.js";
import { groupBy, unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import type { RunContext } from "../context.js";
import type { ParsedOutput } from "../parsers/types.js";
import { groupByTaskFolder, declaredTask, taskFolder } from "../plan/task-folders.js";
import { selectTaskFilesByName } from "../plan/plan.js";
import { prerequisites } from "../plan/waves.js";
import { findRecord, type TaskRecord } from "../run-state.js";
import { taskLabel, takesFiles, usesBaseline, type PlannedTask, type TaskRun } from "../types.js";
import { readBaseFiles, type BaseFiles } from "./file-versions.js";

/** What a task found on a base commit, in all the folders that it had to run in. */
export interface BaseOutput extends BaseFiles, Pick<ParsedOutput, "diagnostics" | "unparsed"> {
  exitCodes: number[];
  /** What a fixer changed there. The diagnostics refer to the changed files. */
  changes: Difference[];
  /** Why the base could not be checked. */
  error?: string;
}

/** Runs the tasks of `taskRuns` on the commit, and returns a lookup of each one's output. */
export async function runOnBase(
  context: RunContext,
  plannedTasks: PlannedTask[],
  taskRuns: TaskRun[],
  commit: string,
): Promise<(taskRun: TaskRun) => BaseOutput> {
  const { session, policy, progress } = context;
  const [{ tree, pathInBase }, treeId] = await Promise.all([
    readBaseFiles(context, commit),
    gitText(session.repository, ["rev-parse", `${commit}^{tree}`]),
  ]);

  /**
   * Plans the same task on the base. A tool may report on files that it was not given, so the
   * `reported` files must be checked on the base too.
   */
  function planOnBase(planned: PlannedTask, reported: string[]): PlannedTask[] {
    const { task } = planned;
    // A task without `{files}` needs to run only in its own folder, and in the folders from which
    // files have moved here.
    const runsInSameFolder =
      !takesFiles(task) &&
      (task.cwd === "" || tree.hasFolder(task.cwd)) &&
      taskFolder(task, tree, `${task.cwd}_`) === task.cwd;
    const known = unique([...planned.files, ...reported])
      .filter((path) => !runsInSameFolder || pathInBase(path) !== path)
      .flatMap((path) => tree.get(pathInBase(path)) ?? [])
      .filter(isRegularFile);
    const given = takesFiles(task) ? selectTaskFilesByName(policy, task, known) : known;
    const byFolder = groupByTaskFolder(declaredTask(policy, task), tree, given);
    if (runsInSameFolder) byFolder.set(task.cwd, []);
    return [...byFolder].flatMap(([cwd, entries]) =>
      cwd === undefined
        ? []
        : {
            ...atCommit(planned, commit),
            task: { ...task, cwd },
            files: entries.map(({ path }) => path),
          },
    );
  }

  const basePlans = new Map(
    taskRuns.map((taskRun) => [
      taskRun,
      planOnBase(
        taskRun.planned,
        taskRun.execution.parsed?.diagnostics.flatMap(({ path }) => path ?? []) ?? [],
      ),
    ]),
  );
  // The base commit already holds what fixers wrote, but not what other tasks build. So the tasks
  // that build something for the compared ones run too.
  const builders = plannedTasks
    .filter(({ task }) => !task.fix && !usesBaseline(task) && task.in === "checkout")
    .filter((planned) =>
      taskRuns.some((taskRun) => prerequisites(taskRun.planned, [planned]).length > 0),
    )
    .flatMap((planned) => planOnBase(planned, []));
  const state = await context.runOnSecondCheckout({
    plannedTasks: mergeByLabel([...builders, ...[...basePlans.values()].flat()]),
    policy,
    source: {
      tree,
      view: { parents: [commit] },
      treeId: () => Promise.resolve(treeId),
    },
    progress: progress && baseProgress(progress),
  });
  return (taskRun) => {
    const records = (basePlans.get(taskRun) ?? []).map((planned) => findRecord(state, planned));
    const outputs = records.flatMap((record) => record?.execution.parsed ?? []);
    return {
      ...{ tree, pathInBase },
      diagnostics: outputs.flatMap(({ diagnostics }) => diagnostics),
      unparsed: outputs.flatMap(({ unparsed }) => unparsed),
      exitCodes: outputs.map(({ exitCode }) => exitCode),
      changes: records.flatMap((record) => record?.changes ?? []),
      error: records.map(describeBaseError).find(Boolean),
    };
  };
}

function describeBaseError(record: TaskRecord | undefined): string | undefined {
  if (!record) return "a task that it waits for fails on the base";
  const { failure, parsed, output } = record.execution;
  if (!failure || parsed) return undefined;
  const text = output.trim().replace(/\s+/g, " ");
  return `${failure.message}${text ? `: ${text.slice(0, 300)}` : ""}`;
}

/**
 * Merges the plans for one task and folder. There can be several when files have moved to another
 * package.
 */
function mergeByLabel(tasks: PlannedTask[]): PlannedTask[] {
  return Array.from(groupBy(tasks, ({ task }) => taskLabel(task)).values(), (same) => ({
    ...present(same[0]),
    files: unique(same.flatMap(({ files }) => files)),
  }));
}

/**
 * Replaces the pushed commit with the base in the task's variables and stdin. Otherwise a task that
 * asks git for that commit would report the same on the base, and everything would count as old.
 */
function atCommit(planned: PlannedTask, commit: string): PlannedTask {
  const tip = planned.variables?.STAGEGATE_TO ?? planned.variables?.[preCommitTipVariable];
  const replaceTip = (text: string): string => (tip ? text.replaceAll(tip, commit) : text);
  const variables = Object.entries(planned.variables ?? {}).map(
    ([name, value]) => [name, replaceTip(value)] as const,
  );
  return {
    ...planned,
    view: undefined,
    variables: Object.fromEntries(variables),
    input: planned.input && replaceTip(planned.input),
  };
}

/** Labels the runs on the base, and shows their failures as passes, since those are expected. */
function baseProgress(progress: Progress): Progress {
  const label = (name: string): string => `${name}, on the base`;
  return {
    ...progress,
    expect: (names) => progress.expect(names.map(label)),
    mark: (name, state) => progress.mark(label(name), state === "failed" ? "passed" : state),
    run(name, tail) {
      const done = progress.run(label(name), tail);
      return () => done();
    },
  };
}
