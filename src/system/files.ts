// File system helpers that cope with missing files, links and names that are not UTF-8.
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
  type BigIntStats,
  type Stats,
} from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import { decodeName, encodeName, foldersAbove } from "../text/paths.js";
import { errorCode } from "./errors.js";

const absentCodes = new Set(["ENOENT", "ENOTDIR", "EISDIR"]);

export function readIfPresent(path: string | Buffer): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (absentCodes.has(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}

/** Readers see either the old content or the new, even if this process dies while writing. */
export function writeAtomically(path: string, content: string | Buffer, mode?: number): void {
  const temporary = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, content, { mode });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/** The full path of a repository file, as bytes, since names need not be UTF-8. */
export function diskPath(root: string, path: string): Buffer {
  return encodeName(join(root, path));
}

/**
 * Returns a path's stamp: text made from its metadata, or "absent". The stamp changes whenever the
 * file is written or replaced, or the folder gains or loses an entry.
 */
export function readStamp(path: string | Buffer): string {
  try {
    const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
    return stats ? stampFrom(stats) : "absent";
  } catch (error) {
    if (absentCodes.has(errorCode(error) ?? "")) return "absent";
    throw error;
  }
}

export function stampFrom({ ino, size, mtimeNs, mode }: BigIntStats): string {
  return `${ino} ${size} ${mtimeNs} ${mode}`;
}

/** Whether `path` is `folder` or is below it. Links are resolved in `folder` only. */
export function isInside(folder: string, path: string): boolean {
  const relativePath = relative(existsSync(folder) ? realpathSync(folder) : folder, path);
  return !/^\.\.([/\\]|$)/.test(relativePath) && !isAbsolute(relativePath);
}

/** Whether a parent of `path` is a link or a file, so that the path would lead somewhere else. */
export function hasNonFolderParent(root: string, path: string): boolean {
  return foldersAbove(path)
    .slice(1)
    .some(
      (folder) =>
        lstatSync(diskPath(root, folder.slice(0, -1)), { throwIfNoEntry: false })?.isDirectory() ===
        false,
    );
}

/**
 * Deletes a file or folder without following links, even read-only folders such as Go leaves
 * behind.
 */
export function removeTree(path: string): void {
  try {
    rmSync(encodeName(path), { recursive: true, force: true });
  } catch (error) {
    if (!["EACCES", "EPERM", "ENOTEMPTY"].includes(errorCode(error) ?? "")) throw error;
    makeWritable(path);
    rmSync(encodeName(path), { recursive: true, force: true });
  }
}

function makeWritable(folder: string): void {
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  chmodSync(folder, 0o700);
  for (const name of readdirSync(folder)) makeWritable(join(folder, name));
}

/** The names of a folder's entries. Empty if the folder is absent or cannot be read. */
export function listFolder(folder: string): string[] {
  try {
    return readdirSync(encodeName(folder), "buffer").map(decodeName);
  } catch (error) {
    if (errorCode(error)) return [];
    throw error;
  }
}

/** Like `lstat`, which follows no link, but undefined if the path does not exist. */
export function readStats(path: string): Stats | undefined {
  try {
    return lstatSync(encodeName(path), { throwIfNoEntry: false });
  } catch (error) {
    if (absentCodes.has(errorCode(error) ?? "")) return undefined;
    throw error;
  }
}

export function readStamps(root: string, paths: string[]): Map<string, string> {
  return new Map(paths.map((path) => [path, readStamp(diskPath(root, path))]));
}

/** The paths whose stamp has changed since `readStamps` returned `stamps`. */
export function findChangedSince(root: string, stamps: Map<string, string>): string[] {
  return [...stamps]
    .filter(([path, stamp]) => readStamp(diskPath(root, path)) !== stamp)
    .map(([path]) => path);
}

/** Whether the path, or anything below it, is absent or has been written since `time`. */
export function hasChangedSince(path: string, time: number): boolean {
  const stats = readStats(path);
  if (!stats || stats.ctimeMs >= time) return true;
  return (
    stats.isDirectory() && listFolder(path).some((name) => hasChangedSince(join(path, name), time))
  );
}
