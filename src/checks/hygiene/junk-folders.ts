import { isNewPath, type Change, type Snapshot } from "../../snapshot/types.js";
import { groupBy, memoize, once } from "../../system/collections.js";
import { baseName, parentFolder, foldersAbove } from "../../text/names.js";
import { folderKinds, markers, type Certainty } from "./junk-kinds.js";
import { manifests } from "./manifests.js";

export interface JunkFolder {
  folder: string;
  what: string;
  certainty: Certainty;
  /** The ignore line for all of its kind, where the name means the same everywhere. */
  pattern?: string;
  /** Whether the name alone is proof. */
  isUnmistakable?: boolean;
}

const placeholder = /(^|\/)(\.git(keep|ignore)|\.keep|README(\.\w+)?)$/;
// CMake writes these two kinds into its build folder.
const handWritten = Object.values(manifests).filter(
  (test) => test !== manifests.solution && test !== manifests.xcode,
);
const knownKinds = once(folderKinds);

/** Finds the junk folder above a new file. It asks git nothing. */
export function createFolderFinder(snapshot: Snapshot): (path: string) => JunkFolder | undefined {
  const added = snapshot.changes.filter(isNewPath);
  const marked = markedFolders(added);
  const wasTracked = createTrackedTest(snapshot, added);
  // In a history, a manifest may be gone again by the last commit.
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
    const tests = beside.map((stack) => manifests[stack]);
    const certainty = hasAny(parentFolder(folder.slice(0, -1)), tests) ? withManifest : alone;
    // A member of a workspace may be called `target` or `build`.
    if (!certainty || (!alone && hasAny(folder, tests))) return undefined;
    const pattern = alone && `${name}/`;
    return { folder, what, certainty, pattern, isUnmistakable: alone === "certain" };
  }

  function byMarker(folder: string): JunkFolder | undefined {
    const what = marked.get(folder);
    // After `cmake .` or `python -m venv .`, the folder is still the project's own.
    if (!what || hasAny(folder, handWritten)) return undefined;
    return { folder, what, certainty: "certain" };
  }

  const judge = memoize((folder: string) => {
    const named = byName(folder);
    const junk = named?.certainty === "certain" ? named : (byMarker(folder) ?? named);
    return junk && { junk, isOnPurpose: wasTracked(folder) };
  });
  const above = memoize((folder: string) => {
    const verdicts = foldersAbove(`${folder}_`)
      .slice(1)
      .flatMap((outer) => judge(outer) ?? []);
    // A node_modules/ in a doubtful dist/ is certain. One in a tracked node_modules/ is on purpose too.
    const certain = verdicts.find(({ junk }) => junk.certainty === "certain");
    if (certain) return certain.isOnPurpose ? undefined : certain.junk;
    return verdicts.some(({ isOnPurpose }) => isOnPurpose) ? undefined : verdicts[0]?.junk;
  });
  return (path) => above(parentFolder(path));
}

/** A file that only keeps an otherwise empty folder in git. */
export function isPlaceholderIn(folder: string, path: string): boolean {
  return parentFolder(path) === folder && placeholder.test(path);
}

function markedFolders(added: Change[]): Map<string, string> {
  const marked = new Map<string, string>();
  for (const [marker, what] of markers) {
    for (const { path } of added) {
      const start = marker.exec(path)?.index;
      if (start && !marked.has(path.slice(0, start))) marked.set(path.slice(0, start), what);
    }
  }
  return marked;
}

/** Whether the folder had files before these changes, here or where it has been moved from. */
function createTrackedTest(
  { tree, removed }: Snapshot,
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
