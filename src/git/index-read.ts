// Reads git's index and the staged changes, and detects whether the index changes during a run.
import { StagegateError } from "../system/errors.js";
import { readStamp } from "../system/files.js";
import { listSome } from "../text/units.js";
import { keepPrefetchedFor, takePrefetched } from "./prefetched.js";
import {
  commonDifferences,
  parseRawDiff,
  rawDiffOptions,
  renameOptions,
  type Difference,
} from "./raw-diff.js";
import { emptyObjects, type Repository } from "./repository.js";
import { git, splitFields, withVariables } from "./run.js";
import { parseTree, type Tree } from "./tree.js";

export interface IndexState {
  tree: Tree;
  differences: Difference[];
  /** In a merge: all that differs from HEAD, including what comes unchanged from the other side. */
  merged: Difference[];
  /** Whether the index's entries have changed since it was read. */
  hasChanged(): Promise<boolean>;
  /** The same test for another index, which is expected to hold these entries. */
  comparedTo(other: Repository): Pick<IndexState, "hasChanged">;
}

/** Reads the index and its difference from `parents`. With no parents, every file is new. */
export async function readIndex(repository: Repository, parents: string[]): Promise<IndexState> {
  const stamp = readStamp(repository.indexFile);
  keepPrefetchedFor(stamp);
  const [listing, { differences, merged, intended }] = await Promise.all([
    takePrefetched("index") ?? listIndex(repository),
    readStagedDifferences(repository, parents),
  ]);
  // If the index changed meanwhile, the listing and the diff may be of different versions, and a
  // later comparison would trust the listing.
  if (readStamp(repository.indexFile) !== stamp) return readIndex(repository, parents);
  return {
    tree: parseTree(listing, intended),
    differences,
    merged,
    // `git status` in an editor rewrites the file without changing an entry.
    hasChanged: async () =>
      readStamp(repository.indexFile) !== stamp && !listing.equals(await listIndex(repository)),
    comparedTo: (other) => ({ hasChanged: async () => !listing.equals(await listIndex(other)) }),
  };
}

/** Throws if the index has unresolved conflicts. */
export function requireMerged({ differences }: IndexState): void {
  const unmerged = differences.filter(({ isUnmerged }) => isUnmerged).map(({ path }) => path);
  if (unmerged.length === 0) return;
  throw new StagegateError(
    `the index has unmerged files: ${listSome(unmerged)}`,
    "Resolve each conflict and stage the file with git add, then try again.",
  );
}

/** The same repository, with git pointed at another index file. */
export function withIndex<Repo extends Repository>(repository: Repo, indexFile: string): Repo {
  return { ...repository, ...withVariables(repository, { GIT_INDEX_FILE: indexFile }), indexFile };
}

export async function readIndexTree(repository: Repository): Promise<Tree> {
  return parseTree(await listIndex(repository));
}

function listIndex(repository: Repository): Promise<Buffer> {
  return git(repository, ["ls-files", "-z", "-s", "-v"]);
}

/** `intended` holds the paths of `git add -N`, which are in the index but not in the commit. */
async function readStagedDifferences(
  repository: Repository,
  parents: string[],
): Promise<{ differences: Difference[]; merged: Difference[]; intended: Set<string> }> {
  const empty = emptyObjects(repository);
  const compare = (...options: string[]): Promise<Difference[][]> =>
    Promise.all(
      (parents.length > 0 ? parents : [empty.tree]).map(async (parent) => {
        const command = ["diff-index", "--cached", ...rawDiffOptions, ...renameOptions];
        return parseRawDiff(await git(repository, [...command, ...options, parent, "--"]));
      }),
    );
  // Paths from `git add -N` look like empty files. A second diff tells them apart, and runs only if
  // there is an empty file.
  const againstHead = takePrefetched("changes");
  const isUsual = againstHead && parents.length === 1 && parents[0] === repository.head;
  const shown = isUsual ? [parseRawDiff(againstHead)] : await compare();
  const emptyFiles = shown[0]?.filter(({ oid }) => oid === empty.blob) ?? [];
  const staged = emptyFiles.length > 0 ? await compare("--ita-invisible-in-index") : shown;
  const intended = new Set(emptyFiles.map(({ path }) => path));
  for (const { path, isDeleted } of staged[0] ?? []) if (!isDeleted) intended.delete(path);
  const unmerged = staged[0]?.filter(({ isUnmerged }) => isUnmerged) ?? [];
  const own = commonDifferences(staged).filter(({ isUnmerged }) => !isUnmerged);
  return {
    differences: [...unmerged, ...own],
    merged: (staged.length > 1 && staged[0]) || [],
    intended,
  };
}

export class IndexChanged extends StagegateError {}

/**
 * Throws if the index has changed. A plain `git commit` holds no lock while its hook runs, and
 * commits whatever is staged when the hook ends.
 */
export async function requireUnchanged(index: Pick<IndexState, "hasChanged">): Promise<void> {
  if (!(await index.hasChanged())) return;
  throw new IndexChanged(
    "something was staged while the checks ran, and has not been checked",
    "Nothing is lost. Run the same command again.",
  );
}

/** The files whose working copy differs from the index. The index is not refreshed. */
export async function listModifiedFiles(repository: Repository): Promise<string[]> {
  return splitFields(await git(repository, ["ls-files", "-z", "--modified"]));
}
