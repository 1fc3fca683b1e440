// Reads the content of files before and after their fixes.
import type { ObjectStore } from "../git/objects.js";
import type { TreeEntry } from "../git/tree.js";
import { isAbsent } from "../snapshot/types.js";
import { present } from "../system/errors.js";
import type { FixContents } from "./merge-into-file.js";
import type { Fix } from "./types.js";

const batchBytes = 16 * 1024 * 1024;

/**
 * Yields each fix with its two blobs. An absent file gives an empty buffer. The blobs are read in
 * batches, so that memory use stays flat.
 */
export async function* readFixBlobs(
  objects: ObjectStore,
  fixes: Fix[],
): AsyncGenerator<[Fix, FixContents]> {
  const stored = fixes.filter(({ before }) => !isAbsent(before));
  const known = await objects.sizes(stored.map(({ before }) => before));
  const sizes = new Map(stored.map((fix, index) => [fix, known[index]]));
  for (let start = 0, end = 0; start < fixes.length; start = end) {
    for (let bytes = 0; end < fixes.length && bytes < batchBytes; end++)
      bytes += sizes.get(present(fixes[end])) ?? 4096;
    const group = fixes.slice(start, end);
    const entries = group
      .flatMap(({ before, after }) => [before, after])
      .filter((entry) => !isAbsent(entry));
    const blobs = await objects.read(entries);
    const contents = new Map(entries.map((entry, index) => [entry, blobs[index]]));
    const contentFor = (entry: TreeEntry): Buffer => contents.get(entry) ?? Buffer.of();
    for (const fix of group)
      yield [fix, { before: contentFor(fix.before), after: contentFor(fix.after) }];
  }
}
