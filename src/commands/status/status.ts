// Reads the state of the branch, the index and the working tree for `stagegate status`.
import { existsSync } from "node:fs";
import { findOperationInProgress } from "../../git/operation.js";
import { readPorcelain, type StatusEntry } from "../../git/status.js";
import type { WorkingSession } from "../../git/session.js";
import type { Tree } from "../../git/tree.js";
import { modes } from "../../snapshot/types.js";
import { present } from "../../system/errors.js";
import { diskPath } from "../../system/files.js";

export interface ChangedFile {
  path: string;
  /** added, modified, deleted, renamed, copied, type changed, or intended for `git add -N`. */
  change: string;
  from?: string;
  submodule?: StatusEntry["submodule"];
}

export interface StagedFile extends ChangedFile {
  /** The size of the staged blob. */
  size?: number;
  /** The working file differs from what is staged. */
  partly: boolean;
}

/** What is staged and what is left out. docs/reports.md describes its JSON form. */
export interface Status {
  /** Null when HEAD is detached. */
  branch: string | null;
  /** Null before the first commit. */
  head: string | null;
  upstream?: { name: string; ahead?: number; behind?: number };
  operation?: string;
  staged: StagedFile[];
  unstaged: ChangedFile[];
  untracked: string[];
  unmerged: { path: string; conflict: string }[];
  /** Files whose changes git has been told not to look for. */
  hidden: { path: string; by: "assume-unchanged" | "skip-worktree" }[];
}

const changeNames: Record<string, string> = {
  A: "added",
  M: "modified",
  D: "deleted",
  R: "renamed",
  C: "copied",
  T: "type changed",
};
const conflictNames: Record<string, string> = {
  UU: "both modified",
  AA: "both added",
  DD: "both deleted",
  AU: "added by us",
  UA: "added by them",
  DU: "deleted by us",
  UD: "deleted by them",
};

export async function readStatus(
  { repository, objects }: WorkingSession,
  tree: Tree,
): Promise<Status> {
  const [{ headers, entries, untracked }, operation] = await Promise.all([
    readPorcelain(repository),
    findOperationInProgress(repository),
  ]);
  const merged = entries.filter(({ isUnmerged }) => !isUnmerged);
  const staged = merged.filter(({ code }) => !code.startsWith("."));
  const blobs = staged.filter(({ mode }) => mode !== modes.absent && mode !== modes.submodule);
  const sizes = new Map(
    (await objects.sizes(blobs)).map((size, index) => [present(blobs[index]), size]),
  );
  const {
    "branch.head": branch = "",
    "branch.upstream": upstream,
    "branch.ab": distance,
  } = headers;
  const [ahead, behind] = distance?.match(/\d+/g)?.map(Number) ?? [];
  return {
    branch: branch === "(detached)" ? null : branch,
    head: repository.head ?? null,
    upstream: upstream === undefined ? undefined : { name: upstream, ahead, behind },
    operation,
    staged: staged.map((entry) => ({
      ...toChangedFile(entry, 0),
      size: sizes.get(entry),
      partly: !entry.code.endsWith("."),
    })),
    unstaged: merged
      .filter(({ code }) => !code.endsWith("."))
      .map((entry) => toChangedFile(entry, 1)),
    untracked,
    unmerged: entries
      .filter(({ isUnmerged }) => isUnmerged)
      .map(({ path, code }) => ({ path, conflict: conflictNames[code] ?? code })),
    hidden: hiddenFiles(repository.root, tree),
  };
}

function toChangedFile({ path, from, code, submodule }: StatusEntry, side: 0 | 1): ChangedFile {
  const letter = code.charAt(side);
  const change = side === 1 && letter === "A" ? "intended" : (changeNames[letter] ?? letter);
  return { path, change, from: "RC".includes(letter) ? from : undefined, submodule };
}

function hiddenFiles(root: string, tree: Tree): Status["hidden"] {
  return tree.flagged().flatMap(({ path, assumeUnchanged }): Status["hidden"] => {
    if (assumeUnchanged) return [{ path, by: "assume-unchanged" }];
    // A path outside the sparse checkout has no file on disk, and so no edit to hide.
    return existsSync(diskPath(root, path)) ? [{ path, by: "skip-worktree" }] : [];
  });
}
