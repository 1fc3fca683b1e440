// Checks the commits of a push: in the pre-push hook, or on the server that receives it.
import type { Outcome } from "../findings/outcome.js";
import { listCommits, resolveCommits, readCommitTree, type Commit } from "../git/history.js";
import { listRemoteTips, type RefUpdate } from "../git/pushed-refs.js";
import type { Session } from "../git/session.js";
import { extraHooks } from "../policy/hooks.js";
import { loadCurrentPolicy, loadPolicy } from "../policy/load.js";
import type { LoadedPolicy } from "../policy/types.js";
import { groupBy, once } from "../system/collections.js";
import { present } from "../system/errors.js";
import type { PushedRange } from "../tasks/plan/pushes.js";
import { combineOutcomes } from "./outcome.js";
import { isTag, checkRefsWithoutCommits, type Push } from "./push-without-commits.js";
import { checkCommits } from "./range.js";
import { filterPolicy } from "./filter-policy.js";

/**
 * Checks a push in the pre-push hook. Each ref is checked under its own policy, as it will be in
 * CI. A ref without a policy gets the current one.
 */
export function checkOutgoingPush(
  session: Session,
  updates: RefUpdate[],
  {
    skipVariable,
    ...rest
  }: Pick<Push, "remote" | "url" | "input" | "progress"> & { skipVariable?: string },
): Promise<Outcome> {
  const current = once(() => loadCurrentPolicy(session));
  return checkPush(session, {
    ...rest,
    updates,
    known: async () => ({
      ids: await listRemoteTips(session.repository, rest.remote, rest.url),
      refs: [],
    }),
    async loadRefPolicy(tree) {
      const own = await loadPolicy(session, tree, { allowWorkingCopy: false });
      const loaded = own.file ? own : await current();
      if (!extraHooks(loaded.policy).includes("pre-push")) return undefined;
      return { loaded, chosen: filterPolicy(loaded.policy, { skipVariable }, "pre-push") };
    },
  });
}

/** Checks a push on the server. Pushed policy files are ignored, and no task is run. */
export async function checkIncomingPush(
  session: Session,
  updates: RefUpdate[],
  loaded: LoadedPolicy,
): Promise<Outcome> {
  const { tasks } = loaded.policy;
  const chosen = {
    policy: { ...loaded.policy, tasks: [] },
    skipped: tasks.map(({ name }) => name),
    notices: [],
  };
  return checkPush(session, {
    ...{ remote: "", url: "", input: "" },
    updates,
    known: () => Promise.resolve({ ids: [], refs: ["--all"] }),
    loadRefPolicy: () => Promise.resolve({ loaded, chosen }),
  });
}

async function checkPush(session: Session, push: Push): Promise<Outcome> {
  const { repository } = session;
  const { updates, known, loadRefPolicy, progress, remote, url, input } = push;
  const pushed = updates.filter(({ after }) => after);
  const [peeled, starts, { ids, refs }] = await Promise.all([
    resolveCommits(
      repository,
      pushed.map(({ after }) => present(after)),
    ),
    resolveCommits(
      repository,
      pushed.map(({ before }) => before ?? ""),
    ),
    pushed.length > 0 ? known() : { ids: [], refs: [] },
  ]);
  const tips = pushed.map(({ name }, index) => ({ name, tip: peeled[index] }));
  const moves = pushed.flatMap(({ name, source = "" }, index): PushedRange[] => {
    const [from, to] = [starts[index], peeled[index]];
    return to ? [{ remote, url, input, localRef: source, remoteRef: name, from, to }] : [];
  });
  const notices = tips
    .filter(({ tip }) => !tip)
    .map(({ name }) => `${name} does not point to a commit, so it was not checked.`);
  const oldTips = updates.flatMap(({ before }) => before ?? []);
  const commits = await listCommits(
    repository,
    peeled.flatMap((tip) => tip ?? []),
    [...oldTips, ...ids],
    refs,
  );

  const positions = new Map(commits.map(({ id }, position) => [id, position]));
  const checked = new Set<string>();
  const outcomes: Outcome[] = [];
  const pending = new Set(moves);
  // Newest tip first, so that a tag on an ancestor of another ref needs no check of its own.
  const byTip = [...groupBy(moves, ({ to }) => positions.get(to) ?? -1)].sort(
    ([left], [right]) => right - left,
  );
  for (const [position, movesAtTip] of byTip) {
    const tip = commits[position]?.id;
    if (!tip || (checked.has(tip) && movesAtTip.every(isTag))) continue;
    const move = movesAtTip.find((candidate) => !isTag(candidate)) ?? present(movesAtTip[0]);
    pending.delete(move);
    const tree = await readCommitTree(repository, tip);
    const policy = await loadRefPolicy(tree);
    if (!policy) {
      notices.push(
        `${move.remoteRef} was not checked: its policy has neither push: true nor a pre-push task.`,
      );
      continue;
    }
    const own = reachableFrom(tip, commits);
    const unchecked = own.filter(({ id }) => !checked.has(id));
    for (const { id } of own) checked.add(id);
    outcomes.push(
      await checkCommits(
        session,
        { tip, tree, commits: own },
        { ...policy, move, unchecked, progress },
      ),
    );
    // A task may depend on the target branch, so each further branch at this tip gets its own run.
    for (const other of movesAtTip.filter((candidate) => candidate !== move && !isTag(candidate))) {
      const tasks = policy.chosen.policy.tasks.filter(({ hook }) => hook === "pre-push");
      if (tasks.length === 0) break;
      pending.delete(other);
      const chosen = { ...policy.chosen, policy: { ...policy.chosen.policy, rules: [], tasks } };
      const request = { ...policy, chosen, move: other, unchecked: [], progress };
      outcomes.push({
        ...(await checkCommits(session, { tip, tree, commits: own }, request)),
        files: 0,
      });
    }
  }
  if (remote !== "")
    outcomes.push(...(await checkRefsWithoutCommits(session, push, moves, [...pending])));
  const outcome = combineOutcomes(outcomes);
  return { ...outcome, notices: [...notices, ...outcome.notices] };
}

/** The members of `commits` that are `tip` or its ancestors. `commits` lists parents first. */
function reachableFrom(tip: string, commits: Commit[]): Commit[] {
  const reached = new Set([tip]);
  for (const { id, parents } of commits.toReversed())
    if (reached.has(id)) for (const parent of parents) reached.add(parent);
  return commits.filter(({ id }) => reached.has(id));
}
