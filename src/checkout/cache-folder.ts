// Each worktree's checkout has a folder of its own in the user's cache:
//   origin   the git folder that it belongs to      locks/   see lock.ts
//   waiting/ see lock.ts
//   index    what git wrote to tree/                state, last-run    see state.ts
//   builds/  see builds.ts
//   base/    a second checkout, for a base commit   results/ see tasks/memory/store.ts
//   tree/<the repository's name>/                   the checkout itself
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

/** Makes the folder if need be. */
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

export function findCacheFolder(repository: Repository): string | undefined {
  return cacheFolderCandidates(repository).find(
    (place) => originOf(place) === repository.gitFolder,
  );
}

/** The lock must be held. Removing the state first makes a removal that is cut short harmless. */
export function discardCheckout(place: string): void {
  for (const name of ["state", "index", "tree", "builds", "node_modules"])
    removeTree(join(place, name));
}

export function createBaseFolder(place: string): string {
  const second = join(place, "base");
  if (!readStats(second)?.isDirectory()) removeTree(second);
  mkdirSync(second, { recursive: true });
  return second;
}

export function resultsFolder(place: string): string {
  return join(place, "results");
}

/** Both checkouts, and what is remembered. The lock must be held. */
export function discardAll(place: string): void {
  removeTree(resultsFolder(place));
  discardCheckout(place);
  discardCheckout(createBaseFolder(place));
}

export function removeCheckout(repository: Repository): void {
  const place = findCacheFolder(repository);
  if (place) removeUnlessBusy(place);
}

/** Clears away the neighbouring checkouts whose repository is gone. */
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
    // The origin goes last, so that a removal that is cut short is finished by the next one.
    discardAll(place);
    held.release();
    rmSync(place, { recursive: true, force: true });
  } catch {
    // It only costs space.
  }
}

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
    // Inside the working tree, as with dotfiles, tools would find its settings and dependencies.
  ].filter((place) => !isInside(cwd, place));
}

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: local, HOME: home } = process.env;
  if (chosen && isAbsolute(chosen)) return chosen;
  if (process.platform === "win32") return local ?? join(homedir(), "AppData", "Local");
  if (!home || !isAbsolute(home)) return undefined;
  return join(home, process.platform === "darwin" ? "Library/Caches" : ".cache");
}
