// Links dependencies into the checkout as mirrors: real folders full of links, never a single link.
// A package manager that empties the folder, as pnpm does when it is out of date, then removes only
// links and leaves the user's packages alone.
import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  symlinkSync,
  type Dirent,
} from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { isTrackedFile, modes, type Tree } from "../../snapshot/types.js";
import {
  isInside,
  hasNonFolderParent,
  listFolder,
  removeTree,
  readStamp,
} from "../../system/files.js";
import { baseName, isAtOrBelow } from "../../text/paths.js";
import type { Dependencies, Dependency } from "./types.js";

/**
 * For each linked path, the `readStamp` values of its source and mirror folders, and of the files that are copied, when last mirrored.
 */
export type LinkStamps = Record<string, Record<string, string>>;

/** The working tree (`root`), the checkout's folder, the snapshot and its dependencies. */
export interface LinkContext extends Pick<Dependencies, "linked" | "copied"> {
  root: string;
  checkout: string;
  tree: Tree;
}

// These caches were built from the working tree's files, so the checkout keeps its own.
const caches = /(^|\/)node_modules\/\.(cache|tmp|vite|vite-temp|vitest)$/;
// These folders hold packages or their programs, so their entries are linked one by one.
const packageContainers = /(^|\/)node_modules\/(@[^/]+|\.bin|\.pnpm|\.pnpm\/node_modules)$/;
// These files are copied, because package managers rewrite their state files in place, and shims
// find packages relative to their own path.
const copiedFiles = /(^|\/)node_modules\/(\.bin\/|\.pnpm\/)?[^/]+$/;

/**
 * Rebuilds the mirrors that are out of date and removes the unwanted ones. Returns the new stamps.
 */
export function updateMirrors(context: LinkContext, previous: LinkStamps): LinkStamps {
  const { checkout, tree, linked } = context;
  // Git leaves a submodule's folder alone, whatever a task has put in it.
  for (const path of [
    ...Object.keys(previous),
    ...tree.withMode(modes.submodule).map((entry) => entry.path),
  ]) {
    if (
      !linked.some((dependency) => isAtOrBelow(dependency.path, path)) &&
      !isTrackedFile(tree, path)
    )
      clearMirror(context, path);
  }
  return Object.fromEntries(
    linked
      .filter(({ path }) => !hasNonFolderParent(checkout, path))
      .map(({ path, source: given }) => {
        const stamps = previous[path];
        if (
          stamps?.[given] &&
          Object.entries(stamps).every(([folder, stamp]) => readStamp(folder) === stamp)
        )
          return [path, stamps];
        const source = realpathSync(given);
        const fresh = { [given]: readStamp(given) };
        clearMirror(context, path);
        mkdirSync(dirname(join(checkout, path)), { recursive: true });
        if (statSync(source).isDirectory()) mirrorFolder(context, path, source, fresh);
        else makeLink(source, join(checkout, path), false);
        return [path, { ...fresh, [join(checkout, path)]: readStamp(join(checkout, path)) }];
      }),
  );
}

/**
 * Maps a path in the working tree to the same path in the checkout. Undefined for a path outside
 * the working tree or inside a linked dependency.
 */
export function toCheckoutPath(
  { root, checkout, linked, copied }: Omit<LinkContext, "tree">,
  target: string,
): string | undefined {
  if (!isInside(root, target)) return undefined;
  const path = relative(root, target).replaceAll("\\", "/");
  const isIn = (dependencies: Dependency[]): boolean =>
    dependencies.some((dependency) => isAtOrBelow(path, dependency.path));
  const isDependency = isIn(linked) && !isIn(copied);
  return isDependency ? undefined : join(checkout, path);
}

function mirrorFolder(
  context: LinkContext,
  folder: string,
  source: string,
  stamps: Record<string, string>,
): void {
  const target = join(context.checkout, folder);
  stamps[source] = readStamp(source);
  mkdirSync(target, { recursive: true });
  for (const entry of readdirSync(source, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    const from = join(source, entry.name);
    if (
      entry.name === ".git" ||
      caches.test(path) ||
      isTrackedFile(context.tree, path) ||
      isCopied(context, path)
    )
      continue;
    // A folder that holds a copy cannot be a link: the copy would overwrite its own source.
    if (
      holdsCopy(context, path) ||
      (entry.isDirectory() && (packageContainers.test(path) || context.tree.hasFolder(`${path}/`)))
    )
      mirrorFolder(context, path, from, stamps);
    else if (!context.tree.hasFolder(`${path}/`)) mirrorEntry(context, path, from, entry, stamps);
  }
  stamps[target] = readStamp(target);
}

function mirrorEntry(
  context: LinkContext,
  path: string,
  source: string,
  entry: Dirent,
  stamps: Record<string, string>,
): void {
  const target = join(context.checkout, path);
  // Editing a file in place does not change its folder's stamp. Windows gets a copy of every file.
  const isCopy = entry.isFile() && (copiedFiles.test(path) || process.platform === "win32");
  if (isCopy) {
    stamps[source] = readStamp(source);
    copyFileSync(source, target);
    stamps[target] = readStamp(target);
    return;
  }
  if (!entry.isSymbolicLink()) return makeLink(source, target, entry.isDirectory());
  const linkTarget = existsSync(source)
    ? realpathSync(source)
    : resolve(dirname(source), readlinkSync(source));
  const isFolder = existsSync(linkTarget) && statSync(linkTarget).isDirectory();
  makeLink(toCheckoutPath(context, linkTarget) ?? linkTarget, target, isFolder);
}

/** Creates a link at `path`. On Windows, a folder gets a junction and a file is copied. */
export function makeLink(source: string, path: string, isFolder: boolean): void {
  // Windows lets anyone make a junction, but a link to a file needs a privilege.
  if (process.platform !== "win32" || isFolder) symlinkSync(source, path, "junction");
  else if (existsSync(source)) copyFileSync(source, path);
}

/** Empties a mirror, except for tracked files, copies and the checkout's own caches. */
function clearMirror(context: LinkContext, path: string): void {
  // If a parent folder is a link, deleting here would delete the user's own files.
  if (hasNonFolderParent(context.checkout, path)) return;
  const target = join(context.checkout, path);
  const keepsFolder =
    context.tree.hasFolder(`${path}/`) ||
    baseName(path) === "node_modules" ||
    context.tree.get(path) ||
    holdsCopy(context, path);
  if (!keepsFolder || !lstatSync(target, { throwIfNoEntry: false })?.isDirectory())
    return removeTree(target);
  for (const name of readdirSync(target)) {
    const inner = `${path}/${name}`;
    if (!caches.test(inner) && !isCopied(context, inner) && !isTrackedFile(context.tree, inner))
      clearMirror(context, inner);
  }
}

function isCopied({ copied }: LinkContext, path: string): boolean {
  return copied.some((dependency) => dependency.path === path);
}

function holdsCopy({ copied }: LinkContext, folder: string): boolean {
  return copied.some(({ path }) => path.startsWith(`${folder}/`));
}

/** Deletes the tool caches, such as `.cache`, from one of the checkout's node_modules folders. */
export function removeModuleCaches(checkout: string, mirror: string): void {
  for (const name of listFolder(join(checkout, mirror)))
    if (caches.test(`${mirror}/${name}`) && !hasNonFolderParent(checkout, `${mirror}/${name}`))
      removeTree(join(checkout, mirror, name));
}
