// Finds pre-commit or prek for the delegated tasks: the hooks of a pre-commit config that stagegate
// has no built-in replacement for.
import { findProgram } from "../../checkout/programs.js";
import type { Task } from "../../policy/types.js";
import {
  prekPackage,
  preCommitPrograms,
  programsFor,
  withRunner,
} from "../../runners/pre-commit/delegation.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import type { PlannedTask } from "../types.js";

/** The installed program that can run a delegated task: pre-commit or prek. */
export function findDelegateRunner(root: string, task: Task): string | undefined {
  return programsFor(task.run).find((name) => findProgram(root, task, name));
}

/**
 * Points each delegated task at an installed runner. Throws an error that names every task that has
 * none.
 */
export function withRunners(root: string, plannedTasks: PlannedTask[]): PlannedTask[] {
  const withoutRunner = plannedTasks
    .map(({ task }) => task)
    .filter((task) => task.delegated && !findDelegateRunner(root, task));
  if (withoutRunner.length === 0) {
    return plannedTasks.map((planned) =>
      planned.task.delegated
        ? {
            ...planned,
            task: withRunner(findDelegateRunner(root, planned.task) ?? "", planned.task),
          }
        : planned,
    );
  }
  const names = unique(withoutRunner.map(({ name }) => name));
  const wanted = preCommitPrograms
    .filter((name) => withoutRunner.every(({ run }) => programsFor(run).includes(name)))
    .join(" or ");
  throw new StagegateError(
    [
      `these hooks need ${wanted}, which is not on PATH, in node_modules/.bin or in .venv:`,
      ...unique(withoutRunner.map(({ name, delegated }) => `  ${name}: ${delegated}`)),
    ].join("\n"),
    `If your terminal finds one, record its PATH there: stagegate install\nTo install one: npm install -D ${prekPackage}\nOr write them as tasks, after: stagegate migrate\nTo leave them out this once, set SKIP=${names.join(",")}`,
  );
}
