// The checkout's paths, and the state that is saved between runs so that the checkout can be
// updated and need not be rebuilt.
import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { isPartialClone } from "../git/partial-clone.js";
import type { Repository } from "../git/repository.js";
import type { Tree } from "../git/tree.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { readIfPresent } from "../system/files.js";
import type { LinkStamps } from "./dependencies/links.js";
import { readInfoAttributes } from "./tree/filters.js";

/** Where the parts of one checkout are on disk. */
export interface CheckoutLayout {
  cacheFolder: string;
  /** The checkout itself. */
  folder: string;
  indexFile: string;
  /** The sparse-checkout patterns, if the checkout is limited to them. */
  cone?: string;
}

/** What the checkout was last made from. */
export interface CheckoutState {
  conversions: string;
  filters: string[];
  ignoreFiles: string;
  links: LinkStamps;
  /** The paths that are copied or rewritten from the working tree. */
  copies: string[];
  copiedAt: number;
}

/** How a run ended. An interrupted run leaves no such record. */
export interface LastRun {
  commands: string;
  treeId: string;
  hasPassed: boolean;
  endedAt: number;
  /** The run left no changed or untracked files in the checkout. */
  isTidy: boolean;
}

/** What earlier runs saved about the checkout. */
export interface SavedState {
  /** Absent when there is no checkout that can be brought up to date. */
  previous?: CheckoutState;
  last?: LastRun;
  save: (state: CheckoutState) => void;
}

export function readCheckoutLayout(repository: Repository, cacheFolder: string): CheckoutLayout {
  // Only a partial clone gets a sparse checkout. With every blob local, the whole tree costs only
  // disk space.
  const patterns = readIfPresent(join(repository.gitFolder, "info", "sparse-checkout"));
  return {
    cacheFolder,
    // Some tools take the project's name from its folder.
    folder: join(cacheFolder, "tree", basename(repository.cwd) || "root"),
    indexFile: join(cacheFolder, "index"),
    cone: patterns && isPartialClone(repository) ? patterns.toString() : undefined,
  };
}

/**
 * Reads the saved state. The last run's record is deleted, so that an interrupted run leaves none.
 */
export function loadSavedState(
  repository: Repository,
  { cacheFolder, folder, indexFile, cone }: CheckoutLayout,
  tree: Tree,
): SavedState {
  const { gitFolder, objectFormat } = repository;
  const [stateFile, lastFile] = [join(cacheFolder, "state"), join(cacheFolder, "last-run")];
  // Git does not convert an unchanged file again when its attributes or settings change.
  const attributes = fileVersions(tree, ".gitattributes") + readInfoAttributes(repository);
  const key = JSON.stringify([gitFolder, folder, objectFormat, attributes, cone]);
  const last = readCache<LastRun>(lastFile, "");
  rmSync(lastFile, { force: true });
  return {
    previous:
      existsSync(folder) && existsSync(indexFile)
        ? readCache<CheckoutState>(stateFile, key)
        : undefined,
    last,
    save: (state) => writeCache(stateFile, key, state),
  };
}

export function saveLastRun(cacheFolder: string, run: LastRun): void {
  writeCache(join(cacheFolder, "last-run"), "", run);
}

/**
 * The paths and blob ids of all files with this name, as text that changes when any of them does.
 */
export function fileVersions(tree: Tree, name: string): string {
  return tree
    .named(name)
    .map(({ path, oid }) => path + oid)
    .join();
}
