// Finds the merge, rebase or the like that is in progress in a working tree.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { resolveCommits } from "./history.js";
import type { Repository } from "./repository.js";

const operations = {
  "rebase-merge": "rebase",
  "rebase-apply/applying": "am",
  "rebase-apply": "rebase",
  MERGE_HEAD: "merge",
  CHERRY_PICK_HEAD: "cherry-pick",
  REVERT_HEAD: "revert",
  // Between two commits of a series. A series of reverts ends by the same commands.
  sequencer: "cherry-pick",
  BISECT_LOG: "bisect",
};

/** The name of the git command that is not yet concluded, such as `rebase`. */
export async function findOperationInProgress(repository: Repository): Promise<string | undefined> {
  // With the reftable backend these two refs are not files, so git has to resolve them.
  const refs = ["CHERRY_PICK_HEAD", "REVERT_HEAD"];
  const commits = await resolveCommits(repository, refs);
  return Object.entries(operations).find(([name]) =>
    refs.includes(name)
      ? commits[refs.indexOf(name)]
      : existsSync(join(repository.gitFolder, name)),
  )?.[1];
}
