// One file for each key, replaced in one step, so that runs need no lock to share them.
import { utimesSync } from "node:fs";
import { join } from "node:path";
import type { Difference } from "../../git/raw-diff.js";
import { readCache, writeCache } from "../../system/cache-file.js";
import { errorCode } from "../../system/errors.js";
import { namesIn, removeTree, statsOf } from "../../system/files.js";
import type { Run } from "../types.js";

/** All that a run has come to. Its fixes are blobs in the repository. */
export interface Memo {
  run: Run;
  changes: Difference[];
  staged: Difference[];
  notices: string[];
  /** It may have left files in the checkout that a later task needs. */
  hasBuilt: boolean;
}

export const mostMemos = 500;
export const mostBytes = 32 * 1024 * 1024;

export function readMemo(folder: string, key: string): Memo | undefined {
  const file = join(folder, key);
  const memo = readCache<Memo>(file, key);
  if (memo) unlessBroken(() => utimesSync(file, new Date(), new Date()));
  return memo;
}

export function writeMemo(folder: string, key: string, memo: Memo): void {
  unlessBroken(() => {
    const file = join(folder, key);
    if (statsOf(folder)?.isFile()) removeTree(folder);
    if (statsOf(file)?.isDirectory()) removeTree(file);
    writeCache(file, key, memo);
    prune(folder);
  });
}

export function forgetMemo(folder: string, key: string): void {
  unlessBroken(() => removeTree(join(folder, key)));
}

/** Those that have been unused for longest go first. */
function prune(folder: string): void {
  const files = namesIn(folder)
    .map((name) => ({ file: join(folder, name), stats: statsOf(join(folder, name)) }))
    .sort((left, right) => (right.stats?.mtimeMs ?? 0) - (left.stats?.mtimeMs ?? 0));
  let [count, bytes] = [0, 0];
  for (const { file, stats } of files) {
    const size = stats?.size ?? 0;
    if (count >= mostMemos || bytes + size > mostBytes) removeTree(file);
    else [count, bytes] = [count + 1, bytes + size];
  }
}

function unlessBroken(work: () => void): void {
  try {
    work();
  } catch (error) {
    // A store that cannot be written only costs time.
    if (!errorCode(error)) throw error;
  }
}
