// Hashes the names and file metadata of the dependencies, so that a change to them can be detected
// without reading any file.
import {
  existsSync,
  lstatSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  type Dirent,
  type Stats,
} from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { errorCode } from "../../system/errors.js";
import { isInside } from "../../system/files.js";
import { sha256OfParts } from "../../system/hash.js";
import { findModulesAbove } from "./node.js";
import type { Dependencies } from "./types.js";

// Tools write these caches as they run, and validate them on their own.
const caches = /^(__pycache__|\.git)$/;
export const moduleCaches = /^\.(cache|tmp|vite|vite-temp|vitest)$/;

export function fingerprintDependencies(
  { linked, copied, rewritten }: Dependencies,
  root: string,
): string {
  const dependencies = [...linked, ...copied, ...rewritten];
  const sources = dependencies.map(({ source }) => source);
  return JSON.stringify([dependencies.map(({ path }) => path), fingerprintPaths(sources, root)]);
}

/**
 * Every file counts, because a package manager's own record would miss a patch or an edit made
 * while debugging. There may be 100,000 files, so the walk avoids processing a full path twice.
 */
export function fingerprintPaths(paths: string[], root: string): string {
  const roots = paths.map((path) => realpathSync(path));
  const names = [...roots];
  const numbers: number[] = [];
  const recordStats = ({ ino, size, ctimeMs }: Stats): number => numbers.push(ino, size, ctimeMs);

  const isCovered = (path: string): boolean =>
    roots.some((walkRoot) => path === walkRoot || path.startsWith(walkRoot + sep));

  function followLink(link: string): void {
    if (isCovered(resolve(dirname(link), readlinkSync(link))) || !existsSync(link)) return;
    const target = realpathSync.native(link);
    // A workspace package is part of the snapshot. A package from `npm link` is outside the
    // repository, and has to be walked too.
    if (isCovered(target) || isInside(root, target) || isInside(target, root)) return;
    // Its own dependencies may be in a folder above it.
    const above = link.includes("node_modules") ? findModulesAbove(target) : [];
    for (const path of [target, ...above.map(({ source }) => realpathSync(source))])
      if (!isCovered(path)) roots.push(path);
  }

  function visitFolder(folder: string): void {
    const isModules = folder.endsWith("node_modules");
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const { name } = entry;
      if (caches.test(name) || (isModules && moduleCaches.test(name))) continue;
      names.push(name);
      visitEntry(folder + sep + name, entry);
    }
    names.push("/");
  }

  function visitEntry(path: string, entry?: Dirent): void {
    try {
      const kind = entry ?? statSync(path);
      if (kind.isDirectory()) return visitFolder(path);
      recordStats(lstatSync(path));
      if (kind.isSymbolicLink()) followLink(path);
    } catch (error) {
      if (!errorCode(error)) throw error;
      // A task could not read a forbidden file either. Any other error leaves the state unknown, so
      // a random value makes the fingerprint match no other.
      names.push(errorCode(error) === "EACCES" ? "" : String(Math.random()));
    }
  }

  for (const walkRoot of roots) visitEntry(walkRoot);
  return sha256OfParts([
    names.join("\0"),
    Buffer.from(Float64Array.from(numbers).buffer).toString("latin1"),
  ]);
}
