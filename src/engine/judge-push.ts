import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import { listCommits, resolveCommits, treeOf, type Commit } from "../git/history.js";
import { knownToRemote, type RefUpdate } from "../git/pushed-refs.js";
import type { Session } from "../git/session.js";
import { currentPolicy } from "../policy/current.js";
import { extraHooks } from "../policy/hooks.js";
import { loadPolicy } from "../policy/load.js";
import type { LoadedPolicy } from "../policy/types.js";
import type { Tree } from "../snapshot/types.js";
import { groupBy, once } from "../system/collections.js";
import { present } from "../system/errors.js";
import { choose, type Chosen } from "./choose.js";
import { judgeCommits } from "./judge-range.js";
import { combine, emptyOutcome } from "./outcome.js";

interface Push {
  updates: RefUpdate[];
  /** What the receiving side has: commits, and options for rev-list. */
  known: () => Promise<{ ids: string[]; refs: string[] }>;
  /** Undefined where the ref is not to be judged. */
  policyOf: (tree: Tree) => Promise<{ loaded: LoadedPolicy; chosen: Chosen } | undefined>;
  progress?: Progress;
}

/** Each ref is judged by its own policy, as CI will judge it; one without any, by the current. */
export function judgeOutgoing(
  session: Session,
  updates: RefUpdate[],
  {
    remote,
    url,
    skipVariable,
    progress,
  }: { remote: string; url: string; skipVariable?: string; progress?: Progress },
): Promise<Outcome> {
  const current = once(() => currentPolicy(session));
  return judgePush(session, {
    updates,
    progress,
    known: async () => ({ ids: await knownToRemote(session.repository, remote, url), refs: [] }),
    async policyOf(tree) {
      const own = await loadPolicy(session, tree, { allowWorkingCopy: false });
      const loaded = own.file ? own : await current();
      if (!extraHooks(loaded.policy).includes("pre-push")) return undefined;
      return { loaded, chosen: choose(loaded.policy, { skipVariable }, "pre-push") };
    },
  });
}

/** On a server, nothing that was pushed is policy, and nothing is run. */
export async function judgeIncoming(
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
  return judgePush(session, {
    updates,
    known: () => Promise.resolve({ ids: [], refs: ["--all"] }),
    policyOf: () => Promise.resolve({ loaded, chosen }),
  });
}

async function judgePush(
  session: Session,
  { updates, known, policyOf, progress }: Push,
): Promise<Outcome> {
  const { repository } = session;
  const pushed = updates.filter(({ after }) => after);
  if (pushed.length === 0) return emptyOutcome();
  const [peeled, { ids, refs }] = await Promise.all([
    resolveCommits(
      repository,
      pushed.map(({ after }) => present(after)),
    ),
    known(),
  ]);
  const ends = pushed.map(({ name }, index) => ({ name, tip: peeled[index] }));
  const notices = ends
    .filter(({ tip }) => !tip)
    .map(({ name }) => `${name} leads to no commit, so it was not judged.`);
  const oldEnds = updates.flatMap(({ before }) => before ?? []);
  const commits = await listCommits(
    repository,
    peeled.flatMap((tip) => tip ?? []),
    [...oldEnds, ...ids],
    refs,
  );

  const places = new Map(commits.map(({ id }, place) => [id, place]));
  const judged = new Set<string>();
  const outcomes: Outcome[] = [];
  // The newest first, so that a tag on the way to another ref's end needs no verdict of its own.
  const byTip = [...groupBy(ends, ({ tip }) => places.get(tip ?? "") ?? -1)].sort(
    ([left], [right]) => right - left,
  );
  for (const [place, named] of byTip) {
    const tip = commits[place]?.id;
    if (!tip || (judged.has(tip) && named.every(({ name }) => name.startsWith("refs/tags/"))))
      continue;
    const tree = await treeOf(repository, tip);
    const policy = await policyOf(tree);
    if (!policy) {
      notices.push(
        `${named[0]?.name} was not judged: its policy has neither push: true nor a pre-push task.`,
      );
      continue;
    }
    const own = leadingTo(tip, commits);
    const unjudged = own.filter(({ id }) => !judged.has(id));
    for (const { id } of own) judged.add(id);
    outcomes.push(
      await judgeCommits(session, { tip, tree, commits: own }, { ...policy, unjudged, progress }),
    );
  }
  const outcome = combine(outcomes);
  return { ...outcome, notices: [...notices, ...outcome.notices] };
}

function leadingTo(tip: string, commits: Commit[]): Commit[] {
  const reached = new Set([tip]);
  for (const { id, parents } of commits.toReversed())
    if (reached.has(id)) for (const parent of parents) reached.add(parent);
  return commits.filter(({ id }) => reached.has(id));
}
