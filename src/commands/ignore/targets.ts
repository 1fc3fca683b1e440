// Turns the arguments of `stagegate ignore` into repository paths, and rejects paths that cannot be
// ignored.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { quote } from "../../shell/quote.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { isInside, hasNonFolderParent, listFolder, readStats } from "../../system/files.js";
import { encodeName, foldersAbove } from "../../text/paths.js";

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
  requireIgnorable(root, tree, path);
  if (!isFromTop && /[*?]/.test(path) && !targetExists(root, tree, path))
    throw new StagegateError(
      `there is no file named ${typed}`,
      `To add it as a pattern: stagegate ignore --rule ${quote(typed)}`,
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
        "Rename the file, ignore its folder, or give a pattern with --rule.",
      );
    folder += `${name}/`;
  }
  return folder.slice(0, -1);
}

function requireIgnorable(root: string, tree: Tree, path: string): void {
  if (path === "")
    throw new StagegateError(
      "that would ignore the whole repository",
      "Name a file or a folder in it, as in: stagegate ignore build",
    );
  if (/(^|\/)\.git(\/|$)|(^|\/)\.gitignore$/.test(path))
    throw new StagegateError(
      `${path} is git's own, and is not to be ignored`,
      "Rules that are only for you go in .git/info/exclude.",
    );
  const submodule = foldersAbove(path).find(
    (folder) => tree.get(folder.slice(0, -1))?.mode === modes.submodule,
  );
  if (submodule)
    throw new StagegateError(
      `${path} is in the submodule ${submodule}, where this repository's rules do not apply`,
      "Change to that folder, and run the command there.",
    );
  if (hasNonFolderParent(root, path))
    throw new StagegateError(
      `${path} lies behind a symbolic link or a file, where git does not look`,
      "Name the link itself, or the file's real path.",
    );
}
