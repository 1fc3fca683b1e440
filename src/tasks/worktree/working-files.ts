// Compares working files with the snapshot, for tasks that run in the working tree.
import { join } from "node:path";
import { isSameVersion } from "../../fix/types.js";
import { readWorkingFile, replaceWorkingFile } from "../../fix/working-file.js";
import { checkOutToScratch } from "../../git/temporary-files.js";
import { readIndexTree, withIndex } from "../../git/index-read.js";
import { copyIndex } from "../../git/index-update.js";
import {
  fillIndex,
  listFiles,
  privateTreeContext,
  stageAndDiff,
  confirmModified,
  type PrivateTree,
} from "../../git/private-tree.js";
import type { Difference } from "../../git/raw-diff.js";
import { requireWorkingTree, type Repository } from "../../git/repository.js";
import type { Tree } from "../../git/tree.js";
import { hasNonFolderParent, readStats } from "../../system/files.js";
import type { RunContext } from "../context.js";
import type { Backups } from "./backups.js";

export interface WorkingFiles {
  /** The snapshot with the fixes so far. */
  tree: Tree;
  /** The paths that differ on disk from the snapshot. Earlier fixes are written to disk first. */
  findDifferent(paths: string[]): Promise<Set<string>>;
  /** Stores these files as blobs, and tells how they differ from the snapshot. */
  storeChanged(paths: string[], options?: string[]): Promise<Difference[]>;
  listUntracked(): Promise<string[]>;
}

const largestUntracked = 1024 * 1024;
const maxUntracked = 1000;

/** The untracked files that are worth storing before every run. A video or a data set is not. */
export function selectSmallFiles(root: string, paths: string[]): string[] {
  return paths
    .filter((path) => {
      const stats = readStats(join(root, path));
      return stats?.isFile() && stats.size <= largestUntracked;
    })
    .slice(0, maxUntracked);
}

export async function openWorkingFiles(
  { session, source, fixing }: RunContext,
  backups: Backups,
  treeId: string,
): Promise<WorkingFiles> {
  const { scratch } = session;
  const repository = requireWorkingTree(session.repository);
  const { root } = repository;
  // A new index has no flags and no file times, so git has to compare the content of every file.
  const index = withIndex(repository, join(scratch.newFolder(), "index"));
  const treeWithIndex = ({ indexFile }: Repository): PrivateTree =>
    privateTreeContext(repository, root, indexFile);
  const pristine = treeWithIndex(index);
  await fillIndex(pristine, treeId);
  const tree = fixing ? await readIndexTree(index) : source.tree;

  async function storeChanged(paths: string[], options: string[] = []): Promise<Difference[]> {
    return paths.length > 0
      ? stageAndDiff(treeWithIndex(copyIndex(index, scratch)), treeId, paths, options)
      : [];
  }

  async function putFixesOnDisk(paths: string[]): Promise<void> {
    const folder = await checkOutToScratch(
      pristine,
      scratch,
      paths.filter((path) => tree.get(path)),
    );
    for (const path of paths) {
      const original = readWorkingFile(root, path);
      if (
        replaceWorkingFile(
          repository,
          path,
          original?.stamp ?? "absent",
          readWorkingFile(folder, path),
        )
      )
        backups.add(path, original);
    }
  }

  return {
    tree,
    storeChanged,
    listUntracked: () => listFiles(pristine, "--others", "--exclude-standard"),
    async findDifferent(paths) {
      const belowNonFolder = new Set(paths.filter((path) => hasNonFolderParent(root, path)));
      const suspects = await storeChanged(
        paths.filter((path) => !belowNonFolder.has(path)),
        ["--info-only"],
      );
      const isUnedited = (change: Difference): boolean =>
        fixing !== undefined &&
        (backups.isUnchanged(change.path) ||
          isSameVersion(fixing.originalEntry(change.path), change));
      await putFixesOnDisk(suspects.filter(isUnedited).map(({ path }) => path));
      const tracked = suspects
        .filter(({ path }) => tree.get(path) && !backups.isUnchanged(path))
        .map(({ path }) => path);
      const untracked = suspects
        .filter(({ path }) => !tree.get(path) && !backups.isUnchanged(path))
        .map(({ path }) => path);
      return new Set([
        ...belowNonFolder,
        ...untracked,
        ...(await confirmModified(pristine, scratch, tracked)),
      ]);
    },
  };
}
