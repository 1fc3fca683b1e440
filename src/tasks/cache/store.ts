// Stores cached task results on disk. Each key has one file, which is replaced atomically, so
// concurrent runs need no lock.
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { createCacheFolder, resultsFolder } from "../../checkout/cache-folder.js";
import type { Difference } from "../../git/raw-diff.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import { errorCode } from "../../system/errors.js";
import { listFolder, removeTree, readStats } from "../../system/files.js";
import type { RunContext } from "../context.js";
import type { Execution } from "../types.js";

/** The cached result of one task. Its fixes are stored as blobs in the repository. */
export interface CacheEntry {
  run: Execution;
  changes: Difference[];
  staged: Difference[];
  notices: string[];
  /** The run may have left files in the checkout that a later task needs. */
  hasBuilt: boolean;
  /** Set if the task called git. The result holds only while git would give the same answers. */
  gitState?: string;
}

/** Returns the folder of the cached results, and creates stagegate's cache folder if needed. */
export function createResultsFolder({ session }: RunContext): string {
  return resultsFolder(createCacheFolder(session.repository));
}

export const maxEntries = 500;
export const maxBytes = 32 * 1024 * 1024;

export function readEntry<Value = CacheEntry>(folder: string, key: string): Value | undefined {
  const file = join(folder, key);
  const entry = readCache<Value>(file, key);
  if (entry) ignoreFileErrors(() => utimesSync(file, new Date(), new Date()));
  return entry;
}

export function writeEntry<Value = CacheEntry>(folder: string, key: string, entry: Value): void {
  ignoreFileErrors(() => {
    const file = join(folder, key);
    if (readStats(folder)?.isFile()) removeTree(folder);
    if (readStats(file)?.isDirectory()) removeTree(file);
    writeCache(file, key, entry);
    prune(folder);
  });
}

export function removeEntry(folder: string, key: string): void {
  ignoreFileErrors(() => removeTree(join(folder, key)));
}

/** Keeps the cache within its limits by removing the least recently used entries. */
function prune(folder: string): void {
  const files = listFolder(folder)
    .map((name) => ({ file: join(folder, name), stats: readStats(join(folder, name)) }))
    .sort((left, right) => (right.stats?.mtimeMs ?? 0) - (left.stats?.mtimeMs ?? 0));
  let [count, bytes] = [0, 0];
  for (const { file, stats } of files) {
    const size = stats?.size ?? 0;
    if (count >= maxEntries || bytes + size > maxBytes) removeTree(file);
    else [count, bytes] = [count + 1, bytes + size];
  }
}

function ignoreFileErrors(action: () => void): void {
  try {
    action();
  } catch (error) {
    // A cache that cannot be written only costs time.
    if (!errorCode(error)) throw error;
  }
}
