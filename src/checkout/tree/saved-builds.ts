// Saves incremental build output between runs, outside the checkout so that other commands cannot
// depend on it. It is restored only for the commands that made it, and only after plain edits to
// source files.
import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { listTreeDifferences } from "../../git/history.js";
import type { Difference } from "../../git/raw-diff.js";
import type { Repository } from "../../git/repository.js";
import { unlessGitFails } from "../../git/run.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import {
  diskPath,
  hasNonFolderParent,
  listFolder,
  removeTree,
  readStats,
} from "../../system/files.js";
import { checksum } from "../../system/hash.js";
import { baseName, parentFolder } from "../../text/paths.js";
import type { LastRun, CheckoutLayout } from "../state.js";

interface SavedBuild {
  treeId: string;
  paths: string[];
}

const maxSavedBuilds = 3;

/** Moves the builds of a run that passed out of the checkout. */
export function saveBuilds(
  cacheFolder: string,
  folder: string,
  paths: string[],
  last: LastRun,
): void {
  if (paths.length === 0) return;
  const savedFolder = savedBuildFolder(cacheFolder, last.commands);
  const age = (path: string): number => -statSync(path).mtimeMs;
  const others = listFolder(dirname(savedFolder))
    .map((name) => join(dirname(savedFolder), name))
    .sort((left, right) => age(left) - age(right));
  for (const old of [savedFolder, ...others.slice(maxSavedBuilds - 1)]) removeTree(old);
  mkdirSync(savedFolder, { recursive: true });
  for (const [index, path] of paths.entries())
    renameSync(diskPath(folder, path), join(savedFolder, String(index)));
  writeCache(join(savedFolder, "contents"), last.commands, {
    treeId: last.treeId,
    paths,
  } satisfies SavedBuild);
}

/** Moves these commands' saved build back into the checkout if it is still valid, or deletes it. */
export async function restoreBuilds(
  repository: Repository,
  { cacheFolder, folder }: CheckoutLayout,
  { commands, treeId }: Pick<LastRun, "commands" | "treeId">,
): Promise<void> {
  const savedFolder = savedBuildFolder(cacheFolder, commands);
  if (!existsSync(savedFolder)) return;
  const contents = readCache<SavedBuild>(join(savedFolder, "contents"), commands);
  // The list is deleted first, so that an interrupted move leaves no half build for the next run.
  rmSync(join(savedFolder, "contents"), { force: true });
  const isFree = (path: string): boolean =>
    !hasNonFolderParent(folder, path) && !readStats(join(folder, path));
  if (
    contents?.paths.every(isFree) &&
    hasOnlyEdits(await tryDiffTrees(repository, contents.treeId, treeId), commands)
  ) {
    for (const [index, path] of contents.paths.entries()) {
      mkdirSync(diskPath(folder, parentFolder(path)), { recursive: true });
      renameSync(join(savedFolder, String(index)), diskPath(folder, path));
    }
  }
  removeTree(savedFolder);
}

function savedBuildFolder(cacheFolder: string, commands: string): string {
  return join(cacheFolder, "builds", checksum(commands));
}

/** The differences between two trees. Undefined if git has pruned the earlier tree. */
export function tryDiffTrees(
  repository: Repository,
  before: string,
  after: string,
): Promise<Difference[] | undefined> {
  return before === after
    ? Promise.resolve([])
    : unlessGitFails(listTreeDifferences(repository, before, after));
}

export function isSourceFile(path: string): boolean {
  return /\.([cm]?[jt]sx?|vue|svelte|css|scss|html|md|py|rs|go|c|cc|cpp|cxx|h|hpp|java|kt|scala|cs|fs|swift|exs?|hs|mli?|rb|php)$/.test(
    path,
  );
}

/**
 * Whether every change edits an existing source file. Any other change, such as to a config or a
 * build script, may alter which files the build consists of.
 */
function hasOnlyEdits(differences: Difference[] | undefined, commands: string): boolean {
  const isScript = (path: string): boolean =>
    commands.includes(baseName(path)) ||
    /(^|\/)((scripts?|tools)\/|(build|setup|gulpfile|Gruntfile)\.)|(\.config|\.\w+rc)\.\w+$/.test(
      path,
    );
  return (
    differences?.every(
      ({ path, mode, bases }) => bases[0]?.mode === mode && isSourceFile(path) && !isScript(path),
    ) ?? false
  );
}
