import { unique } from "../collections.js";
import { StagegateError } from "../errors.js";
import type { WorkingSession } from "../git/session.js";
import { loadPolicy } from "../policy/load.js";
import { unstagedPolicyNotices } from "../policy/working-copy.js";
import { stagedSnapshot } from "../snapshot/staged.js";
import { annotate } from "./annotate.js";
import { choose, type Choice } from "./choose.js";
import { sortFindings, type Outcome } from "./findings.js";
import type { Progress } from "./progress.js";
import { runChecks } from "./run-checks.js";

export interface StagedRequest extends Choice {
  all?: boolean;
  /** An absolute path. */
  config?: string;
  progress?: Progress;
}

export async function judgeStaged(
  session: WorkingSession,
  request: StagedRequest,
): Promise<Outcome> {
  const { root } = session.repository;
  const { index, snapshot } = await stagedSnapshot(session, request.all ?? false);
  const loaded = await loadPolicy(session, index.tree, {
    config: request.config,
    allowWorkingCopy: true,
  });
  const { policy, skipped, notices } = choose(loaded.policy, request);
  const result = await runChecks({ snapshot, policy, progress: request.progress });
  await annotate(result, { root, tree: index.tree });
  if (await index.hasMoved()) {
    throw new StagegateError(
      "something was staged while the checks ran, and has not been judged",
      "Nothing is lost. Run the same command again.",
    );
  }
  return {
    findings: sortFindings(result.findings),
    files: snapshot.changes.length,
    ran: unique(policy.rules.map(({ check }) => check)),
    skipped,
    fixed: [],
    notices: [...loaded.notices, ...unstagedPolicyNotices(root, index.tree, loaded), ...notices],
    details: [`policy: ${loaded.file ?? "none, so the recommended preset"}`, ...result.details],
  };
}
