import type { Entry, TreeEntry } from "../git/tree.js";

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
