// Checks the index from start to end: loads the policy, runs the checks and tasks, and applies or
// previews their fixes.
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Fix } from "../fix/types.js";
import { readIndex, requireMerged, requireUnchanged } from "../git/index-read.js";
import { setPrefetchForTasks } from "../git/prefetched.js";
import { readNextParents } from "../git/repository.js";
import { findMergeBasesWithHead } from "../git/revisions.js";
import type { WorkingSession } from "../git/session.js";
import { loadPolicy } from "../policy/load.js";
import { unstagedPolicyNotices } from "../policy/unstaged-edits.js";
import { stagedSnapshot, type StagedState } from "../snapshot/staged.js";
import { compareText } from "../text/paths.js";
import { annotateFindings } from "./annotate.js";
import { runChecks } from "./checks/run-checks.js";
import { createDraftIndex, type DraftIndex } from "./draft-index.js";
import { toOutcome } from "./outcome.js";
import { filterPolicy } from "./filter-policy.js";
import { isDryRun, fixesLikeCommit, wantsFix, type StagedRequest } from "./staged-request.js";
import { runStagedTasks } from "./staged-tasks.js";

export async function checkStaged(
  session: WorkingSession,
  request: StagedRequest,
): Promise<Outcome> {
  const { repository } = session;
  const { root } = repository;
  const { all, from, config, fixing, progress } = request;
  const against = all ? [] : from && (await findMergeBasesWithHead(repository, from));
  const index =
    request.index ?? (await readIndex(repository, against ?? readNextParents(repository)));
  requireMerged(index);
  const { tree } = index;
  const loaded = await loadPolicy(session, tree, { config, allowWorkingCopy: true });
  // A task in the working tree may write to the user's files, which a background run must not do.
  const worktreeTasks =
    fixing === "background" ? loaded.policy.tasks.filter((task) => task.in === "worktree") : [];
  const skip = [...(request.skip ?? []), ...worktreeTasks.map(({ name }) => name)];
  const chosen = filterPolicy(loaded.policy, { ...request, skip }, "pre-commit");
  const { policy } = chosen;
  const skipsSizes = policy.rules.length === 0;
  const staged = await stagedSnapshot(session, against, { known: index, skipsSizes });
  if (fixing === "policy") setPrefetchForTasks(repository.gitFolder, policy.tasks.length > 0);
  const notices = [
    ...unstagedPolicyNotices(root, tree, loaded),
    ...(config ? [] : ((await request.missingHooks?.(repository, loaded.policy)) ?? [])),
  ];

  const draft = await createDraftIndex(session, staged, (snapshot) =>
    runChecks({
      snapshot,
      policy,
      progress,
      wantsRepair: (rule) => wantsFix(fixing, rule.options),
    }),
  );
  const tasks = await runStagedTasks(session, draft, tree, policy, request);
  const fixes = draft.fixes().sort((left, right) => compareText(left.path, right.path));
  const isApplied = fixes.length > 0 && !isDryRun(fixing);
  if (isApplied) {
    const { applyFixes } = await import("../fix/apply.js");
    notices.push(...(await applyFixes(session, staged.index, draft.repository, fixes)));
  }
  await annotateFindings(draft.result, fixes.length > 0 && !isApplied ? undefined : { root, tree });
  await requireUnchanged(isApplied ? draft.staged.index.comparedTo(repository) : staged.index);

  const outcome = toOutcome({
    loaded,
    chosen,
    checked: draft.result,
    tasks,
    files: draft.staged.snapshot.changes.length,
  });
  if (fixesLikeCommit(fixing))
    outcome.findings.push(...emptyCommitFindings(session, staged, draft));
  if (
    fixing === "merging" &&
    outcome.findings.some(({ fixable, level }) => fixable && level === "error")
  ) {
    notices.push(
      "Git would not commit a fix made during this merge, so none was made. Once it is fixed, conclude the merge: git commit",
    );
  }
  return {
    ...outcome,
    fixed: fixes.map(({ path, by }) => ({ path, by })),
    patch: fixing === "preview" ? await preview(session, draft, fixes) : undefined,
    notices: [...outcome.notices, ...notices],
  };
}

/**
 * Returns an error if the fixes undid the whole change. Git tests for an empty commit before the
 * hook's fixes, so it would go on and create one.
 */
function emptyCommitFindings(
  { repository }: WorkingSession,
  original: StagedState,
  draft: DraftIndex,
): Finding[] {
  const isEmptied =
    original.index.differences.length > 0 && draft.staged.index.differences.length === 0;
  if (!isEmptied || readNextParents(repository).length > 1) return [];
  return [
    {
      check: "empty-commit",
      level: "error",
      message: "the fixes undid the only change, so there is nothing left to commit",
      hint: "Nothing more needs doing. If you meant to amend or to make an empty commit, run the same command again.",
      fixable: false,
      suggestions: [],
    },
  ];
}

async function preview(session: WorkingSession, draft: DraftIndex, fixes: Fix[]): Promise<string> {
  const { previewFixes } = await import("../fix/preview.js");
  return previewFixes(session, draft.repository, fixes);
}
