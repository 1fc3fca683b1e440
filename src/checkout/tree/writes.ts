// Detects which files tasks have changed, created or staged in the checkout, and resets it.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  listFiles,
  privateTreeContext,
  stageAndDiff,
  listModifiedAndUntracked,
  confirmModified,
} from "../../git/private-tree.js";
import type { Difference } from "../../git/raw-diff.js";
import { withVariables } from "../../git/run.js";
import type { Session } from "../../git/session.js";
import { findChangedSince, readStamp, readStamps } from "../../system/files.js";
import { isAtOrBelow } from "../../text/paths.js";
import type { PathTest } from "../../text/path-patterns.js";
import { isBuildInfo } from "../../tools/tsc.js";
import { listDependencyPaths, withoutDependencies } from "../dependencies/types.js";
import { readTaskIndexChanges, type TaskIndexChanges } from "../repository/task-index.js";
import type { CheckoutSource } from "../request.js";
import type { LastRun, CheckoutLayout } from "../state.js";
import { copyIndexForTasks, type PreparedCheckout } from "./files.js";

/** What tasks have done to the files that they ran on. */
export interface TaskWrites extends TaskIndexChanges {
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
export interface WriteTracker {
  readWrites(isOutput: PathTest): Promise<TaskWrites>;
  removeUntracked(): Promise<void>;
  /** Restores tracked files to the snapshot, including the fixes accepted so far. */
  reset(): Promise<void>;
  /** Accurate only if no task has run since the last `readWrites`. */
  state(): Pick<LastRun, "treeId" | "isTidy">;
}

export function createWriteTracker(
  { repository, scratch }: Session,
  layout: CheckoutLayout,
  prepared: PreparedCheckout,
  source: CheckoutSource,
): WriteTracker {
  const { files, dependencies, kept } = prepared;
  const { context } = files;
  const taskIndex = join(layout.folder, ".git", "index");
  const reported = new Set<string>();
  let { treeId } = prepared;
  let indexStamp = copyIndexForTasks(layout);
  let changes: Difference[] = [];
  let isTidy = false;
  // A tool may add a folder of its own to node_modules, as Prisma does.
  const mirrors = readStamps(
    layout.folder,
    dependencies.linked.map(({ path }) => path),
  );

  function readIndexChanges(): Promise<TaskIndexChanges> {
    if ([indexStamp, "absent"].includes(readStamp(taskIndex)))
      return Promise.resolve({ staged: [], unstaged: [] });
    const own = withVariables(context, { GIT_DIR: dirname(taskIndex), GIT_COMMON_DIR: undefined });
    return readTaskIndexChanges(
      repository,
      privateTreeContext(own, layout.folder, taskIndex),
      treeId,
    );
  }

  return {
    async readWrites(isOutput) {
      const [{ suspects, others }, staged] = await Promise.all([
        listModifiedAndUntracked(context),
        readIndexChanges(),
      ]);
      const artifacts = withoutDependencies(others, listDependencyPaths(dependencies));
      const excludes = ["--exclude-standard", ...kept.map((pattern) => `--exclude=${pattern}`)];
      const created = artifacts.length > 0 ? await listFiles(context, "--others", ...excludes) : [];
      const isStaged = new Set(staged.staged.map(({ path }) => path));
      // A name that ends in a slash is a nested repository.
      const added = new Set(
        created.filter((path) => !path.endsWith("/") && (isOutput(path) || isStaged.has(path))),
      );
      const modified = await confirmModified(
        context,
        scratch,
        suspects.filter((path) => !files.isHidden(path)),
      );
      // tsc rewrites its record of the last build at every run, even if the project has it in git.
      const touched = [
        ...modified.filter((path) => !isBuildInfo(path) || isOutput(path)),
        ...added,
      ];
      if (touched.length > 0) changes = await stageAndDiff(context, treeId, touched);
      isTidy = artifacts.length + modified.length + changes.length === 0;
      const untracked = created.filter((path) => !added.has(path) && !reported.has(path));
      for (const path of untracked) reported.add(path);
      const ignored = artifacts.filter(
        (path) =>
          (isOutput(path) || isOutput(`${path}/_`)) &&
          !created.some((other) => isAtOrBelow(other, path)),
      );
      const hasArtifacts =
        artifacts.length +
          dependencies.copied.length +
          findChangedSince(layout.folder, mirrors).length >
        0;
      return { ...staged, changes, untracked, ignored, hasArtifacts };
    },
    async removeUntracked() {
      reported.clear();
      if (!isTidy) await files.clean();
    },
    async reset() {
      // A fix may change the ignore rules.
      isTidy = false;
      changes = [];
      treeId = await source.treeId();
      await files.write(treeId);
      rmSync(`${taskIndex}.lock`, { force: true });
      indexStamp = copyIndexForTasks(layout);
    },
    state: () => ({ treeId, isTidy }),
  };
}
