// Finds the folders that hold most of a commit's bytes or files, for `commit-size` to name.
import { groupBy, sum } from "../../system/collections.js";
import { compareText, parentFolder } from "../../text/names.js";

/** A file or a folder with its weight, which is a number of bytes or of files. */
export interface Load {
  path: string;
  weight: number;
}

const mostNamed = 3;

/**
 * Up to three folders that hold most of the weight, heaviest first. The root is the empty string.
 */
export function heaviestFolders(files: Load[]): Load[] {
  const total = weightOf(files);
  return [...groupBy(files, ({ path }) => stepBelow("", path))]
    .map(([folder, inside]) => narrow(folder, inside))
    .sort((left, right) => right.weight - left.weight || compareText(left.path, right.path))
    .filter(({ weight }, rank) => rank === 0 || (rank < mostNamed && weight >= total / 10));
}

/**
 * Descends while one subfolder has 90% of the weight: `src/assets/video/` says more than `src/`.
 */
function narrow(folder: string, files: Load[]): Load {
  const weight = weightOf(files);
  const inner = [...groupBy(files, ({ path }) => stepBelow(folder, path))].find(
    ([path, inside]) => path !== folder && weightOf(inside) >= weight * 0.9,
  );
  return inner ? narrow(...inner) : { path: folder, weight };
}

/**
 * The direct subfolder of `folder` that holds the path, or `folder` if the file lies right in it.
 */
function stepBelow(folder: string, path: string): string {
  const slash = path.indexOf("/", folder.length);
  return slash < 0 ? parentFolder(path) : path.slice(0, slash + 1);
}

function weightOf(files: Load[]): number {
  return sum(files.map(({ weight }) => weight));
}
