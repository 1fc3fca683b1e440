// Maps line numbers from the old version of a file to the new one, through the hunks of a diff.
import type { Hunk, Span } from "../../git/hunks.js";

/** Where a line of the old blob is in the new one. An edited line may be anywhere in its hunk. */
export function mapLine(hunks: Hunk[], line: number): Span & { isEdited: boolean } {
  const hunk = hunkAt(hunks, line);
  if (!hunk) return { first: line, count: 1, isEdited: false };
  const { before, after } = hunk;
  const beyond = line - before.first - before.count;
  return beyond < 0
    ? { ...after, isEdited: true }
    : { first: after.first + after.count + beyond, count: 1, isEdited: false };
}

/** The last hunk that starts at or above this line of the old blob, or of the given side. */
export function hunkAt(hunks: Hunk[], line: number, side: keyof Hunk = "before"): Hunk | undefined {
  let [low, high] = [0, hunks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((hunks[middle]?.[side].first ?? 0) <= line) low = middle + 1;
    else high = middle;
  }
  return hunks[low - 1];
}

/** Whether the diff has added or edited this line of the new blob. */
export function isChangedLine(hunks: Hunk[], line: number): boolean {
  const span = hunkAt(hunks, line, "after")?.after;
  return span !== undefined && line < span.first + span.count;
}
