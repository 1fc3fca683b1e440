import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../git/repository.js";
import type { Tree } from "../git/tree.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { removeTree } from "../system/files.js";
import type { Files } from "./files.js";
import type { LinkStamps } from "./links.js";

/** What the last run made the checkout from. */
export interface State {
  conversions: string;
  ignoreFiles: string;
  links: LinkStamps;
}

export interface Memory {
  /** Absent when there is no checkout that can be brought up to date. */
  earlier?: State;
  /** The last run ended, and saw no stray file. */
  wasTidy: boolean;
  save: (state: State) => void;
}

export function recall(repository: Repository, place: string, files: Files, tree: Tree): Memory {
  const { gitFolder, objectFormat } = repository;
  const stateFile = join(place, "state");
  // Git does not convert an unchanged file again when its attributes or settings change.
  const key = JSON.stringify([
    gitFolder,
    files.folder,
    objectFormat,
    versionsOf(tree, ".gitattributes"),
  ]);
  const isThere = existsSync(files.folder) && existsSync(files.indexFile);
  const wasTidy = existsSync(join(place, "tidy"));
  rmSync(join(place, "tidy"), { force: true });
  return {
    earlier: isThere ? readCache<State>(stateFile, key) : undefined,
    wasTidy,
    save: (state) => writeCache(stateFile, key, state),
  };
}

export function markTidy(place: string): void {
  writeFileSync(join(place, "tidy"), "");
}

export function discardCheckout(place: string): void {
  for (const name of ["state", "index", "tree"]) removeTree(join(place, name));
}

export function versionsOf(tree: Tree, name: string): string {
  return tree
    .named(name)
    .map(({ path, oid }) => path + oid)
    .join();
}
