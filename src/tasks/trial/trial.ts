// Finds out by trying why a task fails in the private checkout: it gives the task more and more of
// what it has by hand, and then narrows that down to the least that it needs.
import { discardCachedCheckout } from "../../checkout/checkout.js";
import { readIndexTree } from "../../git/index-read.js";
import type { WorkingSession } from "../../git/session.js";
import type { Policy } from "../../policy/types.js";
import type { Snapshot } from "../../snapshot/types.js";
import { once, unique } from "../../system/collections.js";
import { plural } from "../../text/units.js";
import { planMessageTasks } from "../plan/commit-msg.js";
import { planTasks } from "../plan/plan.js";
import { withPushedRange } from "../plan/pushes.js";
import { isInWorktree, type PlannedTask } from "../types.js";
import { attempt, type Attempt, type TrialSetting } from "./attempt.js";
import { listCandidates, type Candidate, type Candidates } from "./candidates.js";
import { toNeed, type Need } from "./hand-written.js";
import { narrow } from "./narrow.js";

/** `errors` and `failed` describe the task once it has what it `needs`. */
export interface TrialResult extends Omit<Attempt, "wasReused"> {
  needs: Need[];
  runs: number;
  /** The task has failed and passed on the same files. */
  isUnsteady?: boolean;
  /** For a task that still fails: what was too large to try. */
  notTried: string[];
}

export interface TrialOptions {
  /** Paths to try before all others. Any that a task has needed are added. */
  likely?: Candidate[];
  /** Whether another task may be what a task needs. */
  triesOrder?: boolean;
  /** Whether untracked files and unstaged edits may be. */
  triesUnstaged?: (first: Attempt) => boolean;
}

/** Plans every task that runs in the checkout, on the snapshot's changes. */
export async function planForTrial(
  { repository }: WorkingSession,
  policy: Policy,
  snapshot: Snapshot,
): Promise<PlannedTask[]> {
  const { head } = repository;
  const { plannedTasks } = await planTasks(
    policy,
    ["pre-commit", "pre-push"],
    snapshot,
    repository,
  );
  const view = { parents: head ? [head] : [], isNextCommit: true };
  const push = { remote: "", url: "", localRef: "HEAD", remoteRef: "HEAD", input: "" };
  return [
    ...plannedTasks.flatMap((planned) =>
      head && planned.task.hook === "pre-push"
        ? withPushedRange(repository, [planned], { ...push, from: head, to: head })
        : planned,
    ),
    ...planMessageTasks(policy, [{ text: "chore: try the task\n", isMerge: false }], view),
  ].filter((planned) => !isInWorktree(planned));
}

/** Returns a function that tries one task. The working tree is listed once, at the first failure. */
export function createTrial(
  setting: TrialSetting,
  options: TrialOptions = {},
): (name: string) => Promise<TrialResult> {
  const { session, policy, progress } = setting;
  const { repository } = session;
  const tree = once(() => readIndexTree(repository));
  const candidates = once(async () => listCandidates(repository, await tree(), policy));
  const likely = [...(options.likely ?? [])];

  return async (name) => {
    let runs = 0;
    async function run(chosen?: Candidate[], isFresh = false): Promise<Attempt> {
      runs++;
      const how = chosen?.length ? `with ${plural(chosen.length, "more thing")}` : "afresh";
      const extra = chosen ? `, run ${runs}, ${how}` : "";
      const done = progress?.begin(`trying ${name}${extra}`);
      return attempt(setting, name, chosen, isFresh).finally(done);
    }
    const first = await run();
    if (first.errors === 0) return { ...first, needs: [], runs, notTried: [] };

    const found = await candidates();
    const order = options.triesOrder ? listTasksToFollow(setting, name) : [];
    let best = { ...first, chosen: [] as Candidate[] };
    let isFresh = true;
    for (const chosen of listStages(found, [order, likely], first, options)) {
      const result = await run(chosen, isFresh);
      isFresh = false;
      if (result.errors < best.errors) best = { ...result, chosen };
      // The output to show is the one closest to a run by hand.
      else if (best.errors === Infinity) best = { ...best, failed: result.failed };
      if (best.errors === 0) break;
    }
    const isEnough = async (chosen: Candidate[], isConfirming: boolean): Promise<boolean> =>
      (await run(chosen, isConfirming)).errors <= best.errors;
    const needed = best.chosen.length > 0 ? await narrow(best.chosen, isEnough) : [];
    // Copies of private files must not stay in the checkout.
    if (runs > 1) await discardCachedCheckout(repository);

    const needs = [];
    // A commit finds out by itself that a task needs copies of the packages.
    for (const candidate of needed?.filter(({ kind }) => kind !== "packages") ?? [])
      needs.push(await toNeed(repository, await tree(), candidate));
    likely.push(
      ...needs.filter(
        ({ way, name: path }) => way === "copy" && !likely.some((one) => one.name === path),
      ),
    );
    return {
      errors: best.errors,
      failed: best.failed,
      needs,
      runs,
      isUnsteady: needed === undefined,
      notTried: best.errors > 0 ? found.tooLarge : [],
    };
  };
}

/**
 * The sets of candidates to try in turn, until the task passes. Work in progress comes late, since
 * it may well have errors of its own.
 */
function listStages(
  { ignored, unstaged, namedNeighbours, otherNeighbours, packages }: Candidates,
  early: Candidate[][],
  first: Attempt,
  { triesUnstaged = () => true }: TrialOptions,
): Candidate[][] {
  const ready = [...ignored, ...namedNeighbours];
  const byHand = triesUnstaged(first) ? [...unstaged, ...ready] : ready;
  // A tool that lists its errors has run, so these large copies would not help it.
  const late =
    first.errors === Infinity
      ? [
          [...ready, ...packages],
          [...byHand, ...otherNeighbours, ...packages],
        ]
      : [];
  const stages = [...early, ready, byHand, ...late].filter((stage) => stage.length > 0);
  const distinct = new Map(
    stages.map((stage) => [stage.map(({ name }) => `/${name}`).join("\0"), stage]),
  );
  // The first run may have failed on what an earlier one left in the checkout.
  return [...(first.wasReused ? [[]] : []), ...distinct.values()];
}

/** The tasks that may build what this one needs, and that do not wait for it. */
function listTasksToFollow({ plannedTasks }: TrialSetting, name: string): Candidate[] {
  const own = plannedTasks.find(({ task }) => task.name === name)?.task;
  const others = plannedTasks
    .map(({ task }) => task)
    .filter(
      (task) => task.name !== name && task.hook === own?.hook && !own.after.includes(task.name),
    )
    .filter(
      ({ after, follows = [], fix, outputs, format }) =>
        ![...after, ...follows].includes(name) && (outputs ?? !(fix || format)),
    );
  return unique(others.map((task) => task.name)).map((other) => ({ kind: "task", name: other }));
}
