// Works out which lines of the changed files are new, for checks with `lines: changed`.
import { diffBlobs, type Span } from "../git/hunks.js";
import type { Session } from "../git/session.js";
import { present } from "../system/errors.js";
import { isRegularFile, type Change, type LineSet } from "./types.js";

/** Returns, for each change, the lines that are new compared with every one of its bases. */
export async function readAddedLines(session: Session, changes: Change[]): Promise<LineSet[]> {
  const bases = changes.map((change) => change.bases.filter(isRegularFile));
  // The sizes are not needed. In a partial clone, asking for them fetches the old blobs.
  await session.objects.sizes(bases.flat());
  const pairs = changes.flatMap((change, index) =>
    present(bases[index]).map((base) => ({ before: base.oid, after: change.oid })),
  );
  const ranges = (await diffBlobs(session.scratch, pairs)).map((hunks) =>
    hunks.map(({ after }) => after).filter(({ count }) => count > 0),
  );
  let taken = 0;
  return bases.map(({ length }) => {
    const perBase = ranges.slice(taken, (taken += length));
    return (first, last) => perBase.every((added) => overlaps(added, first, last));
  });
}

/** Whether any of the sorted `ranges` has a line from `first` to `last`, by binary search. */
function overlaps(ranges: Span[], first: number, last: number): boolean {
  let [low, high] = [0, ranges.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    const span = present(ranges[middle]);
    if (span.first + span.count <= first) low = middle + 1;
    else high = middle;
  }
  return (ranges[low]?.first ?? Infinity) <= last;
}
