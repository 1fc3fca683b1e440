// Checks a range of commits, for `check --from` and for each ref of a push.
import { checkNamed } from "../checks/registry.js";
import { hasErrors } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import { readCommitTree, type Commit } from "../git/history.js";
import { listCommitsSince, resolveFullRefName } from "../git/revisions.js";
import type { Session } from "../git/session.js";
import { shallowCloneError, unshallowCommand } from "../git/shallow.js";
import { withoutDuplicates } from "../policy/hooks.js";
import { loadPolicy } from "../policy/load.js";
import type { LoadedPolicy } from "../policy/types.js";
import {
  findRangeBases,
  historySnapshot,
  readCommitMessages,
  netSnapshot,
  type Range,
} from "../snapshot/range.js";
import { planMessageTasks } from "../tasks/plan/commit-msg.js";
import { planTasks } from "../tasks/plan/plan.js";
import { pushedBranch, withPushedRange, type PushedRange } from "../tasks/plan/pushes.js";
import { annotateFindings } from "./annotate.js";
import { runChecks } from "./checks/run-checks.js";
import { adaptSuggestionsToRange } from "./range-suggestions.js";
import { toOutcome } from "./outcome.js";
import { filterPolicy, type NameFilter, type FilteredPolicy } from "./filter-policy.js";
import { runTasksAfterChecks } from "./tasks-after-checks.js";

export interface RangeRequest extends NameFilter {
  from: string;
  to?: string;
  /** The absolute path of a policy file to use in place of the repository's. */
  config?: string;
  progress?: Progress;
}

/** Checks the commits that `to` has and `from` lacks, under the policy at `to`. */
export async function checkRange(session: Session, request: RangeRequest): Promise<Outcome> {
  const { from, to = "HEAD", config, progress } = request;
  const { tip, bases, commits } = await listCommitsSince(session.repository, from, to);
  const tree = await readCommitTree(session.repository, tip);
  const loaded = await loadPolicy(session, tree, { config, allowWorkingCopy: false });
  const chosen = filterPolicy(loaded.policy, request);
  const hasPushTasks = chosen.policy.tasks.some(({ hook }) => hook === "pre-push");
  const ref = hasPushTasks ? await resolveFullRefName(session.repository, to) : to;
  const input = `${ref} ${tip} ${ref} ${bases[0]}\n`;
  const move = {
    remote: "",
    url: "",
    localRef: ref,
    remoteRef: ref,
    from: bases[0],
    to: tip,
    input,
  };
  const outcome = await checkCommits(
    session,
    { tip, tree, commits },
    { loaded, chosen, move, progress },
  );
  if (!loaded.file)
    outcome.notices.push(`${to} has no policy, so the recommended preset was used.`);
  if (commits.length === 0)
    outcome.notices.push(
      `${from} already has every commit of ${to}, so there was nothing to check.`,
    );
  return outcome;
}

export interface CommitsRequest {
  loaded: LoadedPolicy;
  chosen: FilteredPolicy;
  /**
   * The ref update that pre-push tasks are told about. `from` defaults to the range's first base.
   */
  move: PushedRange;
  /** The commits not yet checked for an earlier ref of the same push. By default, all of them. */
  unchecked?: Commit[];
  progress?: Progress;
}

/**
 * Runs the checks and tasks on a range. Checks for problems that stay in history, such as secrets,
 * look at each commit. The other checks look at the net change.
 */
export async function checkCommits(
  session: Session,
  range: Range,
  request: CommitsRequest,
): Promise<Outcome> {
  const { loaded, chosen, move, unchecked = range.commits, progress } = request;
  const policy = withoutDuplicates(chosen.policy);
  const { tip, tree } = range;
  const checks = policy.rules.map(({ check }) => checkNamed(check));
  const needsMessages =
    checks.some((check) => check.needsMessages) ||
    policy.tasks.some(({ hook }) => hook === "commit-msg");

  progress?.update(() => `listing the changes of ${unchecked.length} commits`);
  const [bases, messages] = await Promise.all([
    range.commits.length > 0 ? findRangeBases(session, range.commits) : [tip],
    needsMessages ? readCommitMessages(session, unchecked) : [],
  ]);
  const [snapshot, history] = await Promise.all([
    netSnapshot(session, range, bases),
    checks.some(({ checksEachCommit }) => checksEachCommit)
      ? historySnapshot(session, { ...range, commits: unchecked }, messages)
      : undefined,
  ]);
  const checked = await runChecks({ snapshot, history, policy, progress });
  const shallowNotices = explainShallowPush(range.commits, move, hasErrors(checked.findings));
  await annotateFindings(checked);
  const view = { parents: bases };
  const plan = await planTasks(
    policy,
    ["pre-commit", "pre-push"],
    snapshot,
    session.repository,
    pushedBranch(move),
  );
  const plannedTasks = [...plan.plannedTasks, ...planMessageTasks(policy, messages, view)];
  const tasks = await runTasksAfterChecks(session, () => checked, {
    plannedTasks: withPushedRange(session.repository, plannedTasks, {
      ...move,
      from: move.from ?? bases[0],
    }),
    policy,
    bases,
    source: { tree, view, treeId: () => Promise.resolve(`${tip}^{tree}`) },
    progress,
  });
  const outcome = toOutcome({ loaded, chosen, checked, tasks, files: snapshot.changes.length });
  await adaptSuggestionsToRange(session, outcome.findings, range, bases, move.localRef);
  const notices = [...outcome.notices, ...plan.notices, ...shallowNotices];
  return { ...outcome, commits: unchecked.length, notices };
}

/**
 * A push from a shallow clone may be checked together with commits that the remote has. If they all
 * pass, a notice is enough. If not, this throws, since the errors may be someone else's.
 */
function explainShallowPush(
  commits: Commit[],
  { remote, url }: PushedRange,
  hasFailed: boolean,
): string[] {
  if (!commits.some(({ mayBeKnown }) => mayBeKnown)) return [];
  // A URL may hold a password, so only a remote's name is printed.
  const name = remote === url ? undefined : remote;
  if (hasFailed)
    throw shallowCloneError("lacks the history to tell whether the errors found are new", name);
  return [
    `This clone is shallow, so commits that the remote has may have counted as new. To fetch the rest: ${unshallowCommand(name)}`,
  ];
}
