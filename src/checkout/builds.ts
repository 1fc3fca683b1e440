// An incremental build is worth keeping, but only the commands that made it may see it again, and
// only after plain edits. Between their runs it lies on a shelf, so that others cannot lean on it.
import { existsSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { differencesBetween } from "../git/history.js";
import { survey } from "../git/private-tree.js";
import type { Repository } from "../git/repository.js";
import { unlessGitFails } from "../git/run.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { diskPath, leavesTheWay, namesIn, removeTree, statsOf } from "../system/files.js";
import { checksum } from "../text/checksum.js";
import { folderOf } from "../text/names.js";
import type { Files } from "./files.js";
import { findBuilds, removeAllButCaches, withoutSupplied } from "./leftovers.js";
import type { LastRun, Layout } from "./state.js";
import { suppliedPaths, type Supplies } from "./supplies.js";

interface Shelf {
  treeId: string;
  paths: string[];
}

const mostShelves = 3;
// Any other file, such as a config or a script, may change what the build consists of.
const sourceFile =
  /\.([cm]?[jt]sx?|vue|svelte|css|scss|html|md|py|rs|go|c|cc|cpp|cxx|h|hpp|java|kt|scala|cs|fs|swift|exs?|hs|mli?|rb|php)(?<!(\.config|\.\w+rc)\.\w+)$/;

/** Without `last`, no build is kept. */
export async function clearLeftovers(
  { place, folder }: Layout,
  { files, supplies }: { files: Files; supplies: Supplies },
  last?: LastRun,
): Promise<void> {
  const supplied = suppliedPaths(supplies);
  const paths = withoutSupplied((await survey(files.context)).others, supplied);
  const leftovers = { folder, paths, supplied };
  if (last?.hasPassed) shelveBuilds(place, folder, findBuilds(leftovers), last);
  removeAllButCaches(leftovers);
}

/** Moves the builds of a run that passed out of the checkout. */
function shelveBuilds(place: string, folder: string, paths: string[], last: LastRun): void {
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

export async function restoreBuilds(
  repository: Repository,
  { place, folder }: Layout,
  { commands, treeId }: Pick<LastRun, "commands" | "treeId">,
): Promise<void> {
  const shelf = shelfOf(place, commands);
  if (!existsSync(shelf)) return;
  const contents = readCache<Shelf>(join(shelf, "contents"), commands);
  // A move that is cut short must not leave half a build to be found.
  rmSync(join(shelf, "contents"), { force: true });
  const isFree = (path: string): boolean =>
    !leavesTheWay(folder, path) && !statsOf(join(folder, path));
  if (contents?.paths.every(isFree) && (await hasOnlyEdits(repository, contents.treeId, treeId))) {
    for (const [index, path] of contents.paths.entries()) {
      mkdirSync(diskPath(folder, folderOf(path)), { recursive: true });
      renameSync(join(shelf, String(index)), diskPath(folder, path));
    }
  }
  removeTree(shelf);
}

function shelfOf(place: string, commands: string): string {
  return join(place, "builds", checksum(commands));
}

async function hasOnlyEdits(
  repository: Repository,
  before: string,
  after: string,
): Promise<boolean> {
  // Git may have pruned the earlier tree.
  const differences = await unlessGitFails(differencesBetween(repository, before, after));
  return (
    differences?.every(
      ({ path, mode, bases }) => bases[0]?.mode === mode && sourceFile.test(path),
    ) ?? false
  );
}
