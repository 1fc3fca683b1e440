// Handles pushed refs that bring no new commit, such as a deletion or a tag on a commit that the
// remote has. Tasks with `always` still run for them.
import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import { dropAncestors, readCommitTree } from "../git/history.js";
import type { RefUpdate } from "../git/pushed-refs.js";
import type { Repository } from "../git/repository.js";
import type { Session } from "../git/session.js";
import type { LoadedPolicy } from "../policy/types.js";
import type { Tree } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { alwaysRunFolders } from "../tasks/plan/plan.js";
import { withPushedRange, type PushedRange } from "../tasks/plan/pushes.js";
import { toOutcome } from "./outcome.js";
import type { FilteredPolicy } from "./filter-policy.js";
import { runTasksAfterChecks } from "./tasks-after-checks.js";

export function isTag({ remoteRef }: PushedRange): boolean {
  return remoteRef.startsWith("refs/tags/");
}

/** Runs the `always` tasks for deleted refs and for `pending`: the `moves` that had no run yet. */
export async function checkRefsWithoutCommits(
  session: Session,
  push: Push,
  moves: PushedRange[],
  pending: PushedRange[],
): Promise<Outcome[]> {
  const { repository } = session;
  const { remote, url, input, progress } = push;
  const { head } = repository;
  // A deleted ref has no commit of its own, so its tasks run at HEAD.
  const deletions = push.updates.flatMap(({ name, after }): PushedRange[] =>
    after || !head ? [] : [{ remote, url, input, localRef: "(delete)", remoteRef: name, to: head }],
  );
  const outcomes: Outcome[] = [];
  for (const move of [...(await dropAncestorTags(repository, moves, pending)), ...deletions]) {
    const tree = await readCommitTree(repository, move.to);
    const refPolicy = await push.loadRefPolicy(tree);
    if (!refPolicy) continue;
    const { policy } = refPolicy.chosen;
    const plannedTasks = policy.tasks
      .filter(({ hook }) => hook !== "commit-msg")
      // pre-commit runs no hook for a deletion, so hooks written for it do not expect one.
      .filter(
        (task) => !deletions.includes(move) || (task.hook === "pre-push" && !task.isFromPreCommit),
      )
      .flatMap((task) =>
        alwaysRunFolders(policy, task, tree).map((cwd) => ({ task: { ...task, cwd }, files: [] })),
      );
    if (plannedTasks.length === 0) continue;
    const checked = { findings: [], details: [], oversized: [], allowed: [] };
    const from = move.from ?? move.to;
    const tasks = await runTasksAfterChecks(session, () => checked, {
      plannedTasks: withPushedRange(repository, plannedTasks, { ...move, from }),
      policy,
      bases: [from],
      source: {
        tree,
        view: { parents: [from] },
        treeId: () => Promise.resolve(`${move.to}^{tree}`),
      },
      progress,
    });
    const chosen = { ...refPolicy.chosen, policy: { ...policy, rules: [] } };
    outcomes.push({
      ...toOutcome({ loaded: refPolicy.loaded, chosen, checked, tasks, files: 0 }),
      commits: 0,
    });
  }
  return outcomes;
}

/**
 * Drops each tag whose commit is an ancestor of another pushed ref. Otherwise `git push --tags`
 * would run the tests once for every release.
 */
async function dropAncestorTags(
  repository: Repository,
  moves: PushedRange[],
  pending: PushedRange[],
): Promise<PushedRange[]> {
  if (!pending.some(isTag)) return pending;
  const newestTips = await dropAncestors(repository, unique(moves.map(({ to }) => to)));
  return pending.filter((move) => !isTag(move) || newestTips.includes(move.to));
}

/** A push to check, from the sending or the receiving side. */
export interface Push extends Pick<PushedRange, "remote" | "url" | "input"> {
  updates: RefUpdate[];
  /** What the receiver already has: commit ids, and rev-list options that name more commits. */
  known: () => Promise<{ ids: string[]; refs: string[] }>;
  /** Loads the policy for a ref with this tree. Undefined means that the ref is not checked. */
  loadRefPolicy: (
    tree: Tree,
  ) => Promise<{ loaded: LoadedPolicy; chosen: FilteredPolicy } | undefined>;
  progress?: Progress;
}
