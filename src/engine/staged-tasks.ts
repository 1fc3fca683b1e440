// Runs the pre-commit tasks on the staged files, and collects their fixes in a private copy of the
// index (draft-index.ts).
import { listModifiedFiles, requireUnchanged } from "../git/index-read.js";
import { writeTree } from "../git/index-update.js";
import { readNextParents, type WorkingRepository } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import type { Policy } from "../policy/types.js";
import type { StagedState } from "../snapshot/staged.js";
import { memoize } from "../system/collections.js";
import { findChangedSince, readStamps } from "../system/files.js";
import { planTasks, type Plan } from "../tasks/plan/plan.js";
import { emptyReport, taskNames, type TaskReport } from "../tasks/types.js";
import { listSome } from "../text/units.js";
import type { DraftIndex } from "./draft-index.js";
import { isDryRun, wantsFix, type StagedRequest } from "./staged-request.js";
import { runTasksAfterChecks } from "./tasks-after-checks.js";

/** `original` is the tree as the user staged it, before any fix. */
export async function runStagedTasks(
  session: WorkingSession,
  draft: DraftIndex,
  original: Tree,
  policy: Policy,
  {
    fixing,
    withoutTasks,
    progress,
    cancel,
  }: Pick<StagedRequest, "fixing" | "withoutTasks" | "progress" | "cancel">,
): Promise<TaskReport> {
  const { repository, scratch } = session;
  function plan(): Promise<Plan> {
    const { snapshot, index } = draft.staged;
    const changes = snapshot.changes.filter(({ path }) => !draft.result.refusedPaths.has(path));
    const source = { ...snapshot, changes, merged: index.merged };
    return planTasks(policy, ["pre-commit"], source, withoutTasks ? undefined : repository);
  }
  const { plannedTasks, notices } = await plan();
  if (withoutTasks) return { ...emptyReport(), skipped: taskNames(plannedTasks) };
  // Cache keys come from the index as it was read, so the tree must be written from that same
  // index.
  const writeStagedTree = memoize(async ({ index }: StagedState) => {
    const id = await writeTree(draft.repository, scratch);
    await requireUnchanged(index);
    return id;
  });
  // During a background run the user keeps editing, so changes on disk are expected.
  const detectsDiskChanges = plannedTasks.length > 0 && fixing !== "background";
  const stamps = readStamps(
    repository.root,
    detectsDiskChanges ? draft.staged.snapshot.changes.map(({ path }) => path) : [],
  );
  const report = await runTasksAfterChecks(session, () => draft.result, {
    plannedTasks,
    policy,
    bases: draft.staged.against ?? readNextParents(repository),
    source: {
      tree: draft.staged.snapshot.tree,
      view: draft.staged.against?.length
        ? { parents: draft.staged.against }
        : { parents: readNextParents(repository), isNextCommit: true },
      treeId: () => writeStagedTree(draft.staged),
    },
    fixing: {
      isWanted: (task) => wantsFix(fixing, task),
      isStaging: wantsFix(fixing, { fix: true }),
      isPreview: isDryRun(fixing),
      originalEntry: (path) => original.get(path),
      tree: () => draft.staged.snapshot.tree,
      indexFile: () => draft.repository.indexFile,
      accept: (rewrites) => draft.accept(rewrites),
      replan: async () => (await plan()).plannedTasks,
    },
    runsDespiteErrors: wantsFix(fixing, {}),
    cancel,
    progress,
  });
  await draft.dropRefusedFixes();
  const reportedPaths = new Set(report.findings.map(({ path }) => path));
  const touched = findChangedSince(repository.root, stamps).filter(
    (path) => !reportedPaths.has(path),
  );
  return {
    ...report,
    notices: [...notices, ...report.notices, ...(await changedOnDiskNotices(repository, touched))],
  };
}

/**
 * Warns about working files that changed while the tasks ran. The likely cause is a task that acts
 * on the real working tree, for example through `docker compose exec`.
 */
async function changedOnDiskNotices(
  repository: WorkingRepository,
  touched: string[],
): Promise<string[]> {
  const modified = new Set(touched.length > 0 ? await listModifiedFiles(repository) : []);
  const changed = touched.filter((path) => modified.has(path));
  if (changed.length === 0) return [];
  return [
    `Changed in your working tree while the tasks ran, and not staged: ${listSome(changed)}. If a task in the checkout did that, it checked your working files too. Give it this key: in: worktree`,
  ];
}
