// Copies an index, updates its entries and writes it as a tree.
import {
  copyFileSync,
  existsSync,
  linkSync,
  realpathSync,
  statSync,
  unlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { StagegateError } from "../system/errors.js";
import { compareText, encodeName } from "../text/paths.js";
import { withIndex } from "./index-read.js";
import { takePrefetched } from "./prefetched.js";
import type { Repository } from "./repository.js";
import { asText, git, GitError, gitDetached, nulTerminated } from "./run.js";
import type { Scratch } from "./scratch.js";
import type { TreeEntry } from "./tree.js";

/**
 * Settings for stagegate's own index files, whose changes must not reach a hook or file monitor.
 */
export const privateIndexSettings = [
  // The hooks path is below a file, where no folder can be made. /dev/null would not do: on
  // Windows, git-lfs takes it for a relative path and writes its hooks there.
  `core.hooksPath=${join(process.execPath, "no-hooks")}`,
  "core.fsmonitor=false",
  "core.splitIndex=false",
];

/** The same repository, with a copy of its index that can be changed freely. */
export function copyIndex<Repo extends Repository>(repository: Repo, scratch: Scratch): Repo {
  const copy = join(scratch.newFolder(), "index");
  if (existsSync(repository.indexFile)) duplicateIndex(repository.indexFile, copy);
  return withIndex(repository, copy);
}

/** Git never writes into an index, but replaces it, so a hard link is as good as a copy. */
export function duplicateIndex(source: string, target: string): void {
  if (existsSync(target)) unlinkSync(target);
  try {
    if (process.platform !== "win32") return linkSync(realpathSync.native(source), target);
  } catch {
    // A hard link fails across file systems, so fall back to a copy.
  }
  copyFileSync(source, target);
  // Keep the index's mtime, from which git knows which files may have changed in the same second.
  const { atime, mtime } = statSync(source);
  utimesSync(target, atime, mtime);
}

/**
 * Returns the id of the index's tree. It uses a copy, as `write-tree` rewrites the index that it
 * reads.
 */
export async function writeTree(repository: Repository, scratch: Scratch): Promise<string> {
  // The prefetched id is safe to use: reading any other index, such as one with fixes, drops it.
  return asText(
    takePrefetched("tree") ??
      (await git(copyIndex(repository, scratch), ["write-tree", "--missing-ok"], {
        config: privateIndexSettings,
      })),
  );
}

/** Writes all the entries to the index in one step, and then restores their flags. */
export async function updateIndex(
  repository: Repository,
  scratch: Scratch,
  entries: TreeEntry[],
  config: string[] = [],
): Promise<void> {
  async function update(options: string[], records: string[]): Promise<void> {
    if (records.length === 0) return;
    const inputFile = join(scratch.newFolder(), "input");
    writeFileSync(inputFile, encodeName(nulTerminated(records)));
    // In a sparse index, git would add the entry next to the folder entry that already covers it.
    const settings = [...config, "index.sparse=false"];
    await gitDetached(repository, ["update-index", "-z", ...options], {
      config: settings,
      inputFile,
    }).catch(explainLock);
  }
  const pathsWith = (flag: keyof TreeEntry): string[] =>
    entries.filter((entry) => entry[flag]).map(({ path }) => path);

  await update(
    ["--index-info"],
    // Deletions come first, as a file may be making room for a folder.
    entries
      .toSorted((left, right) => compareText(left.mode, right.mode))
      .map(({ mode, oid, path }) => `${mode} ${oid}\t${path}`),
  );
  // A new entry has lost its flags, and a file outside a sparse checkout would show as deleted.
  await update(["--skip-worktree", "--stdin"], pathsWith("skipWorktree"));
  await update(["--assume-unchanged", "--stdin"], pathsWith("assumeUnchanged"));
}

/**
 * Lets plumbing commands see that rewritten working files match the index. A failure is ignored,
 * since the next `git status` does the same.
 */
export async function refreshIndex(repository: Repository): Promise<void> {
  await gitDetached(repository, ["update-index", "-q", "--refresh"]).catch(() => undefined);
}

function explainLock(error: unknown): never {
  const lock =
    error instanceof GitError && /Unable to create '(.*)': File exists/.exec(error.stderr)?.[1];
  if (!lock) throw error;
  throw new StagegateError(
    "the index is locked by another git process, so nothing was changed",
    `Wait for it and try again. If none is running, delete ${lock}`,
  );
}
