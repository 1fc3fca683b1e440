// Has git produce file content in temporary folders: files as checked out, and three-way merges.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { privateIndexSettings } from "./index-update.js";
import { git, nulTerminated, unlessGitFails, type GitContext } from "./run.js";
import type { Scratch } from "./scratch.js";

/**
 * Writes these index entries to a new folder with every conversion of a checkout. Returns the
 * folder.
 */
export async function checkOutToScratch(
  context: GitContext,
  scratch: Scratch,
  paths: string[],
): Promise<string> {
  const folder = scratch.newFolder();
  const options = ["--ignore-skip-worktree-bits", `--prefix=${folder.replaceAll("\\", "/")}/`];
  await git(context, ["checkout-index", "-f", ...options, "-z", "--stdin"], {
    config: privateIndexSettings,
    input: nulTerminated(paths),
  });
  return folder;
}

/** Git's three-way merge. Undefined for a conflict or binary content. */
export async function mergeCleanly(
  scratch: Scratch,
  ours: Buffer,
  base: Buffer,
  theirs: Buffer,
): Promise<Buffer | undefined> {
  const folder = scratch.newFolder();
  const files = [ours, base, theirs].map((content, index) => {
    const file = join(folder, String(index));
    writeFileSync(file, content);
    return file;
  });
  return unlessGitFails(git(scratch.isolatedGit(), ["merge-file", "-q", "-p", ...files]));
}
