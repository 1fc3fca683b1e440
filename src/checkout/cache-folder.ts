// Creates, finds and deletes the folder that each worktree has in the user's cache. It holds:
//   tree/NAME/         the checkout in which tasks run, named after the repository
//   index              the git index of that checkout
//   origin             the path of the git folder that this folder belongs to
//   state, last-run    what earlier runs saved about the checkout (state.ts)
//   locks/, waiting/   the runs that hold or wait for the lock (lock.ts)
//   builds/            saved build output (tree/builds.ts)
//   base/              a second checkout, for a base commit
//   results/           cached task results (tasks/cache/store.ts)
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import type { Repository } from "../git/repository.js";
import { errorCode, StagegateError } from "../system/errors.js";
import { isInside, readIfPresent, removeTree, readStats } from "../system/files.js";
import { checksum } from "../system/hash.js";
import { tryLock } from "./lock.js";

/** Returns this worktree's cache folder, and creates it if it does not exist. */
export function createCacheFolder(repository: Repository): string {
  for (const place of cacheFolderCandidates(repository)) {
    try {
      mkdirSync(place, { recursive: true, mode: 0o700 });
      accessSync(place, constants.W_OK);
      // In a shared temporary folder, someone else may have made it first.
      const owner = process.getuid?.();
      if (
        owner !== undefined &&
        [place, dirname(place)].some((path) => lstatSync(path).uid !== owner)
      )
        continue;
      if (originOf(place) !== repository.gitFolder)
        writeFileSync(join(place, "origin"), repository.gitFolder);
      return realpathSync(place);
    } catch (error) {
      if (!errorCode(error)) throw error;
    }
  }
  throw new StagegateError(
    "there is no writable folder outside the repository for the tasks' checkout",
    "Set XDG_CACHE_HOME to one, then try again.",
  );
}

/** Returns this worktree's cache folder if it exists. */
export function findCacheFolder(repository: Repository): string | undefined {
  return cacheFolderCandidates(repository).find(
    (place) => originOf(place) === repository.gitFolder,
  );
}

/**
 * Deletes one checkout. The caller must hold the lock. The state file goes first, so that an
 * interrupted removal is harmless.
 */
export function discardCheckout(place: string): void {
  for (const name of ["state", "index", "tree", "builds", "node_modules"])
    removeTree(join(place, name));
}

/** Creates the folder for the second checkout, which holds a base commit. */
export function createBaseFolder(place: string): string {
  const second = join(place, "base");
  if (!readStats(second)?.isDirectory()) removeTree(second);
  mkdirSync(second, { recursive: true });
  return second;
}

/** Where the results of tasks are cached. */
export function resultsFolder(place: string): string {
  return join(place, "results");
}

/** Deletes both checkouts and the cached task results. The caller must hold the lock. */
export function discardAll(place: string): void {
  removeTree(resultsFolder(place));
  discardCheckout(place);
  discardCheckout(createBaseFolder(place));
}

/** Deletes this worktree's whole cache folder, unless a run is using it. */
export function removeCheckout(repository: Repository): void {
  const place = findCacheFolder(repository);
  if (place) removeUnlessBusy(place);
}

/** Deletes the cache folders next to this one whose repository does not exist any more. */
export function sweep(place: string): void {
  for (const name of readdirSync(dirname(place))) {
    const other = join(dirname(place), name);
    const origin = originOf(other);
    if (origin && !existsSync(origin)) removeUnlessBusy(other);
  }
}

function removeUnlessBusy(place: string): void {
  try {
    const held = tryLock(place);
    if (!held) return;
    // The `origin` file goes last, so that the next run finishes an interrupted removal.
    discardAll(place);
    held.release();
    rmSync(place, { recursive: true, force: true });
  } catch {
    // A folder that cannot be removed only costs disk space.
  }
}

/** The git folder that a cache folder belongs to. */
function originOf(place: string): string | undefined {
  try {
    return readIfPresent(join(place, "origin"))?.toString();
  } catch {
    return undefined;
  }
}

function cacheFolderCandidates({ cwd, gitFolder }: Repository): string[] {
  const name = `${basename(cwd)
    .replace(/[^\w.-]/g, "_")
    .slice(0, 40)}-${checksum(gitFolder)}`;
  const cache = cacheFolder();
  return [
    ...(cache ? [join(cache, "stagegate", "checkouts", name)] : []),
    join(tmpdir(), `stagegate-checkouts-${process.getuid?.() ?? "user"}`, name),
    // The cache can be inside the working tree, as in a dotfiles repository. Tools in a checkout
    // there would find the working tree's settings and dependencies.
  ].filter((place) => !isInside(cwd, place));
}

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: local, HOME: home } = process.env;
  if (chosen && isAbsolute(chosen)) return chosen;
  if (process.platform === "win32") return local ?? join(homedir(), "AppData", "Local");
  if (!home || !isAbsolute(home)) return undefined;
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache");
}
