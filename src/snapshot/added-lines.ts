import { addedRanges, type LineRange } from "../git/hunks.js";
import type { Session } from "../git/session.js";
import { present } from "../system/errors.js";
import { isRegularFile, type Change, type LineSet } from "./types.js";

export async function addedLinesOf(session: Session, changes: Change[]): Promise<LineSet[]> {
  const bases = changes.map((change) => change.bases.filter(isRegularFile));
  // In a partial clone, this fetches the old blobs.
  await session.objects.sizes(bases.flat());
  const pairs = changes.flatMap((change, index) =>
    present(bases[index]).map((base) => ({ before: base.oid, after: change.oid })),
  );
  const ranges = await addedRanges(session.scratch, pairs);
  let taken = 0;
  return bases.map(({ length }) => {
    const perBase = ranges.slice(taken, (taken += length));
    return (first, last) => perBase.every((added) => overlaps(added, first, last));
  });
}

function overlaps(ranges: LineRange[], first: number, last: number): boolean {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (present(ranges[middle])[1] < first) low = middle + 1;
    else high = middle;
  }
  return (ranges[low]?.[0] ?? Infinity) <= last;
}
