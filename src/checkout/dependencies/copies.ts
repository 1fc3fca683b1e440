// Keeps the checkout's copied dependencies equal to their sources in the working tree. Only what
// differs is copied before a run, and a tracked file is never overwritten.
import {
  constants,
  copyFileSync,
  existsSync,
  mkdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  utimesSync,
  type Stats,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { isTrackedFile } from "../../snapshot/types.js";
import { hasNonFolderParent, listFolder, removeTree, readStats } from "../../system/files.js";
import { encodeName } from "../../text/paths.js";
import { toCheckoutPath, makeLink, type LinkContext } from "./links.js";

interface CopyContext extends LinkContext {
  /**
   * When the copies were last updated. A copy that changed after this time was changed by a task.
   */
  copiedAt: number;
}

export function updateCopies(context: CopyContext): void {
  const { checkout, copied } = context;
  for (const { path, source, siblings } of copied) {
    if (hasNonFolderParent(checkout, path)) continue;
    mkdirSync(dirname(join(checkout, path)), { recursive: true });
    updateCopy(context, path, realpathSync(source));
    const inner = join(checkout, path, "node_modules");
    if (siblings && !existsSync(inner)) makeLink(siblings, inner, true);
  }
}

/** Removes earlier copies of paths that are not to be copied in this run. */
export function removeCopies(context: LinkContext, paths: string[]): void {
  for (const path of paths)
    if (!hasNonFolderParent(context.checkout, path)) removeCopy(context, path);
}

function updateCopy(context: CopyContext, path: string, source: string): void {
  const { checkout, tree } = context;
  if (isTrackedFile(tree, path)) return;
  const target = join(checkout, path);
  const [from, to] = [readStats(source), readStats(target)];
  if (from?.isDirectory()) {
    if (!to?.isDirectory()) {
      removeTree(target);
      mkdirSync(encodeName(target));
    }
    const names = new Set(listFolder(source).filter((name) => name !== ".git"));
    for (const name of to ? listFolder(target) : [])
      if (!names.has(name)) removeCopy(context, `${path}/${name}`);
    for (const name of names) updateCopy(context, `${path}/${name}`, join(source, name));
  } else if (tree.hasFolder(`${path}/`) || !(from?.isFile() || from?.isSymbolicLink()))
    removeCopy(context, path);
  else if (from.isSymbolicLink()) copyLink(context, source, target);
  else if (!to || !isCurrent(from, to, context.copiedAt)) {
    if (to) removeTree(target);
    copyFileSync(encodeName(source), encodeName(target), constants.COPYFILE_FICLONE);
    utimesSync(encodeName(target), from.atimeMs / 1000, from.mtimeMs / 1000);
  }
}

/** Compares ctime too, because tools can set a file's mtime back but not its ctime. */
function isCurrent(from: Stats, to: Stats, copiedAt: number): boolean {
  return (
    from.mode === to.mode &&
    from.size === to.size &&
    Math.abs(from.mtimeMs - to.mtimeMs) < 1 &&
    from.ctimeMs < to.ctimeMs &&
    to.ctimeMs <= copiedAt
  );
}

function copyLink(context: CopyContext, source: string, target: string): void {
  const linkTarget = resolve(dirname(source), readlinkSync(source));
  const wanted = toCheckoutPath(context, linkTarget) ?? linkTarget;
  if (readStats(target)?.isSymbolicLink() && readlinkSync(target) === wanted) return;
  removeTree(target);
  makeLink(wanted, target, existsSync(source) && statSync(source).isDirectory());
}

function removeCopy(context: LinkContext, path: string): void {
  const { checkout, tree } = context;
  if (isTrackedFile(tree, path)) return;
  if (!tree.hasFolder(`${path}/`) && !tree.get(path)) return removeTree(join(checkout, path));
  for (const name of listFolder(join(checkout, path))) removeCopy(context, `${path}/${name}`);
}
