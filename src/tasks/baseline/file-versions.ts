// Finds and diffs the two versions of a file that a task saw on the base commit and on the
// snapshot.
import { findRenames, readCommitTree } from "../../git/history.js";
import { diffBlobs } from "../../git/hunks.js";
import type { Difference } from "../../git/raw-diff.js";
import type { Session } from "../../git/session.js";
import type { Entry, Tree } from "../../git/tree.js";
import { isRegularFile } from "../../snapshot/types.js";
import { present } from "../../system/errors.js";
import type { RunContext } from "../context.js";
import type { FileEdits } from "./match.js";

export interface FileVersions {
  path: string;
  before?: Entry;
  after?: Entry;
}

export interface BaseFiles {
  tree: Tree;
  /** Maps a path of the snapshot to the same file's path in the base, following renames. */
  pathInBase: (path: string) => string;
}

const changesByPath = new WeakMap<Difference[], Map<string, Difference>>();

export async function readBaseFiles(
  { session, source }: RunContext,
  commit: string,
): Promise<BaseFiles> {
  const [tree, renames] = await Promise.all([
    readCommitTree(session.repository, commit),
    source.treeId().then((id) => findRenames(session.repository, commit, id)),
  ]);
  return { tree, pathInBase: (path) => renames.get(path) ?? path };
}

/**
 * The version of a file that a task's line numbers refer to. For a fixer, that is the fixed file.
 */
export function versionSeen(tree: Tree, changes: Difference[], path: string): Entry | undefined {
  const byPath =
    changesByPath.get(changes) ?? new Map(changes.map((change) => [change.path, change]));
  changesByPath.set(changes, byPath);
  const change = byPath.get(path);
  return change && !change.isDeleted ? change : tree.get(path);
}

/**
 * Returns a lookup of each file's lines and edits by path. A file that is not a regular file on both
 * sides has neither.
 */
export async function readEdits(
  { objects, scratch }: Session,
  files: FileVersions[],
): Promise<(path: string) => FileEdits> {
  const regular = files.flatMap(({ path, before, after }) =>
    before && after && [before, after].every(isRegularFile) ? { path, before, after } : [],
  );
  // In a partial clone, this also fetches the old blobs.
  const texts = await objects.read(regular.flatMap(({ before, after }) => [before, after]));
  const hunks = await diffBlobs(
    scratch,
    regular.map(({ before, after }) => ({ before: before.oid, after: after.oid })),
  );
  const linesAt = (index: number): string[] => present(texts[index]).toString("latin1").split("\n");
  const edits = new Map(
    regular.map(({ path }, index) => [
      path,
      { hunks: present(hunks[index]), before: linesAt(2 * index), after: linesAt(2 * index + 1) },
    ]),
  );
  return (path) => edits.get(path) ?? { hunks: [], before: [], after: [] };
}
