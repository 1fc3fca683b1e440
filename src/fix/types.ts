import type { Entry, TreeEntry } from "../git/tree.js";

/** A new version of a tracked file, with the checks or tasks that made it. */
export interface Rewrite extends Entry {
  by: string[];
}

/** All the rewrites of one file, taken together. */
export interface Fix {
  path: string;
  before: TreeEntry;
  after: TreeEntry;
  by: string[];
}

export function isSameVersion(
  left: Omit<Entry, "path"> | undefined,
  right: Omit<Entry, "path">,
): boolean {
  return left?.oid === right.oid && left.mode === right.mode;
}
