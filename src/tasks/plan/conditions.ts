// Decides whether a task's `skip` and `only` conditions let it run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Condition } from "../../checks/support/options.js";
import { currentBranch, readNextParents, type Repository } from "../../git/repository.js";
import { gitText } from "../../git/run.js";
import { matchPlainGlob } from "../../text/path-patterns.js";
import type { PlannedTask } from "../types.js";

type Candidate = Pick<PlannedTask, "task" | "branch">;

// A run asks each task's conditions once, however often the tasks are planned.
const answers = new WeakMap<Repository, Map<string, Promise<boolean>>>();

/** The tasks that their conditions let run. Throws if the `files-from` of one has failed. */
export async function filterByConditions(
  repository: Repository,
  plannedTasks: PlannedTask[],
): Promise<PlannedTask[]> {
  const due: PlannedTask[] = [];
  for (const planned of plannedTasks) if (await mayRun(repository, planned)) due.push(planned);
  for (const { listingError } of due) if (listingError) throw listingError;
  return due;
}

export async function mayRun(repository: Repository, candidate: Candidate): Promise<boolean> {
  const { name, skip = [], only } = candidate.task;
  if (skip.length === 0 && !only) return true;
  async function anyHolds(conditions: Condition[]): Promise<boolean> {
    for (const condition of conditions)
      if (await holds(repository, condition, candidate)) return true;
    return false;
  }
  const ask = async (): Promise<boolean> => !(await anyHolds(skip)) && (!only || anyHolds(only));
  const known = answers.get(repository) ?? new Map<string, Promise<boolean>>();
  // The refs of one push may have different policies.
  const key = JSON.stringify([name, skip, only, candidate.task.env, candidate.branch]);
  const answer = known.get(key) ?? ask();
  answers.set(repository, known.set(key, answer));
  return answer;
}

async function holds(
  repository: Repository,
  condition: Condition,
  { task, branch }: Candidate,
): Promise<boolean> {
  if (condition === "merge") return readNextParents(repository).length > 1;
  if (condition === "rebase")
    return ["rebase-merge", "rebase-apply"].some((name) =>
      existsSync(join(repository.gitFolder, name)),
    );
  if (condition === "merge-commit")
    return (
      (await gitText(repository, ["rev-parse", "-q", "--verify", "HEAD^2"], { allow: [1] })) !== ""
    );
  if ("run" in condition)
    return (await import("./queries.js")).commandSucceeds(repository, task, condition.run);
  const name = branch ?? (await currentBranch(repository));
  return name !== undefined && matchPlainGlob(condition.branch)(name);
}
