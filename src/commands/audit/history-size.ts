// Measures how much space a repository's history takes, by folder, and finds its largest blobs.
import type { Progress } from "../../findings/progress.js";
import {
  forEachBlob,
  readLocalSizes,
  findPathsOnBranches,
  type StoredBlob,
} from "../../git/inventory.js";
import type { Session } from "../../git/session.js";
import { modes, type Tree } from "../../snapshot/types.js";
import { sum } from "../../system/collections.js";
import { compareText } from "../../text/paths.js";
import { plural } from "../../text/units.js";

export interface FolderSize {
  /** A top-level folder, or `./` for the files in the root. */
  folder: string;
  /** The size of every version of its files, as git stores them. */
  storedSize: number;
  /** The size of its current files. */
  currentSize: number;
}

export interface LargeBlob extends StoredBlob {
  /** Whether any current file has this content. */
  present: boolean;
  /** Whether a current file is at the blob's path, with any content. */
  pathPresent: boolean;
  /** Whether the tip of any branch has a file at the blob's path. */
  onBranch: boolean;
  overGithubLimit: boolean;
}

export interface HistorySize {
  storedSize: number;
  currentSize: number;
  folders: FolderSize[];
  largest: LargeBlob[];
  /** How many objects this clone lacks. They are not counted in the sizes. */
  missingObjects: number;
}

const githubLimit = 100 * 1024 * 1024;

/** Lists the `top` largest blobs, and beyond those any blob that GitHub would refuse. */
export async function measureHistory(
  session: Session,
  tree: Tree,
  top: number,
  progress?: Progress,
): Promise<HistorySize> {
  const byFolder = new Map<string, FolderSize>();
  function totalsForPath(path: string): FolderSize {
    const folder = path.slice(0, path.indexOf("/") + 1) || "./";
    const totals = byFolder.get(folder) ?? { folder, storedSize: 0, currentSize: 0 };
    byFolder.set(folder, totals);
    return totals;
  }
  const keepLargest = (blobs: StoredBlob[]): StoredBlob[] =>
    blobs
      .sort((left, right) => right.size - left.size || compareText(left.path, right.path))
      .filter(({ size }, rank) => rank < top || size > githubLimit);

  let candidates: StoredBlob[] = [];
  let count = 0;
  const done = progress?.begin("reading the history");
  progress?.update(() => plural(count, "blob"));
  const missingObjects = await forEachBlob(session, (blob) => {
    totalsForPath(blob.path).storedSize += blob.storedSize;
    candidates.push(blob);
    if (++count % (top + 1000) === 0) candidates = keepLargest(candidates);
  });
  done?.();

  const files = [...tree.below("")].filter(({ mode }) => mode !== modes.submodule);
  const sizes = await readLocalSizes(
    session,
    files.map(({ oid }) => oid),
  );
  for (const [index, { path }] of files.entries())
    totalsForPath(path).currentSize += sizes[index] ?? 0;
  const current = new Map(files.map(({ oid, path }) => [oid, path]));
  // A file that has been moved is shown under its current path, which the user knows best.
  const largest = keepLargest(candidates).map((blob) =>
    tree.get(blob.path)?.oid === blob.oid
      ? blob
      : { ...blob, path: current.get(blob.oid) ?? blob.path },
  );
  const onBranches = await findPathsOnBranches(
    session,
    largest.map(({ path }) => path).filter((path) => !/^$|[\r\n]/.test(path)),
  );
  const folders = [...byFolder.values()].sort(
    (left, right) => right.storedSize - left.storedSize || compareText(left.folder, right.folder),
  );
  return {
    storedSize: sum(folders.map(({ storedSize }) => storedSize)),
    currentSize: sum(folders.map(({ currentSize }) => currentSize)),
    folders,
    missingObjects,
    largest: largest.map((blob) => ({
      ...blob,
      present: current.has(blob.oid),
      pathPresent: tree.get(blob.path) !== undefined,
      onBranch: onBranches.has(blob.path),
      overGithubLimit: blob.size > githubLimit,
    })),
  };
}
