// Finds the folders that hold most of a commit's bytes or files, for `commit-size` to name.
import { groupBy, sum } from "../../system/collections.js";
import { compareText, parentFolder } from "../../text/paths.js";

/** A file or a folder with its weight, which is a number of bytes or of files. */
export interface WeightedPath {
  path: string;
  weight: number;
}

const maxFolders = 3;

/**
 * Up to three folders that hold most of the weight, heaviest first. The root is the empty string.
 */
export function heaviestFolders(files: WeightedPath[]): WeightedPath[] {
  const total = totalWeight(files);
  return [...groupBy(files, ({ path }) => childFolder("", path))]
    .map(([folder, inside]) => narrow(folder, inside))
    .sort((left, right) => right.weight - left.weight || compareText(left.path, right.path))
    .filter(({ weight }, rank) => rank === 0 || (rank < maxFolders && weight >= total / 10));
}

/**
 * Descends while one subfolder has 90% of the weight: `src/assets/video/` says more than `src/`.
 */
function narrow(folder: string, files: WeightedPath[]): WeightedPath {
  const weight = totalWeight(files);
  const inner = [...groupBy(files, ({ path }) => childFolder(folder, path))].find(
    ([path, inside]) => path !== folder && totalWeight(inside) >= weight * 0.9,
  );
  return inner ? narrow(...inner) : { path: folder, weight };
}

/**
 * The direct subfolder of `folder` that holds the path, or `folder` if the file lies right in it.
 */
function childFolder(folder: string, path: string): string {
  const slash = path.indexOf("/", folder.length);
  return slash < 0 ? parentFolder(path) : path.slice(0, slash + 1);
}

function totalWeight(files: WeightedPath[]): number {
  return sum(files.map(({ weight }) => weight));
}
