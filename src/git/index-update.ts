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
import { compareText, encodeName } from "../text/names.js";
import { withIndex } from "./index-file.js";
import { takePrefetched } from "./prefetched.js";
import type { Repository } from "./repository.js";
import { asText, git, GitError, gitShielded, nulTerminated } from "./run.js";
import type { Scratch } from "./scratch.js";
import type { TreeEntry } from "./tree.js";

/** For an index of our own: no hook or file monitor is to hear of it. */
export const privateIndexSettings = [
  // No folder can be made below a file. On Windows, git-lfs takes /dev/null for a relative path,
  // and writes its hooks there.
  `core.hooksPath=${join(process.execPath, "no-hooks")}`,
  "core.fsmonitor=false",
  "core.splitIndex=false",
];

/** The same repository, with a copy of its index that can be changed freely. */
export function copyIndex<Kind extends Repository>(repository: Kind, scratch: Scratch): Kind {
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
    // They are on different file systems.
  }
  copyFileSync(source, target);
  // By the index's own time, git knows which files may have changed within the same second.
  const { atime, mtime } = statSync(source);
  utimesSync(target, atime, mtime);
}

/** `write-tree` also rewrites the index that it reads, hence the copy. */
export async function writeTree(repository: Repository, scratch: Scratch): Promise<string> {
  // Reading any other index, such as one with fixes, has dropped the prefetched answer.
  return asText(
    takePrefetched("tree") ??
      (await git(copyIndex(repository, scratch), ["write-tree", "--missing-ok"], {
        config: privateIndexSettings,
      })),
  );
}

/** Puts all the entries in at once. */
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
    // In a sparse index, git would add the entry beside the folder that stands for it.
    const settings = [...config, "index.sparse=false"];
    await gitShielded(repository, ["update-index", "-z", ...options], {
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

/** Lets plumbing see that the rewritten working files match. Git does so itself at the next status. */
export async function refreshIndex(repository: Repository): Promise<void> {
  await gitShielded(repository, ["update-index", "-q", "--refresh"]).catch(() => undefined);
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
