// Turns a task's run and its file changes into a result: the findings, and the fixes to stage.
import type { Finding } from "../../findings/finding.js";
import { isSameVersion } from "../../fix/types.js";
import type { Difference } from "../../git/raw-diff.js";
import { isRegularFile } from "../../snapshot/types.js";
import { taskFinding, executionFindings } from "../findings.js";
import { isInWorktree, matchOutputs, type TaskResult, type TaskRun } from "../types.js";
import { suggestOutputsLine } from "./notices.js";

export interface ResultOptions {
  /** Whether this task's changes are to be staged. */
  isFixWanted: boolean;
  /** Whether the changes that the task has passed to `git add` itself are to be staged. */
  isStaging: boolean;
  emptyBlob: string;
}

export function toTaskResult(
  taskRun: TaskRun,
  { isFixWanted, isStaging, emptyBlob }: ResultOptions,
): TaskResult {
  const { planned, execution, changes, staged } = taskRun;
  const { task } = planned;
  const { failure } = execution;
  const failed = executionFindings(planned, execution);
  const damaged = damageFindings(taskRun, emptyBlob);
  if (damaged.length > 0 || (failure && (task.fix || isFixWanted)))
    return { findings: [...failed, ...damaged], rewrites: [] };

  const onDisk = new Map(changes.map((change) => [change.path, change]));
  const all = [...changes, ...staged.filter(({ path }) => !onDisk.has(path))];
  const accepted = isFixWanted ? all : isStaging && !failure ? staged : [];
  const rewrites = accepted.map(({ path, mode, oid, isDeleted }) => ({
    ...{ path, mode, oid, by: [task.name] },
    keepsFile: isDeleted && !onDisk.get(path)?.isDeleted,
  }));
  const taken = new Map(accepted.map((change) => [change.path, change]));
  const refused = all.filter(
    (change) => !taken.has(change.path) || !isSameVersion(taken.get(change.path), change),
  );
  return { findings: [...failed, ...refusedFindings(taskRun, refused)], rewrites };
}

/**
 * Findings for the files that a task deleted, emptied or changed the type of. A file that it has
 * declared as an output, or staged itself, is no accident.
 */
export function damageFindings(
  { planned, changes, staged }: TaskRun,
  emptyBlob: string,
): Finding[] {
  const isOutput = matchOutputs([planned]);
  const meant = new Set(
    staged
      .filter(({ oid, bases }) => oid !== emptyBlob || bases.length === 0)
      .map(({ path }) => path),
  );
  const given = new Set(planned.files);
  return changes.flatMap((change) => {
    const { path, oid, bases, isDeleted } = change;
    if (isOutput(path) || meant.has(path)) return [];
    const damage = isDeleted
      ? "deleted"
      : !isRegularFile(change) || !bases.every(isRegularFile)
        ? "changed the type of"
        : oid === emptyBlob && bases[0]?.oid !== emptyBlob && "emptied";
    const hint = `That looks like an accident, so none of its changes were kept. ${
      given.has(path)
        ? "A command such as tool file > file empties the file before reading it."
        : "If it is meant, list the file under outputs in the task."
    }`;
    return damage
      ? [taskFinding(planned, { path, message: `the task ${damage} this file`, hint })]
      : [];
  });
}

function refusedFindings({ planned, staged }: TaskRun, refused: Difference[]): Finding[] {
  const { task } = planned;
  const isOutput = matchOutputs([planned]);
  const covered = new Set([...planned.files, ...staged.map(({ path }) => path)]);
  const beyond = refused
    .map(({ path }) => path)
    .filter((path) => !covered.has(path) && !isOutput(path));
  const isSelfStaged = refused.every(({ path }) => staged.some((other) => other.path === path));
  const untouched = isInWorktree(planned) ? "" : " Your own files were not touched.";
  const advice =
    task.hook !== "pre-commit"
      ? ""
      : beyond.length > 0
        ? ` To have such changes staged, add this to the task: ${suggestOutputsLine(task, beyond)}`
        : " With fix: true in the policy, such changes are staged.";
  const hint =
    task.fix || isSelfStaged
      ? `The task would change this file.${untouched}`
      : `It changed a private copy; your own files were not touched.${advice}`;
  // `stagegate fix` runs the tasks of pre-commit only.
  const fixable = task.hook === "pre-commit";
  return refused.map(({ path, bases, isDeleted }) => {
    const verb = isDeleted ? "delete" : bases.length === 0 ? "add" : "change";

    return taskFinding(planned, {
      path,
      message: `the task would ${verb} this file`,
      hint,
      fixable,
      suggestions: fixable ? [{ action: "fix" }] : [],
    });
  });
}
