// Turns the PATH arguments of `ignore`, `allow` and `purge` into paths from the repository root.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { modes, type Tree } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { isInside, listFolder, readStats } from "../system/files.js";
import { encodeName, foldersAbove, isAtOrBelow } from "../text/paths.js";

/**
 * Makes the typed paths relative to the root. A folder ends in a slash, and any path inside it is
 * dropped.
 */
export function resolveTargets(root: string, tree: Tree, given: string[]): string[] {
  const targets = new Set(given.map((typed) => resolveTarget(root, tree, typed)));
  return [...targets].filter((path) => !foldersAbove(path).some((folder) => targets.has(folder)));
}

/** Whether the index or the disk has something at the target's path. */
export function targetExists(root: string, tree: Tree, target: string): boolean {
  const path = target.replace(/\/$/, "");
  return Boolean(tree.get(path) ?? readStats(join(root, path))) || tree.hasFolder(`${path}/`);
}

function resolveTarget(root: string, tree: Tree, typed: string): string {
  const isFromTop = typed.startsWith(":/");
  const absolutePath = isFromTop
    ? join(root, typed.slice(2))
    : resolveLinksToRoot(root, resolve(typed));
  if (typed === "" || !isInside(root, absolutePath))
    throw new StagegateError(
      `"${typed}" is not a path in the repository at ${root}`,
      "Give a path from the current folder, or from the top one with :/ before it, as in :/build",
    );
  const path = restoreBytes(root, tree, relative(root, absolutePath).split(sep).join("/"));
  if (path === "")
    throw new StagegateError(
      `"${typed}" is the whole repository`,
      "Name a file or a folder in it.",
    );
  const isFolder =
    readStats(join(root, path))?.isDirectory() ??
    (typed.endsWith("/") || tree.hasFolder(`${path}/`) || tree.get(path)?.mode === modes.submodule);
  return isFolder ? `${path}/` : path;
}

/**
 * Resolves symlinks until the path is inside the root. An absolute path may reach the repository
 * through a link, as through /tmp on macOS.
 */
function resolveLinksToRoot(root: string, absolutePath: string): string {
  if (isInside(root, absolutePath) || dirname(absolutePath) === absolutePath) return absolutePath;
  const entered = join(resolveLinksToRoot(root, dirname(absolutePath)), basename(absolutePath));
  return !isInside(root, entered) && existsSync(entered) ? realpathSync(entered) : entered;
}

/**
 * Node turns an argument's bytes that are not UTF-8 into U+FFFD, so this looks the real name up
 * among the files on disk and in the index.
 */
function restoreBytes(root: string, tree: Tree, path: string): string {
  if (!path.includes("\ufffd")) return path;
  let folder = "";
  for (const typed of path.split("/")) {
    const tracked = tree.children(folder).map((name) => name.replace(/\/$/, ""));
    const [name = typed, other] = unique([...listFolder(join(root, folder)), ...tracked]).filter(
      (candidate) => encodeName(candidate).toString() === typed,
    );
    if (other !== undefined)
      throw new StagegateError(
        `${path} could mean several files, whose names are not UTF-8`,
        "Rename the file, or name its folder.",
      );
    folder += `${name}/`;
  }
  return folder.slice(0, -1);
}

/** Whether `path` is the target, or lies inside it. */
export function isInTarget(path: string, target: string): boolean {
  return isAtOrBelow(path, target.replace(/\/$/, ""));
}
