import type { ObjectStore } from "../git/objects.js";
import { present } from "../system/errors.js";
import type { Versions } from "./carry.js";
import type { Fix } from "./types.js";

const bytesAtOnce = 16 * 1024 * 1024;

/** Each fix with its two blobs, a few at a time, so that memory stays flat. */
export async function* withBlobs(
  objects: ObjectStore,
  fixes: Fix[],
): AsyncGenerator<[Fix, Versions]> {
  const sizes = await objects.sizes(fixes.map(({ before }) => before));
  for (let start = 0, end = 0; start < fixes.length; start = end) {
    for (let bytes = 0; end < fixes.length && bytes < bytesAtOnce; end++) bytes += sizes[end] ?? 0;
    const group = fixes.slice(start, end);
    const blobs = await objects.read(group.flatMap(({ before, after }) => [before, after]));
    for (const [index, fix] of group.entries()) {
      yield [fix, { before: present(blobs[2 * index]), after: present(blobs[2 * index + 1]) }];
    }
  }
}
