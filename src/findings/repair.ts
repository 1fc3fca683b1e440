// The types that describe fixes before they are applied: byte edits from checks, and new versions
// of files.
import type { Entry } from "../git/tree.js";
import type { Change } from "../snapshot/types.js";

/** Replaces the bytes from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  /** The replacement, with one character per byte. */
  text: string;
}

/** The edits and the mode change that would fix one file, and the checks that proposed them. */
export interface Repair {
  change: Change;
  edits: Edit[];
  newMode?: string;
  checks: Set<string>;
}

/** A new version of a file, or its deletion. `by` names the checks or tasks that made it. */
export interface Rewrite extends Entry {
  by: string[];
  /** For a deletion: the file only leaves the index, as with `git rm --cached`. */
  keepsFile?: boolean;
}

/**
 * Calls `onContent` with each item's blob. Blobs that had problems come from memory, as far as they
 * fit into a fixed budget, and the others are read from git again.
 */
export type ReadBlobs = <Item extends { change: Change }>(
  items: Item[],
  onContent: (item: Item, bytes: Buffer) => void,
) => Promise<void>;
