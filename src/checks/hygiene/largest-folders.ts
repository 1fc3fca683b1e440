import { groupBy, sum } from "../../system/collections.js";
import { compareText, parentFolder } from "../../text/names.js";

export interface Load {
  path: string;
  weight: number;
}

const mostNamed = 3;

/** The folders that hold most of the weight, heaviest first. The top folder is the empty string. */
export function heaviestFolders(files: Load[]): Load[] {
  const total = weightOf(files);
  return [...groupBy(files, ({ path }) => stepBelow("", path))]
    .map(([folder, inside]) => narrow(folder, inside))
    .sort((left, right) => right.weight - left.weight || compareText(left.path, right.path))
    .filter(({ weight }, rank) => rank === 0 || (rank < mostNamed && weight >= total / 10));
}

/** `src/` says little when nearly all of it is in `src/assets/video/`. */
function narrow(folder: string, files: Load[]): Load {
  const weight = weightOf(files);
  const inner = [...groupBy(files, ({ path }) => stepBelow(folder, path))].find(
    ([path, inside]) => path !== folder && weightOf(inside) >= weight * 0.9,
  );
  return inner ? narrow(...inner) : { path: folder, weight };
}

function stepBelow(folder: string, path: string): string {
  const slash = path.indexOf("/", folder.length);
  return slash < 0 ? parentFolder(path) : path.slice(0, slash + 1);
}

function weightOf(files: Load[]): number {
  return sum(files.map(({ weight }) => weight));
}
