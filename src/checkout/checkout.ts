import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { duplicateIndex } from "../git/index-update.js";
import { prefetchForTasks } from "../git/prefetched.js";
import {
  conversionSettings,
  listRefs,
  privateTree,
  removeStrays,
  resetTo,
  storeChanges,
  survey,
  type Refs,
} from "../git/private-tree.js";
import type { Difference } from "../git/raw-diff.js";
import { GitError } from "../git/run.js";
import type { Session } from "../git/session.js";
import { readCache, writeCache } from "../system/cache-file.js";
import { StagegateError } from "../system/errors.js";
import { removeTree } from "../system/files.js";
import type { TaskRequest } from "../tasks/types.js";
import { writePrivateGit } from "./git-folder.js";
import { findLinked, mirrorLinked, type LinkStamps } from "./links.js";
import { lock, type Lock } from "./lock.js";
import { claimPlace, sweep } from "./place.js";

/** The snapshot as files, outside the working tree. */
export interface Checkout {
  folder: string;
  /** The untracked paths that are mirrored from the working tree. */
  linked: string[];
  /** How tracked files differ from the snapshot, now that tasks have run. */
  changes(): Promise<Difference[]>;
  /** Removes the new files that no rule ignores, and returns their names. */
  removeStrays(): Promise<string[]>;
  /** Brings tracked files back to the snapshot, as it is after the fixes so far. */
  reset(): Promise<void>;
  /** No task has run since the last `changes`. If that saw no strays, the next run need not look. */
  finish(): void;
}

interface CheckoutRequest extends TaskRequest {
  /** Work for this process while git writes the files. */
  meanwhile: () => Promise<unknown>;
}

/** What the last run made the checkout from. */
interface State {
  conversions: string;
  ignoreFiles: string;
  links: LinkStamps;
}

export async function withCheckout<Result>(
  session: Session,
  request: CheckoutRequest,
  work: (checkout: Checkout) => Promise<Result>,
): Promise<Result> {
  const place = claimPlace(session.repository);
  const held = await lock(place, request.progress);
  process.once("exit", held.release);
  try {
    return await work(await prepare(session, place, held, request));
  } finally {
    process.off("exit", held.release);
    held.release();
  }
}

async function prepare(
  { repository, scratch }: Session,
  place: string,
  held: Lock,
  { source, link, progress, meanwhile }: CheckoutRequest,
): Promise<Checkout> {
  const { root, gitFolder, objectFormat } = repository;
  // Some tools take the project's name from its folder.
  const folder = join(place, "tree", basename(repository.cwd) || "root");
  const [indexFile, stateFile] = [join(place, "index"), join(place, "state")];
  const tidyMark = join(place, "tidy");
  const context = privateTree(repository, folder, indexFile);
  const kept = link.map((entry) => (entry.includes("/") ? entry.replace(/^\/?/, "/") : entry));
  const versionsOf = (name: string): string =>
    source.tree
      .named(name)
      .map(({ path, oid }) => path + oid)
      .join();
  // Git does not convert an unchanged file again when its attributes or settings change.
  const key = JSON.stringify([gitFolder, folder, objectFormat, versionsOf(".gitattributes")]);
  let earlier =
    existsSync(folder) && existsSync(indexFile) ? readCache<State>(stateFile, key) : undefined;

  function startAfresh(): void {
    for (const path of [stateFile, indexFile, join(place, "tree")]) removeTree(path);
    mkdirSync(folder, { recursive: true });
    earlier = undefined;
  }
  // Tasks get their own, so that their `git add` hides no change from us.
  const shareIndex = (): void => duplicateIndex(indexFile, join(folder, ".git", "index"));
  const clean = (): Promise<string[]> => removeStrays(context, scratch, kept);
  const write = (tree: string): Promise<void> =>
    resetTo(context, tree, (share) => progress?.update(() => share));

  const done = progress?.begin("checking out the commit for the tasks");
  // The lock is ours, so any git that held this one is dead.
  rmSync(`${indexFile}.lock`, { force: true });
  const wasTidy = existsSync(tidyMark);
  rmSync(tidyMark, { force: true });
  const [firstTree, isClean] = await Promise.all([
    source.treeId(),
    earlier && (wasTidy || succeeds(clean())),
  ]);
  let treeId = firstTree;
  const writeHistory = (refs: Refs): Refs => {
    writePrivateGit(join(folder, ".git"), repository, { parents: source.parents, refs }, kept);
    return refs;
  };
  // Updating the files takes longest, so all else is done beside it.
  const updated = Promise.all([
    isClean && succeeds(write(treeId)),
    conversionSettings(repository),
    listRefs(repository).then(writeHistory),
    meanwhile(),
  ]);
  const linked = root === undefined ? [] : findLinked(root, source.tree, link);
  const ignoreFiles = versionsOf(".gitignore") + kept.join();
  const [isWritten, conversions, refs] = await updated;
  // A damaged checkout only costs the time to make a new one.
  if (
    !isWritten ||
    earlier?.conversions !== conversions ||
    (earlier.ignoreFiles !== ignoreFiles && !(await succeeds(clean())))
  ) {
    startAfresh();
    writeHistory(refs);
    await write(treeId);
  }
  shareIndex();
  const links = mirrorLinked(
    { root: root ?? folder, checkout: folder, tree: source.tree, linked },
    earlier?.links ?? {},
  );
  const state: State = { conversions, ignoreFiles, links };
  if (JSON.stringify(state) !== JSON.stringify(earlier)) writeCache(stateFile, key, state);
  sweep(place);
  prefetchForTasks(gitFolder);
  done?.();

  let changes: Difference[] = [];
  let isTidy = false;
  return {
    folder,
    linked,
    removeStrays: async () => (isTidy ? [] : clean()),
    finish() {
      if (isTidy && changes.length === 0) writeFileSync(tidyMark, "");
    },
    async changes() {
      if (!held.isHeld() || !existsSync(folder)) {
        throw new StagegateError(
          "the tasks' checkout was removed or taken over while they ran",
          "Nothing is lost. Run the same command again.",
        );
      }
      const { suspects, hasStrays } = await survey(context, kept);
      isTidy = !hasStrays;
      changes = (await storeChanges(context, scratch, treeId, suspects)) ?? changes;
      return changes;
    },
    async reset() {
      // A fix may change the ignore rules.
      isTidy = false;
      changes = [];
      treeId = await source.treeId();
      await write(treeId);
      shareIndex();
    },
  };
}

async function succeeds(work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (error instanceof GitError) return false;
    throw error;
  }
}
