// Creates, finds and deletes the folder that each worktree has in the user's cache. It holds:
//   tree/NAME/         the checkout in which tasks run, named after the repository
//   index              the git index of that checkout
//   origin             the path of the git folder that this folder belongs to
//   state, last-run    what earlier runs saved about the checkout (state.ts)
//   locks/, waiting/   the runs that hold or wait for the lock (lock.ts)
//   builds/            saved build output (tree/saved-builds.ts)
//   packages/          copies of node_modules packages (dependencies/package-store.ts)
//   package-needs      which tasks need those copies (tasks/changes/linked-packages.ts)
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
  for (const cacheFolder of cacheFolderCandidates(repository)) {
    try {
      mkdirSync(cacheFolder, { recursive: true, mode: 0o700 });
      accessSync(cacheFolder, constants.W_OK);
      // In a shared temporary folder, someone else may have made it first.
      const owner = process.getuid?.();
      if (
        owner !== undefined &&
        [cacheFolder, dirname(cacheFolder)].some((path) => lstatSync(path).uid !== owner)
      )
        continue;
      if (readOwnerGitFolder(cacheFolder) !== repository.gitFolder)
        writeFileSync(join(cacheFolder, "origin"), repository.gitFolder);
      return realpathSync(cacheFolder);
    } catch (error) {
      if (!errorCode(error)) throw error;
    }
  }
  throw new StagegateError(
    "there is no writable folder outside the repository for the tasks' checkout",
    "Set XDG_CACHE_HOME to a writable folder, then try again.",
  );
}

/** Returns this worktree's cache folder if it exists. */
export function findCacheFolder(repository: Repository): string | undefined {
  return cacheFolderCandidates(repository).find(
    (cacheFolder) => readOwnerGitFolder(cacheFolder) === repository.gitFolder,
  );
}

/**
 * Deletes one checkout. The caller must hold the lock. The state file goes first, so that an
 * interrupted removal is harmless.
 */
export function discardCheckout(cacheFolder: string): void {
  for (const name of ["state", "index", "tree", "builds", "packages", "node_modules"])
    removeTree(join(cacheFolder, name));
}

/** Creates the folder for the second checkout, which holds a base commit. */
export function createBaseFolder(cacheFolder: string): string {
  const baseFolder = join(cacheFolder, "base");
  if (!readStats(baseFolder)?.isDirectory()) removeTree(baseFolder);
  mkdirSync(baseFolder, { recursive: true });
  return baseFolder;
}

/** Where the results of tasks are cached. */
export function resultsFolder(cacheFolder: string): string {
  return join(cacheFolder, "results");
}

export function packageCopiesFolder(cacheFolder: string): string {
  return join(cacheFolder, "packages");
}

export function packageNeedsFile(cacheFolder: string): string {
  return join(cacheFolder, "package-needs");
}

/** Deletes both checkouts and the cached task results. The caller must hold the lock. */
export function discardCheckoutsAndResults(cacheFolder: string): void {
  removeTree(resultsFolder(cacheFolder));
  removeTree(packageNeedsFile(cacheFolder));
  discardCheckout(cacheFolder);
  discardCheckout(createBaseFolder(cacheFolder));
}

/** Deletes this worktree's whole cache folder, unless a run is using it. */
export function removeCacheFolder(repository: Repository): void {
  const cacheFolder = findCacheFolder(repository);
  if (cacheFolder) removeUnlessBusy(cacheFolder);
}

/** Deletes the cache folders next to this one whose repository does not exist any more. */
export function removeOrphanedCacheFolders(cacheFolder: string): void {
  for (const name of readdirSync(dirname(cacheFolder))) {
    const other = join(dirname(cacheFolder), name);
    const origin = readOwnerGitFolder(other);
    if (origin && !existsSync(origin)) removeUnlessBusy(other);
  }
}

function removeUnlessBusy(cacheFolder: string): void {
  try {
    const heldLock = tryLock(cacheFolder);
    if (!heldLock) return;
    // The `origin` file goes last, so that the next run finishes an interrupted removal.
    discardCheckoutsAndResults(cacheFolder);
    heldLock.release();
    rmSync(cacheFolder, { recursive: true, force: true });
  } catch {
    // A folder that cannot be removed only costs disk space.
  }
}

/** The git folder that a cache folder belongs to. */
function readOwnerGitFolder(cacheFolder: string): string | undefined {
  try {
    return readIfPresent(join(cacheFolder, "origin"))?.toString();
  } catch {
    return undefined;
  }
}

function cacheFolderCandidates({ cwd, gitFolder }: Repository): string[] {
  const name = `${basename(cwd)
    .replace(/[^\w.-]/g, "_")
    .slice(0, 40)}-${checksum(gitFolder)}`;
  const cache = userCacheFolder();
  return [
    ...(cache ? [join(cache, "stagegate", "checkouts", name)] : []),
    join(tmpdir(), `stagegate-checkouts-${process.getuid?.() ?? "user"}`, name),
    // The cache can be inside the working tree, as in a dotfiles repository. Tools in a checkout
    // there would find the working tree's settings and dependencies.
  ].filter((cacheFolder) => !isInside(cwd, cacheFolder));
}

function userCacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: local, HOME: home } = process.env;
  if (chosen && isAbsolute(chosen)) return chosen;
  if (process.platform === "win32") return local ?? join(homedir(), "AppData", "Local");
  if (!home || !isAbsolute(home)) return undefined;
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache");
}
