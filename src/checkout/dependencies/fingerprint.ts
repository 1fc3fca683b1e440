// Tells whether anything that the working tree supplies has changed, without reading a file.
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
import type { Dependencies } from "./types.js";

// Tools write these as they run, and check for themselves what they take from them.
const caches = /^(__pycache__|\.git)$/;
const moduleCaches = /^\.(cache|tmp|vite|vite-temp|vitest)$/;
// Much of what packages hold, and no tool's verdict depends on it.
const inert = /\.[cm]?[jt]s\.map$|^(readme|changelog|history|licen[cs]e)(\.md)?$/i;

/**
 * A package manager's own record would miss a patch, or an edit made while debugging, so every
 * file counts. There may be 100,000 of them, which is why no step here handles a whole path twice.
 */
export function fingerprintDependencies(
  root: string,
  { linked, copied, rewritten }: Dependencies,
): string {
  const dependencies = [...linked, ...copied, ...rewritten];
  const tops = dependencies.map(({ source }) => realpathSync(source));
  const names = dependencies.map(({ path }, index) => `${path} ${tops[index]}`);
  const numbers: number[] = [];
  const note = ({ ino, size, ctimeMs }: Stats): number => numbers.push(ino, size, ctimeMs);

  const isCovered = (path: string): boolean =>
    tops.some((top) => path === top || path.startsWith(top + sep));

  function follow(link: string): void {
    if (isCovered(resolve(dirname(link), readlinkSync(link))) || !existsSync(link)) return;
    const target = realpathSync.native(link);
    // A workspace package is reached in the snapshot. One from npm link lies elsewhere.
    if (!isCovered(target) && !isInside(root, target) && !isInside(target, root)) tops.push(target);
  }

  function visit(folder: string): void {
    const [isModules, isPackage] = [
      folder.endsWith("node_modules"),
      folder.includes("node_modules"),
    ];
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const { name } = entry;
      if (caches.test(name) || (isModules && moduleCaches.test(name))) continue;
      names.push(name);
      if (!isPackage || !entry.isFile() || !inert.test(name)) look(folder + sep + name, entry);
    }
    names.push("/");
  }

  function look(path: string, kind: Dirent | Stats): void {
    try {
      if (kind.isDirectory()) return visit(path);
      note(lstatSync(path));
      if (kind.isSymbolicLink()) follow(path);
    } catch (error) {
      if (!errorCode(error)) throw error;
      // A task could not read it either. Anything else is in doubt, and gets a key of its own.
      names.push(errorCode(error) === "EACCES" ? "" : String(Math.random()));
    }
  }

  for (const top of tops) look(top, statSync(top));
  return sha256OfParts([
    names.join("\0"),
    Buffer.from(Float64Array.from(numbers).buffer).toString("latin1"),
  ]);
}
