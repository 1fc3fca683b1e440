// Detects which files tasks have changed, created or staged in the checkout, and resets it.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  listFiles,
  privateTree,
  storeChanges,
  survey,
  unlikePristine,
} from "../../git/private-tree.js";
import type { Difference } from "../../git/raw-diff.js";
import { withVariables } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { changedSince, readStamp, stampsOf } from "../../system/files.js";
import { isAtOrBelow } from "../../text/names.js";
import type { PathTest } from "../../text/patterns.js";
import { listDependencyPaths, withoutDependencies } from "../dependencies/types.js";
import { readStaging, type Staging } from "../repository/task-index.js";
import type { CheckoutSource } from "../request.js";
import type { LastRun, Layout } from "../state.js";
import { shareIndex, type Prepared } from "./files.js";

/** What tasks have done to the files that they ran on. */
export interface Writes extends Staging {
  /** How the files differ from the snapshot. New ones count if they are outputs, or were staged. */
  changes: Difference[];
  /** The other new files that no rule ignores, and that were not reported before. */
  untracked: string[];
  /** New outputs that a rule ignores. A folder that is wholly untracked is listed as one path. */
  ignored: string[];
  /** The checkout holds, or may hold, more than the snapshot and its linked dependencies. */
  hasArtifacts: boolean;
}

/** Tracks what tasks do to a prepared checkout. */
export interface Tracker {
  writes(isOutput: PathTest): Promise<Writes>;
  removeUntracked(): Promise<void>;
  /** Restores tracked files to the snapshot, including the fixes accepted so far. */
  reset(): Promise<void>;
  /** Accurate only if no task has run since the last `readWrites`. */
  state(): Pick<LastRun, "treeId" | "isTidy">;
}

export function createTracker(
  { repository, scratch }: Session,
  layout: Layout,
  prepared: Prepared,
  source: CheckoutSource,
): Tracker {
  const { files, dependencies, kept } = prepared;
  const { context } = files;
  const taskIndex = join(layout.folder, ".git", "index");
  const named = new Set<string>();
  let { treeId } = prepared;
  let indexStamp = shareIndex(layout);
  let changes: Difference[] = [];
  let isTidy = false;
  // A tool may add a folder of its own to node_modules, as Prisma does.
  const mirrors = stampsOf(
    layout.folder,
    dependencies.linked.map(({ path }) => path),
  );

  function staging(): Promise<Staging> {
    if ([indexStamp, "absent"].includes(readStamp(taskIndex)))
      return Promise.resolve({ staged: [], unstaged: [] });
    const own = withVariables(context, { GIT_DIR: dirname(taskIndex), GIT_COMMON_DIR: undefined });
    return readStaging(repository, privateTree(own, layout.folder, taskIndex), treeId);
  }

  return {
    async writes(isOutput) {
      const [{ suspects, others }, staged] = await Promise.all([survey(context), staging()]);
      const left = withoutDependencies(others, listDependencyPaths(dependencies));
      const excludes = ["--exclude-standard", ...kept.map((pattern) => `--exclude=${pattern}`)];
      const created = left.length > 0 ? await listFiles(context, "--others", ...excludes) : [];
      const isStaged = new Set(staged.staged.map(({ path }) => path));
      // A name that ends in a slash is a nested repository.
      const added = new Set(
        created.filter((path) => !path.endsWith("/") && (isOutput(path) || isStaged.has(path))),
      );
      const touched = [...(await unlikePristine(context, scratch, suspects)), ...added];
      if (touched.length > 0) changes = await storeChanges(context, treeId, touched);
      isTidy = left.length === 0 && changes.length === 0;
      const untracked = created.filter((path) => !added.has(path) && !named.has(path));
      for (const path of untracked) named.add(path);
      const ignored = left.filter(
        (path) =>
          (isOutput(path) || isOutput(`${path}/_`)) &&
          !created.some((other) => isAtOrBelow(other, path)),
      );
      const hasArtifacts =
        left.length + dependencies.copied.length + changedSince(layout.folder, mirrors).length > 0;
      return { ...staged, changes, untracked: untracked, ignored, hasArtifacts };
    },
    async removeUntracked() {
      named.clear();
      if (!isTidy) await files.clean();
    },
    async reset() {
      // A fix may change the ignore rules.
      isTidy = false;
      changes = [];
      treeId = await source.treeId();
      await files.write(treeId);
      rmSync(`${taskIndex}.lock`, { force: true });
      indexStamp = shareIndex(layout);
    },
    state: () => ({ treeId, isTidy }),
  };
}
