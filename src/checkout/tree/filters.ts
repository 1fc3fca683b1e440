// Handles git filters in the checkout. A filter may download content, as LFS does, or decrypt it,
// as git-crypt does, and decrypted files must not outlive the run.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { listFiles, writeFiles, type PrivateTree } from "../../git/private-tree.js";
import type { Repository } from "../../git/repository.js";
import { withVariables } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { settingValue, type Setting } from "../../git/settings.js";
import type { Tree } from "../../git/tree.js";
import { isRegularFile } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import {
  diskPath,
  hasNonFolderParent,
  readIfPresent,
  removeTree,
  readStats,
} from "../../system/files.js";
import { discardCheckout } from "../cache-folder.js";
import type { RealRepoState } from "../repository/git-folder.js";
import { lfsStorage } from "../repository/settings.js";

const maxPointerSize = 1024;

/**
 * The filters named in the snapshot's .gitattributes files or in the repository's info/attributes.
 */
export async function readFilterNames(
  { repository, objects }: Session,
  tree: Tree,
): Promise<string[]> {
  const files = tree
    .named(".gitattributes")
    .filter((entry) => isRegularFile(entry) && !entry.skipWorktree);
  const text = [...(await objects.read(files)), readInfoAttributes(repository)].join("\n");
  return unique(text.replace(/^\s*#.*/gm, "").match(/(?<=\sfilter=)\S+/g) ?? []);
}

/** The text of the repository's info/attributes file, which is never committed. */
export function readInfoAttributes({ commonFolder }: Repository): string {
  return readIfPresent(join(commonFolder, "info", "attributes"))?.toString() ?? "";
}

/** LFS files are checked out as pointers. This fills in those whose content needs no download. */
export async function fillLfsFiles(
  context: PrivateTree,
  { repository, settings }: RealRepoState,
): Promise<void> {
  if (!settings.some(({ key }) => key.startsWith("filter.lfs."))) return;
  const store = join(lfsStorage(repository, settings), "objects");
  const paths = (await listFiles(context, "--", ":(attr:filter=lfs)")).filter((path) => {
    const stats = readStats(join(context.cwd, path));
    if (!stats?.isFile() || stats.size > maxPointerSize) return false;
    const id = /^oid sha256:([0-9a-f]{64})$/m.exec(
      readFileSync(diskPath(context.cwd, path), "latin1"),
    )?.[1];
    return id !== undefined && existsSync(join(store, id.slice(0, 2), id.slice(2, 4), id));
  });
  for (const path of paths) rmSync(diskPath(context.cwd, path));
  const { GIT_LFS_SKIP_SMUDGE } = repository.env;
  await writeFiles({ ...context, ...withVariables(context, { GIT_LFS_SKIP_SMUDGE }) }, paths);
}

/**
 * Git cannot tell whether a filter decrypts, so any smudge filter but LFS or `cat` is assumed to.
 */
export function mayDecrypt(filters: string[], settings: Setting[]): boolean {
  return filters
    .filter((name) => name !== "lfs")
    .flatMap((name) => [`filter.${name}.smudge`, `filter.${name}.process`])
    .some((key) => !["", "cat"].includes(settingValue(settings, key) ?? ""));
}

/** Deletes the files that have a filter other than LFS, and returns their paths. */
export async function removeFilteredFiles(context: PrivateTree): Promise<string[]> {
  const others = ["!filter", "-filter", "filter=lfs"].map((state) => `:(exclude,attr:${state})`);
  const paths = await listFiles(context, "--", ".", ...others);
  for (const path of paths)
    if (!hasNonFolderParent(context.cwd, path)) removeTree(join(context.cwd, path));
  return paths;
}

/**
 * Deletes the whole checkout if this process ends before the returned function is called. After
 * `kill -9`, a shell that waits on a pipe does the deleting.
 */
export function removeCheckoutOnExit(cacheFolder: string): () => void {
  const discard = (): void => discardCheckout(cacheFolder);
  process.prependOnceListener("exit", discard);
  // Renaming the folder first is instant, so the deletion does not get in the way of the next run.
  const script = 'read -r _ || { mv tree "dead-$$" && chmod -R u+w "dead-$$"; rm -rf "dead-$$"; }';
  const watcher =
    process.platform === "win32"
      ? undefined
      : process.getBuiltinModule("node:child_process").spawn("/bin/sh", ["-c", script], {
          cwd: cacheFolder,
          detached: true,
          stdio: ["pipe", "ignore", "ignore"],
        });
  watcher?.on("error", () => undefined).stdin.on("error", () => undefined);
  return () => {
    process.off("exit", discard);
    watcher?.stdin.end("\n");
  };
}
