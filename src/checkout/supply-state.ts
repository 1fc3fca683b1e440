// Tells whether anything that the working tree supplies has changed, without reading a file.
import { existsSync, realpathSync, type Stats } from "node:fs";
import { sep } from "node:path";
import { digestOf } from "../system/digest.js";
import { isInside, namesIn, statsOf } from "../system/files.js";
import type { Supplies } from "./supplies.js";

// Tools write these as they run, and check for themselves what they take from them.
const caches = /[/\\](__pycache__|\.git|node_modules[/\\]\.(cache|tmp|vite|vite-temp|vitest))$/;
// A fifth of what packages hold.
const inert =
  /[/\\]node_modules[/\\].*(\.[cm]?[jt]s\.map|[/\\](readme|changelog|history|licen[cs]e)(\.md)?)$/i;

/** A package manager's own record would miss a patch, or an edit made while debugging. So every file counts. */
export function stateOfSupplies(root: string, { linked, copied, rewritten }: Supplies): string {
  const supplies = [...linked, ...copied, ...rewritten];
  const tops = supplies.map(({ source }) => realpathSync(source));
  const lines = supplies.map(({ path }, index) => `${path} ${tops[index]}`);
  const isCovered = (path: string): boolean =>
    tops.some((top) => path === top || path.startsWith(top + sep));

  function visit(path: string): void {
    if (caches.test(path) || inert.test(path)) return;
    const stats = statsOf(path);
    if (!stats?.isDirectory()) lines.push(`${path} ${stats && markOf(stats)}`);
    else {
      lines.push(path);
      for (const name of namesIn(path)) visit(path + sep + name);
    }
    if (!stats?.isSymbolicLink() || !existsSync(path)) return;
    // A workspace package is reached in the snapshot. One from npm link lies elsewhere.
    const target = realpathSync.native(path);
    if (!isCovered(target) && !isInside(root, target) && !isInside(target, root)) tops.push(target);
  }
  for (const top of tops) visit(top);
  return digestOf([lines.join("\0")]);
}

/** Tools can set a file's modification time back, but not the time of its last change. */
export function markOf({ ino, size, mode, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mode} ${mtimeMs} ${ctimeMs}`;
}
