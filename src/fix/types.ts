// Defines `Fix`, the net change that the checks and tasks make to one file.
import type { Entry, TreeEntry } from "../git/tree.js";
import { isAbsent } from "../snapshot/types.js";

/**
 * All the rewrites of one file, combined. `before` is absent for an addition, `after` for a
 * deletion.
 */
export interface Fix {
  path: string;
  before: TreeEntry;
  after: TreeEntry;
  by: string[];
  keepsFile?: boolean;
}

/** Whether two entries have the same blob and mode, or both stand for no file. */
export function isSameVersion(
  left: Omit<Entry, "path"> | undefined,
  right: Omit<Entry, "path">,
): boolean {
  return isAbsent(right)
    ? !left || isAbsent(left)
    : left?.oid === right.oid && left.mode === right.mode;
}
