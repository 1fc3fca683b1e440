import type { Entry } from "../git/tree.js";
import type { Change } from "../snapshot/types.js";

/** Replaces the bytes from `start` up to `end`. */
export interface Edit {
  start: number;
  end: number;
  /** One character per byte. */
  text: string;
}

/** What would mend one file. */
export interface Repair {
  change: Change;
  edits: Edit[];
  newMode?: string;
  checks: Set<string>;
}

/** A new version of a file, or its absence, with the checks or tasks that made it. */
export interface Rewrite extends Entry {
  by: string[];
  /** For a deletion: the file only leaves the index, as with `git rm --cached`. */
  keepsFile?: boolean;
}

/** Hands over blobs that had faults once more, from memory as far as a fixed budget went. */
export type Revisit = <Item extends { change: Change }>(
  items: Item[],
  onContent: (item: Item, bytes: Buffer) => void,
) => Promise<void>;
