// Decides whether a new file lies in a junk folder, such as `node_modules/` or a build's output.
// The folder's name, the files beside it and the files in it are the evidence.
import { isNewPath, type Change, type Snapshot, type Tree } from "../../snapshot/types.js";
import { groupBy, memoize, once } from "../../system/collections.js";
import { baseName, parentFolder, foldersAbove } from "../../text/paths.js";
import { junkFolderKinds, markerFiles, type Certainty } from "./junk-kinds.js";
import { manifestPatterns } from "./manifests.js";

export interface JunkFolder {
  folder: string;
  what: string;
  certainty: Certainty;
  /** The `.gitignore` line for all folders of this name, if the name means the same everywhere. */
  pattern?: string;
  /** Whether the name alone proves that the folder is junk. */
  isUnmistakable?: boolean;
}

/** The files around a new one, which tell whether it lies in a junk folder. */
export type JunkEvidence = Pick<Snapshot, "changes" | "removed"> & {
  tree: Pick<Tree, "below" | "children">;
};

const placeholder = /(^|\/)(\.git(keep|ignore)|\.keep|README(\.\w+)?)$/;
// Manifests that people write. Solutions and Xcode projects are left out, because CMake also
// generates those in its build folder.
const handWritten = Object.values(manifestPatterns).filter(
  (test) => test !== manifestPatterns.solution && test !== manifestPatterns.xcode,
);
const knownKinds = once(junkFolderKinds);

/** Returns a function that finds the junk folder above a new file. It runs no git command. */
export function createFolderFinder(
  snapshot: JunkEvidence,
): (path: string) => JunkFolder | undefined {
  const added = snapshot.changes.filter(isNewPath);
  const marked = findMarkedFolders(added);
  const wasTracked = createTrackedTest(snapshot, added);
  // In a range of commits, a manifest that one commit adds may be gone from the final tree.
  const addedIn = once(() => groupBy(added, ({ path }) => parentFolder(path)));
  const namesIn = memoize((folder: string) => [
    ...snapshot.tree.children(folder),
    ...(addedIn().get(folder) ?? []).map(({ path }) => baseName(path)),
  ]);
  const hasAny = (folder: string, tests: RegExp[]): boolean =>
    tests.length > 0 && namesIn(folder).some((name) => tests.some((test) => test.test(name)));

  function byName(folder: string): JunkFolder | undefined {
    const name = baseName(folder.slice(0, -1)).replace(/^.+\.egg-info$/, "*.egg-info");
    const kind = knownKinds().get(name);
    if (!kind) return undefined;
    const { what, beside, withManifest, alone } = kind;
    const tests = beside.map((stack) => manifestPatterns[stack]);
    const certainty = hasAny(parentFolder(folder.slice(0, -1)), tests) ? withManifest : alone;
    // A folder with a manifest of its own is a workspace member called `target` or `build`.
    if (!certainty || (!alone && hasAny(folder, tests))) return undefined;
    const pattern = alone && `${name}/`;
    return { folder, what, certainty, pattern, isUnmistakable: alone === "certain" };
  }

  function byMarker(folder: string): JunkFolder | undefined {
    const what = marked.get(folder);
    // After `cmake .` or `python -m venv .`, the project's own folder has a marker, but is not
    // junk.
    if (!what || hasAny(folder, handWritten)) return undefined;
    return { folder, what, certainty: "certain" };
  }

  const classifyFolder = memoize((folder: string) => {
    const named = byName(folder);
    const junk = named?.certainty === "certain" ? named : (byMarker(folder) ?? named);
    return junk && { junk, isOnPurpose: wasTracked(folder) };
  });
  const findEnclosing = memoize((folder: string) => {
    const results = foldersAbove(`${folder}_`)
      .slice(1)
      .flatMap((outer) => classifyFolder(outer) ?? []);
    // A certain folder wins: node_modules/ inside a doubtful dist/ is certain junk. But anything
    // inside an already tracked node_modules/ counts as committed on purpose.
    const certain = results.find(({ junk }) => junk.certainty === "certain");
    if (certain) return certain.isOnPurpose ? undefined : certain.junk;
    return results.some(({ isOnPurpose }) => isOnPurpose) ? undefined : results[0]?.junk;
  });
  return (path) => findEnclosing(parentFolder(path));
}

/** Whether the file only keeps an otherwise empty folder in git, as `.gitkeep` does. */
export function isPlaceholderIn(folder: string, path: string): boolean {
  return parentFolder(path) === folder && placeholder.test(path);
}

/** Maps each folder that gets a marker file, such as `pyvenv.cfg`, to its description. */
function findMarkedFolders(added: Change[]): Map<string, string> {
  const marked = new Map<string, string>();
  for (const [marker, what] of markerFiles) {
    for (const { path } of added) {
      const start = marker.exec(path)?.index;
      if (start && !marked.has(path.slice(0, start))) marked.set(path.slice(0, start), what);
    }
  }
  return marked;
}

/**
 * Returns a test of whether a folder had tracked files before these changes, either at this path or
 * at the path that it was moved from.
 */
function createTrackedTest(
  { tree, removed }: JunkEvidence,
  added: Change[],
): (folder: string) => boolean {
  const addedPaths = once(() => new Set(added.map(({ path }) => path)));
  const moved = once(() => added.filter(({ bases }) => bases.length > 0));
  return (folder) => {
    const isOld = ({ path }: { path: string }): boolean =>
      !addedPaths().has(path) && !isPlaceholderIn(folder, path);
    for (const entry of tree.below(folder)) if (isOld(entry)) return true;
    const name = `/${baseName(folder.slice(0, -1))}/`;
    return (
      removed.some((entry) => entry.path.startsWith(folder) && isOld(entry)) ||
      moved().some(
        ({ path, bases }) =>
          path.startsWith(folder) &&
          bases.some((base) => `/${base.path}`.includes(name) && isOld(base)),
      )
    );
  };
}
