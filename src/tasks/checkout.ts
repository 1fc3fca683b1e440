import { existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { readCache, writeCache } from "../cache-file.js";
import { listRefs, privateTree, removeStrays, resetTo, storeChanges } from "../git/private-tree.js";
import type { Difference } from "../git/raw-diff.js";
import type { Repository } from "../git/repository.js";
import { GitError } from "../git/run.js";
import { findLinked, mirrorLinked, type LinkStamps } from "./links.js";
import { lock } from "./lock.js";
import { claimPlace, sweep } from "./place.js";
import { shareIndex, writePrivateGit } from "./private-git.js";
import type { TaskRequest } from "./types.js";

/** The snapshot as files, outside the working tree. */
export interface Checkout {
  folder: string;
  /** The untracked paths that are mirrored from the working tree. */
  linked: string[];
  /** How tracked files differ from the snapshot, now that tasks have run. */
  changes(): Promise<Difference[]>;
  /** Brings tracked files back to the snapshot, as it is after the fixes so far. */
  reset(): Promise<void>;
}

export async function withCheckout<Result>(
  repository: Repository,
  request: TaskRequest,
  work: (checkout: Checkout) => Promise<Result>,
): Promise<Result> {
  const place = claimPlace(repository);
  const release = await lock(place, request.progress);
  process.once("exit", release);
  try {
    return await work(await prepare(repository, place, request));
  } finally {
    process.off("exit", release);
    release();
  }
}

async function prepare(
  repository: Repository,
  place: string,
  { source, link, progress }: TaskRequest,
): Promise<Checkout> {
  const { root, gitFolder, objectFormat } = repository;
  // Some tools take the project's name from its folder.
  const folder = join(place, "tree", basename(repository.cwd) || "root");
  const [indexFile, stateFile] = [join(place, "index"), join(place, "state")];
  const context = privateTree(repository, folder, indexFile);
  const kept = link.map((entry) => (entry.includes("/") ? entry.replace(/^\/?/, "/") : entry));
  // Git does not convert an unchanged file again when its attributes change.
  const key = JSON.stringify([
    gitFolder,
    folder,
    objectFormat,
    source.tree.named(".gitattributes").map(({ path, oid }) => path + oid),
  ]);
  let stamps =
    existsSync(folder) && existsSync(indexFile) ? readCache<LinkStamps>(stateFile, key) : undefined;

  function startAfresh(): void {
    for (const path of [stateFile, indexFile, join(place, "tree")])
      rmSync(path, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    stamps = undefined;
  }
  const write = (tree: string): Promise<void> =>
    resetTo(context, tree, (share) => progress?.update(() => share));

  const done = progress?.begin("checking out the commit for the tasks");
  // The lock is ours, so any git that held this one is dead.
  rmSync(`${indexFile}.lock`, { force: true });
  if (!stamps) startAfresh();
  const started = Promise.all([
    source.treeId(),
    listRefs(repository),
    stamps && removeStrays(context, kept).catch(whenGitFails(startAfresh)),
  ]);
  const linked = root === undefined ? [] : findLinked(root, source.tree, link);
  const [firstTree, refs] = await started;
  let treeId = firstTree;
  await write(treeId).catch(
    whenGitFails((error) => {
      if (!stamps) throw error;
      startAfresh();
      return write(treeId);
    }),
  );
  writePrivateGit(join(folder, ".git"), repository, { parents: source.parents, refs }, kept);
  shareIndex(indexFile, join(folder, ".git"));
  const fresh = mirrorLinked(
    { root: root ?? folder, checkout: folder, tree: source.tree, linked },
    stamps ?? {},
  );
  if (JSON.stringify(fresh) !== JSON.stringify(stamps)) writeCache(stateFile, key, fresh);
  sweep(place);
  done?.();

  let changes: Difference[] = [];
  return {
    folder,
    linked,
    changes: async () => (changes = (await storeChanges(context, treeId)) ?? changes),
    async reset() {
      changes = [];
      treeId = await source.treeId();
      await write(treeId);
      shareIndex(indexFile, join(folder, ".git"));
    },
  };
}

/** A damaged checkout only costs the time to make a new one. */
function whenGitFails(
  recover: (error: GitError) => void | Promise<void>,
): (error: unknown) => void | Promise<void> {
  return (error) => {
    if (!(error instanceof GitError)) throw error;
    return recover(error);
  };
}
