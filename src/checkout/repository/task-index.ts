// Reads what a task has staged or unstaged in the index that it was given.
import { diffIndexAgainst, type PrivateTree } from "../../git/private-tree.js";
import type { Difference } from "../../git/raw-diff.js";
import { emptyObjects, type Repository } from "../../git/repository.js";
import { git, unlessGitFails } from "../../git/run.js";
import { modes } from "../../snapshot/types.js";

export interface TaskIndexChanges {
  /** What the task staged, as with `git add` or `git rm`. The real repository has the blobs. */
  staged: Difference[];
  /** The other paths at which the task's index differs from the snapshot, as after `git reset`. */
  unstaged: string[];
}

/** Compares the task's index, which `context` points to, with the snapshot `treeId`. */
export async function readTaskIndexChanges(
  repository: Repository,
  context: PrivateTree,
  treeId: string,
): Promise<TaskIndexChanges> {
  const differences = await diffIndexAgainst(context, treeId);
  if (differences.length === 0) return { staged: [], unstaged: [] };
  // An entry that equals the task's HEAD came from a reset, a stash or a switch. Treating it as a
  // fix would undo the user's own change.
  const sinceHead =
    (await unlessGitFails(diffIndexAgainst(context, "HEAD"))) ??
    (await diffIndexAgainst(context, emptyObjects(repository).tree));
  const added = new Set(sinceHead.map(({ path }) => path));
  const staged = differences.filter(
    ({ path, mode, isUnmerged }) => added.has(path) && mode !== modes.submodule && !isUnmerged,
  );
  const blobs = staged.flatMap(({ oid, isDeleted }) => (isDeleted ? [] : `${oid}\n`));
  if (blobs.length > 0 && context.env.GIT_DIR !== repository.gitFolder) {
    const pack = await git(context, ["pack-objects", "-q", "--stdout"], { input: blobs.join("") });
    await git(repository, ["unpack-objects", "-q"], { input: pack });
  }
  const taken = new Set(staged);
  return {
    staged,
    unstaged: differences.filter((difference) => !taken.has(difference)).map(({ path }) => path),
  };
}
