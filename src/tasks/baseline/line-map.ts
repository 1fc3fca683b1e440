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

/** The last hunk that starts at or above this line of the old blob. */
export function hunkAt(hunks: Hunk[], line: number): Hunk | undefined {
  return hunks.findLast(({ before }) => before.first <= line);
}

export function containsLine({ first, count }: Span, line: number): boolean {
  return line >= first && line < first + count;
}
