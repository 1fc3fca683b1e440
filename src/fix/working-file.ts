// Reads and atomically replaces files in the working tree, without overwriting an edit that the
// user saves meanwhile.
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
import { encodeName, parentFolder, foldersAbove } from "../text/paths.js";

export interface FileState {
  content: Buffer;
  /** The permission bits. */
  mode: number;
}

/** A file as it was read. `stamp` changes when the file is saved again (see `readStamp`). */
export interface WorkingFile extends FileState {
  stamp: string;
}

/** Returns undefined unless the path is a regular file with no symbolic link among its parents. */
export function readWorkingFile(root: string, path: string): WorkingFile | undefined {
  const file = diskPath(root, path);
  const stamp = readStamp(file);
  if (stamp === "absent") return undefined;
  const stats = lstatSync(file);
  if (!stats.isFile() || hasNonFolderParent(root, path)) return undefined;
  return { content: readFileSync(file), mode: stats.mode & 0o7777, stamp };
}

/** Whether a file can be created at the path without replacing anything that exists. */
export function isPathFree(root: string, path: string): boolean {
  return !hasNonFolderParent(root, path) && readStamp(diskPath(root, path)) === "absent";
}

/**
 * Atomically replaces or creates the file, or deletes it if no content is given. Returns false, and
 * leaves the file alone, if it has changed since `stamp` was read.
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
  // The temporary file is in the git folder, so that a crash leaves nothing among the user's files.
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
    // Like git, this removes only the folders that became empty, and this folder is not empty.
  }
  return true;
}

function keepOwner(file: Buffer, replacement: Buffer): void {
  const { uid, gid } = lstatSync(file);
  try {
    chownSync(replacement, uid, gid);
  } catch {
    // Only root may change a file's owner. Git's own checkout does not keep the owner either.
  }
}
