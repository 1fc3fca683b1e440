import {
  chmodSync,
  chownSync,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import type { WorkingRepository } from "../git/repository.js";
import { errorCode } from "../system/errors.js";
import { diskPath, hasNonFolderParent, readStamp } from "../system/files.js";
import { encodeName, parentFolder, foldersAbove } from "../text/names.js";

export interface FileState {
  content: Buffer;
  /** The permission bits. */
  mode: number;
}

export interface WorkingFile extends FileState {
  stamp: string;
}

/** Undefined unless it is a regular file, reached through no link. */
export function readWorkingFile(root: string, path: string): WorkingFile | undefined {
  const file = diskPath(root, path);
  const stamp = readStamp(file);
  if (stamp === "absent") return undefined;
  const stats = lstatSync(file);
  if (!stats.isFile() || hasNonFolderParent(root, path)) return undefined;
  return { content: readFileSync(file), mode: stats.mode & 0o7777, stamp };
}

/** Whether a new file can be put there without touching anything that exists. */
export function isVacant(root: string, path: string): boolean {
  return !hasNonFolderParent(root, path) && readStamp(diskPath(root, path)) === "absent";
}

/**
 * Replaces, creates or (without a replacement) deletes the file in one step, unless it has been
 * saved since `stamp`. Returns whether it did.
 */
export function replaceWorkingFile(
  { root, gitFolder }: WorkingRepository,
  path: string,
  stamp: string,
  given: FileState | { source: Buffer; mode: number } | undefined,
): boolean {
  const file = diskPath(root, path);
  if (!given) return removeWorkingFile(root, path, stamp);
  const replacement = given;
  if (stamp === "absent") mkdirSync(diskPath(root, parentFolder(path)), { recursive: true });
  function replaceFrom(temporary: Buffer): boolean {
    try {
      if ("source" in replacement) copyFileSync(replacement.source, temporary);
      else writeFileSync(temporary, replacement.content, { mode: 0o600 });
      if (stamp !== "absent" && readStamp(file) === stamp) keepOwner(file, temporary);
      chmodSync(temporary, replacement.mode);
      if (readStamp(file) !== stamp) return false;
      renameSync(temporary, file);
      return true;
    } finally {
      rmSync(temporary, { force: true });
    }
  }
  // From the git folder, so that a crash leaves nothing among the user's files.
  const incoming = join(gitFolder, "stagegate", `incoming-${process.pid}`);
  mkdirSync(dirname(incoming), { recursive: true });
  try {
    return replaceFrom(encodeName(incoming));
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    return replaceFrom(diskPath(root, `${parentFolder(path)}.stagegate-${process.pid}`));
  }
}

function removeWorkingFile(root: string, path: string, stamp: string): boolean {
  if (readStamp(diskPath(root, path)) !== stamp) return false;
  rmSync(diskPath(root, path), { force: true });
  try {
    for (const folder of foldersAbove(path).slice(1).reverse()) rmdirSync(diskPath(root, folder));
  } catch {
    // As in git, a folder goes with its last file, and this one has others.
  }
  return true;
}

function keepOwner(file: Buffer, replacement: Buffer): void {
  const { uid, gid } = lstatSync(file);
  try {
    chownSync(replacement, uid, gid);
  } catch {
    // Only root may give a file away. Git's own checkout changes the owner too.
  }
}
