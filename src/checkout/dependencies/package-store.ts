// Stores the copies of packages (package-copies.ts) outside the checkout between the runs that need
// them. Every run thus starts with links, which cannot be out of date and cost no comparison.
import { renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { readCache, writeCache } from "../../system/cache-file.js";
import { hasNonFolderParent, readStats } from "../../system/files.js";
import { sha256OfParts } from "../../system/hash.js";
import { packageCopiesFolder } from "../cache-folder.js";
import type { CheckoutLayout } from "../state.js";

const inUseFile = (cacheFolder: string): string => join(packageCopiesFolder(cacheFolder), "in-use");

/** The name in the store of the package at this path of the checkout. */
export function storedName(path: string): string {
  return sha256OfParts([path]).slice(0, 16);
}

export function saveCopiesInUse(cacheFolder: string, paths: string[]): void {
  writeCache(inUseFile(cacheFolder), "", paths);
}

/** Moves the copies that the last run has used out of the checkout. */
export function storePackageCopies({ cacheFolder, folder }: CheckoutLayout): void {
  const paths = readCache<string[]>(inUseFile(cacheFolder), "");
  if (!paths) return;
  rmSync(inUseFile(cacheFolder));
  for (const path of paths) {
    const [copy, stored] = [
      join(folder, path),
      join(packageCopiesFolder(cacheFolder), storedName(path)),
    ];
    // If a parent folder is a link, this would move the user's own files.
    if (!hasNonFolderParent(folder, path) && readStats(copy)?.isDirectory() && !readStats(stored))
      renameSync(copy, stored);
  }
}
