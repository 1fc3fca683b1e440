// Reads how each unpushed commit differs from each of its parents.
import type { Commit } from "../../git/history.js";
import {
  parseRawDiff,
  rawDiffOptions,
  renameOptions,
  type Difference,
} from "../../git/raw-diff.js";
import type { Repository } from "../../git/repository.js";
import { git } from "../../git/run.js";
import { groupBy } from "../../system/collections.js";

export interface ChangedCommit extends Commit {
  /** The differences from each parent, in order. A root commit has one list too. */
  diffs: Difference[][];
}

/** It takes one process for all first parents, one for all second parents, and so on. */
export async function readChanges(
  repository: Repository,
  commits: Commit[],
): Promise<ChangedCommit[]> {
  // Any two empty files would count as a rename.
  const options = [...rawDiffOptions, ...renameOptions, "--no-rename-empty"];
  const mostParents = commits.reduce((most, { parents }) => Math.max(most, parents.length), 1);
  const byParent = await Promise.all(
    Array.from({ length: mostParents }, async (_, nth) => {
      const input = commits
        .filter(({ parents }) => nth === 0 || nth < parents.length)
        .map(({ id, parents }) => `${[id, ...parents.slice(nth, nth + 1)].join(" ")}\n`);
      const command = ["diff-tree", "--stdin", "-r", "--root", ...options];
      const output = await git(repository, command, { input: input.join("") });
      return groupBy(parseRawDiff(output), ({ commit }) => commit);
    }),
  );
  return commits.map((commit) => ({
    ...commit,
    diffs: byParent.slice(0, commit.parents.length || 1).map((lists) => lists.get(commit.id) ?? []),
  }));
}
