// Decides which task of a wave made each change to the checkout, and keeps the wanted ones.
import { join } from "node:path";
import type { Checkout } from "../../checkout/checkout.js";
import { messageFiles } from "../../checkout/repository/git-folder.js";
import type { Writes } from "../../checkout/tree/writes.js";
import { unique } from "../../system/collections.js";
import { applyBaseline } from "../baseline/apply.js";
import { isCommitted, type RunContext } from "../context.js";
import { intoGroups, shareChanges } from "../plan/groups.js";
import { withNotices, withoutRecords, type RunState } from "../run-state.js";
import type { RunEnvironment } from "../run/command.js";
import { runInParallel } from "../run/parallel.js";
import { isCacheable, outputsOf, type PlannedTask, type TaskRun } from "../types.js";
import { droppedNotices, lossNotices } from "./notices.js";
import { record, stageWanted, toTaskRuns } from "./record.js";

interface Attempt {
  checkout: Checkout;
  works: TaskRun[];
  writes: Writes;
  /** Without the wave's earlier results. */
  state: RunState;
}

/** Runs a wave, and leaves the checkout equal to the snapshot with the fixes so far. */
export async function runInCheckout(
  context: RunContext,
  before: RunState,
  wave: PlannedTask[],
): Promise<RunState> {
  const attempt = await attemptWave(context, before, wave);
  const isFixing = wave[0]?.task.fix ?? false;
  if (wave.length === 1 || !isUnclear(attempt, isFixing))
    return (isFixing ? attributeFixerChanges : attributeReaderChanges)(context, attempt);
  const groups = intoGroups(wave, context.policy.hookIds);
  return groups.length > 1
    ? rerunInTurn(context, attempt, groups)
    : attributeHookChanges(context, attempt);
}

async function rerunInTurn(
  context: RunContext,
  attempt: Attempt,
  waves: PlannedTask[][],
): Promise<RunState> {
  await attempt.checkout.reset();
  await attempt.checkout.removeUntracked();
  let { state } = attempt;
  for (const wave of waves) state = await runInCheckout(context, state, wave);
  return state;
}

/** For hooks that shared one start of their runner, which says who changed files, but not which. */
async function attributeHookChanges(context: RunContext, first: Attempt): Promise<RunState> {
  const apart = (attempt: Attempt): Promise<RunState> =>
    rerunInTurn(
      context,
      attempt,
      attempt.works.map(({ planned }) => [planned]),
    );
  const authors = first.works.filter(({ execution: run }) => run.hasChangedFiles);
  const wave = authors.map(({ planned }) => planned);
  if (!wave[0] || wave[0].task.hook === "commit-msg" || first.writes.staged.length > 0)
    return apart(first);
  // The others saw these changes. Either those stop the commit, or they are staged and all run again.
  const state = record(
    context,
    first.state,
    first.works.filter((taskRun) => !authors.includes(taskRun)),
  );
  const isWanted = context.fixing?.isWanted(wave[0].task) ?? false;
  const attempt = isWanted
    ? await attemptWave(context, state, wave)
    : { ...first, works: authors, state };
  const claims =
    attempt.writes.staged.length === 0 && shareChanges(attempt.works, attempt.writes.changes);
  if (!claims) return apart(attempt);
  const untracked = unique([...first.writes.untracked, ...attempt.writes.untracked]);
  return conclude(context, { ...attempt, writes: { ...attempt.writes, untracked } }, claims);
}

/** Nothing tells which task wrote, and the others may have read it. Each must then run alone. */
function isUnclear(
  { works: taskRuns, writes: { changes, staged } }: Attempt,
  isFixing: boolean,
): boolean {
  // Two that call git add at the same moment get in each other's way.
  if (taskRuns.some(({ execution: run }) => run.failure && run.output.includes("index.lock")))
    return true;
  if (!isFixing) return changes.length + staged.length > 0;
  const given = new Set(taskRuns.flatMap(({ planned }) => planned.files));
  return staged.some(({ path }) => !given.has(path));
}

async function attemptWave(
  context: RunContext,
  before: RunState,
  wave: PlannedTask[],
): Promise<Attempt> {
  const checkout = await context.lazyCheckout.open();
  const environment: RunEnvironment = {
    site: checkout,
    isCommitted: isCommitted(context),
    progress: context.progress,
    hookIds: context.policy.hookIds,
    enter({ view = context.source.view }, taskRun) {
      return checkout.views.during(view, () =>
        taskRun(messageFiles(join(checkout.folder, ".git"), view)[0]),
      );
    },
  };
  const runs = await runInParallel(environment, before, wave);
  const writes = await checkout.writes(outputsOf(wave));
  // Whose changes these are is not settled yet, but any of them may have moved a finding's line.
  const seen = toTaskRuns(runs).map((taskRun) => ({ ...taskRun, changes: writes.changes }));
  const taskRuns = (await applyBaseline(context, before, seen)).map((taskRun) => ({
    ...taskRun,
    changes: [],
  }));
  return { checkout, works: taskRuns, writes, state: withoutRecords(before, wave) };
}

/** The fixers of a wave share no file, so each change has one author. */
async function attributeFixerChanges(context: RunContext, attempt: Attempt): Promise<RunState> {
  const { checkout, works: taskRuns, writes, state } = attempt;
  // A later task must not pass thanks to a file that the commit will lack.
  await checkout.removeUntracked();
  const claims = taskRuns.map((taskRun) => {
    const [given, isOutput] = [new Set(taskRun.planned.files), outputsOf([taskRun.planned])];
    const staged = writes.staged.filter(({ path }) => taskRuns.length === 1 || given.has(path));
    for (const { path } of staged) given.add(path);
    return {
      ...taskRun,
      staged,
      changes: writes.changes.filter(({ path }) => given.has(path) || isOutput(path)),
    };
  });
  const passed = taskRuns
    .filter(({ execution: run }) => !run.failure)
    .map(({ planned }) => planned);
  if (hasChanges(writes) && passed.length > 0 && passed.length < taskRuns.length) {
    // One that failed may have written to the others' files.
    await checkout.reset();
    // A base's findings are on the lines that its fixer has left.
    return runInCheckout(
      context,
      record(context, state, context.isBase ? claims : taskRuns),
      passed,
    );
  }
  return conclude(context, attempt, claims);
}

async function attributeReaderChanges(context: RunContext, first: Attempt): Promise<RunState> {
  const [taskRun] = first.works;
  if (!taskRun || !hasChanges(first.writes)) return conclude(context, first, first.works);
  // Tools written for pre-commit fail because they changed something, and pass on their own result.
  const isRepeated = taskRun.execution.failure && context.fixing?.isWanted(taskRun.planned.task);
  const attempt = isRepeated ? await attemptWave(context, first.state, [taskRun.planned]) : first;
  const { changes, staged } = attempt.writes;
  const untracked = unique([...first.writes.untracked, ...attempt.writes.untracked]);
  // Git has settled what is committed before it asks about the message.
  const isLate = taskRun.planned.task.hook === "commit-msg";
  const claim = isLate
    ? { changes: changes.filter(({ bases }) => bases.length > 0) }
    : { changes, staged };
  return conclude(
    context,
    { ...attempt, writes: { ...attempt.writes, untracked } },
    attempt.works.map((last) => ({ ...last, ...claim })),
  );
}

/** Stages what is wanted, names what is dropped, and takes it back before anything else runs. */
async function conclude(
  context: RunContext,
  { checkout, writes, state }: Attempt,
  claims: TaskRun[],
): Promise<RunState> {
  const claimed = new Set(claims.flatMap(({ changes }) => changes.map(({ path }) => path)));
  const dropped = [
    ...writes.changes.map(({ path }) => path).filter((path) => !claimed.has(path)),
    ...writes.untracked,
  ];
  // What a failed task leaves is no news beside its failure.
  const passed = claims.filter(({ execution: run }) => !run.failure);
  const notices =
    passed.length === 0
      ? []
      : [
          ...droppedNotices(
            claims.map(({ planned }) => planned),
            dropped,
            context.fixing !== undefined,
          ),
          ...lossNotices(claims, writes),
        ];
  const memory =
    claims.some(({ planned }) => isCacheable(planned)) && (await import("../cache/write.js"));
  const { hasPlainText, views } = checkout;
  const traces = { notices, hasBuilt: writes.hasArtifacts, hasPlainText, message: views.message() };
  if (memory) await memory.remember(context, claims, traces);
  const settled = await stageWanted(context, withNotices(state, notices), claims);
  if (memory && settled.version > state.version)
    await memory.cacheFixedResults(context, claims, traces);
  if (hasChanges(writes) || writes.unstaged.length > 0) await checkout.reset();
  return settled;
}

function hasChanges({ changes, staged }: Writes): boolean {
  return changes.length + staged.length > 0;
}
