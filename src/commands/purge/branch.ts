// Finds the branch that a purge is to move, and makes sure that git is not in the middle of using it.
import { join } from "node:path";
import { findOperationInProgress } from "../../git/operation.js";
import { currentBranch, type Repository } from "../../git/repository.js";
import { gitLines } from "../../git/run.js";
import { StagegateError } from "../../system/errors.js";
import { listFolder, readIfPresent } from "../../system/files.js";

export interface Branch {
  /** The full name, or `HEAD` if that is detached. */
  ref: string;
  tip: string;
  isCurrent: boolean;
}

/** Finds the branch with this short name, or else the current one. */
export async function findBranch(repository: Repository, name?: string): Promise<Branch> {
  const current = await currentBranch(repository);
  const ref = (name ?? current) === undefined ? "HEAD" : `refs/heads/${name ?? current}`;
  if (name === undefined || name === current) {
    if (repository.head) return { ref, tip: repository.head, isCurrent: true };
    throw new StagegateError(
      "there are no commits yet, so there is nothing to purge",
      "To take a file out of the next commit, use the command ignore.",
    );
  }
  const format = "--format=%(refname) %(objectname) %(worktreepath)";
  const lines = await gitLines(repository, ["for-each-ref", format, "refs/heads"]);
  const [, tip, ...folder] = lines.find((line) => line.startsWith(`${ref} `))?.split(" ") ?? [];
  if (!tip) throw new StagegateError(`there is no branch ${name}`, "To list them: git branch");
  if (isBeingRebased(repository, ref))
    throw new StagegateError(
      `${name} is being rebased in another working tree, so nothing was changed`,
      "Finish that rebase first. To find its folder: git worktree list",
    );
  if (folder.join("") === "") return { ref, tip, isCurrent: false };
  throw new StagegateError(
    `${name} is checked out in another working tree, so nothing was changed`,
    `Run this command in ${folder.join(" ")}`,
  );
}

/** During a rebase HEAD is detached, so git does not list the branch as checked out. */
function isBeingRebased({ commonFolder }: Repository, ref: string): boolean {
  const linked = join(commonFolder, "worktrees");
  return [commonFolder, ...listFolder(linked).map((name) => join(linked, name))].some((folder) =>
    ["rebase-merge", "rebase-apply"].some(
      (state) =>
        readIfPresent(join(folder, state, "head-name"))
          ?.toString()
          .trim() === ref,
    ),
  );
}

export async function requireIdle(repository: Repository): Promise<void> {
  const operation = await findOperationInProgress(repository);
  if (operation) {
    const end = operation === "bisect" ? "reset" : "--abort";
    throw new StagegateError(
      `git ${operation} is in progress, so nothing was changed`,
      `Finish it first, or give it up: git ${operation} ${end}`,
    );
  }
  if ((await gitLines(repository, ["ls-files", "--unmerged"])).length === 0) return;
  throw new StagegateError(
    "the index has unmerged files, so nothing was changed",
    "Resolve each conflict and stage the file with git add, then try again.",
  );
}
