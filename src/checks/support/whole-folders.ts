// Groups files by the folders that they fill, so that a finding or a command can name one folder in
// place of its thousand files.
import type { Tree } from "../../snapshot/types.js";
import { groupBy, memoize } from "../../system/collections.js";
import { foldersAbove } from "../../text/paths.js";

/**
 * Groups the items by the outermost folder in which `tree` has no other file. An item that fills no
 * folder, or fills one alone, is grouped under its own path. `isShared` rules out more folders.
 */
export function groupByWholeFolder<Item extends { path: string }>(
  items: Item[],
  tree: Pick<Tree, "below">,
  isShared: (folder: string) => boolean = () => false,
): Map<string, Item[]> {
  const paths = new Set(items.map(({ path }) => path));
  const isFilled = memoize((folder: string) => {
    for (const { path } of tree.below(folder)) if (!paths.has(path)) return false;
    return !isShared(folder);
  });
  const groups = groupBy(items, ({ path }) => foldersAbove(path).slice(1).find(isFilled) ?? path);
  return new Map([...groups.values()].map((group) => [commonFolder(group), group]));
}

/** The deepest folder that holds all the items. For one item, its path. */
function commonFolder([first, ...rest]: { path: string }[]): string {
  const own = first?.path ?? "";
  if (rest.length === 0) return own;
  return foldersAbove(own).findLast((at) => rest.every(({ path }) => path.startsWith(at))) ?? own;
}
