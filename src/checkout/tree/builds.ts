// Saves incremental build output between runs, outside the checkout so that other commands cannot
// depend on it. It is restored only for the commands that made it, and only after plain edits to
// source files.
import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { differencesBetween } from "../../git/history.js";
import type { Difference } from "../../git/raw-diff.js";
import type { Repository } from "../../git/repository.js";
import { unlessGitFails } from "../../git/run.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import {
  diskPath,
  hasNonFolderParent,
  namesIn,
  removeTree,
  readStats,
} from "../../system/files.js";
import { checksum } from "../../system/hash.js";
import { baseName, parentFolder } from "../../text/names.js";
import type { LastRun, Layout } from "../state.js";

interface Shelf {
  treeId: string;
  paths: string[];
}

const mostShelves = 3;

/** Moves the builds of a run that passed out of the checkout. */
export function shelveBuilds(place: string, folder: string, paths: string[], last: LastRun): void {
  if (paths.length === 0) return;
  const shelf = shelfOf(place, last.commands);
  const age = (one: string): number => -statSync(one).mtimeMs;
  const others = namesIn(dirname(shelf))
    .map((name) => join(dirname(shelf), name))
    .sort((left, right) => age(left) - age(right));
  for (const old of [shelf, ...others.slice(mostShelves - 1)]) removeTree(old);
  mkdirSync(shelf, { recursive: true });
  for (const [index, path] of paths.entries())
    renameSync(diskPath(folder, path), join(shelf, String(index)));
  writeCache(join(shelf, "contents"), last.commands, {
    treeId: last.treeId,
    paths,
  } satisfies Shelf);
}

/** Moves these commands' saved build back into the checkout if it is still valid, or deletes it. */
export async function restoreBuilds(
  repository: Repository,
  { place, folder }: Layout,
  { commands, treeId }: Pick<LastRun, "commands" | "treeId">,
): Promise<void> {
  const shelf = shelfOf(place, commands);
  if (!existsSync(shelf)) return;
  const contents = readCache<Shelf>(join(shelf, "contents"), commands);
  // The list is deleted first, so that an interrupted move leaves no half build for the next run.
  rmSync(join(shelf, "contents"), { force: true });
  const isFree = (path: string): boolean =>
    !hasNonFolderParent(folder, path) && !readStats(join(folder, path));
  if (
    contents?.paths.every(isFree) &&
    hasOnlyEdits(await changesBetween(repository, contents.treeId, treeId), commands)
  ) {
    for (const [index, path] of contents.paths.entries()) {
      mkdirSync(diskPath(folder, parentFolder(path)), { recursive: true });
      renameSync(join(shelf, String(index)), diskPath(folder, path));
    }
  }
  removeTree(shelf);
}

function shelfOf(place: string, commands: string): string {
  return join(place, "builds", checksum(commands));
}

/** The differences between two trees. Undefined if git has pruned the earlier tree. */
export function changesBetween(
  repository: Repository,
  before: string,
  after: string,
): Promise<Difference[] | undefined> {
  return before === after
    ? Promise.resolve([])
    : unlessGitFails(differencesBetween(repository, before, after));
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
