import type { Entry, TreeEntry } from "../git/tree.js";
import { isAbsent } from "../snapshot/types.js";

/** All the rewrites of one file, taken together. Either side may be an absent entry. */
export interface Fix {
  path: string;
  before: TreeEntry;
  after: TreeEntry;
  by: string[];
  keepsFile?: boolean;
}

export function isSameVersion(
  left: Omit<Entry, "path"> | undefined,
  right: Omit<Entry, "path">,
): boolean {
  return isAbsent(right)
    ? !left || isAbsent(left)
    : left?.oid === right.oid && left.mode === right.mode;
}
