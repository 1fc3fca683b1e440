// Decides whether a task's `skip` and `only` conditions let it run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Condition } from "../../checks/support/options.js";
import { currentBranch, readNextParents, type Repository } from "../../git/repository.js";
import { gitText } from "../../git/run.js";
import { once } from "../../system/collections.js";
import { matchPlainGlob } from "../../text/path-patterns.js";
import type { PlannedTask } from "../types.js";

/**
 * Returns a filter that evaluates each task's conditions once, however often the tasks are planned.
 */
export function createConditionFilter(
  repository: Repository,
): (plannedTasks: PlannedTask[]) => Promise<PlannedTask[]> {
  const current = once(() => currentBranch(repository));
  const mayRun = new Map<string, boolean>();

  async function holds(condition: Condition, { task, branch }: PlannedTask): Promise<boolean> {
    if (condition === "merge") return readNextParents(repository).length > 1;
    if (condition === "rebase")
      return ["rebase-merge", "rebase-apply"].some((name) =>
        existsSync(join(repository.gitFolder, name)),
      );
    if (condition === "merge-commit")
      return (
        (await gitText(repository, ["rev-parse", "-q", "--verify", "HEAD^2"], { allow: [1] })) !==
        ""
      );
    if ("run" in condition)
      return (await import("./queries.js")).commandSucceeds(repository, task, condition.run);
    const name = branch ?? (await current());
    return name !== undefined && matchPlainGlob(condition.branch)(name);
  }
  async function anyHolds(conditions: Condition[], planned: PlannedTask): Promise<boolean> {
    for (const condition of conditions) if (await holds(condition, planned)) return true;
    return false;
  }

  return async (plannedTasks) => {
    for (const planned of plannedTasks) {
      const { name, skip = [], only } = planned.task;
      if (mayRun.has(name)) continue;
      mayRun.set(
        name,
        !(await anyHolds(skip, planned)) && (!only || (await anyHolds(only, planned))),
      );
    }
    const due = plannedTasks.filter(({ task }) => mayRun.get(task.name));
    for (const { listingError } of due) if (listingError) throw listingError;
    return due;
  };
}
