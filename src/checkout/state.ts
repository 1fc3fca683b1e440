import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { isPartialClone } from "../git/partial-clone.js";
import type { Repository } from "../git/repository.js";
import type { Tree } from "../git/tree.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { readIfPresent } from "../system/files.js";
import type { LinkStamps } from "./dependencies/links.js";
import { personalAttributes } from "./tree/filters.js";

export interface Layout {
  place: string;
  /** The checkout itself. */
  folder: string;
  indexFile: string;
  /** The patterns of the sparse cone, if the checkout keeps to it. */
  cone?: string;
}

/** What the checkout was last made from. */
export interface State {
  conversions: string;
  filters: string[];
  ignoreFiles: string;
  links: LinkStamps;
  /** What is copied or rewritten from the working tree. */
  copies: string[];
  copiedAt: number;
}

/** How a run ended. One that was cut short leaves no such record. */
export interface LastRun {
  commands: string;
  treeId: string;
  hasPassed: boolean;
  /** It left nothing behind. */
  isTidy: boolean;
}

export interface Memory {
  /** Absent when there is no checkout that can be brought up to date. */
  previous?: State;
  last?: LastRun;
  save: (state: State) => void;
}

export function layoutOf(repository: Repository, place: string): Layout {
  // Where all the content is at hand, the whole tree costs nothing but space.
  const patterns = readIfPresent(join(repository.gitFolder, "info", "sparse-checkout"));
  return {
    place,
    // Some tools take the project's name from its folder.
    folder: join(place, "tree", basename(repository.cwd) || "root"),
    indexFile: join(place, "index"),
    cone: patterns && isPartialClone(repository) ? patterns.toString() : undefined,
  };
}

export function recall(
  repository: Repository,
  { place, folder, indexFile, cone }: Layout,
  tree: Tree,
): Memory {
  const { gitFolder, objectFormat } = repository;
  const [stateFile, lastFile] = [join(place, "state"), join(place, "last-run")];
  // Git does not convert an unchanged file again when its attributes or settings change.
  const attributes = versionsOf(tree, ".gitattributes") + personalAttributes(repository);
  const key = JSON.stringify([gitFolder, folder, objectFormat, attributes, cone]);
  const last = readCache<LastRun>(lastFile, "");
  rmSync(lastFile, { force: true });
  return {
    previous:
      existsSync(folder) && existsSync(indexFile) ? readCache<State>(stateFile, key) : undefined,
    last,
    save: (state) => writeCache(stateFile, key, state),
  };
}

export function saveLastRun(place: string, run: LastRun): void {
  writeCache(join(place, "last-run"), "", run);
}

export function versionsOf(tree: Tree, name: string): string {
  return tree
    .named(name)
    .map(({ path, oid }) => path + oid)
    .join();
}
