// Runs a wave (a group of tasks that run together) in the private checkout, works out which task
// made each change to the files, and keeps the changes that are wanted as fixes.
import { join } from "node:path";
import type { Checkout } from "../../checkout/checkout.js";
import { messageFiles } from "../../checkout/repository/git-folder.js";
import type { TaskWrites } from "../../checkout/tree/writes.js";
import { unique } from "../../system/collections.js";
import { applyBaseline } from "../baseline/apply.js";
import { isExistingCommit, type RunContext } from "../context.js";
import { earlierHooks, groupByProcess, splitChanges } from "../plan/hook-groups.js";
import { findRecord, hasPassed, withNotices, withoutRecords, type RunState } from "../run-state.js";
import { runCommand, type RunEnvironment } from "../run/command.js";
import { watchForUntracedUse } from "../run/git-trace.js";
import { holdFailures } from "../run/held-failures.js";
import { runInParallel } from "../run/parallel.js";
import { isCacheable, matchOutputs, type PlannedTask, type TaskRun } from "../types.js";
import { readPackageNeeds } from "./linked-packages.js";
import { droppedNotices, noEffectNotices } from "./notices.js";
import { recordRuns, recordAndStage, toTaskRuns } from "./record.js";

/** One run of a wave, before its changes are attributed to its tasks. */
interface Attempt {
  checkout: Checkout;
  taskRuns: TaskRun[];
  writes: TaskWrites;
  /** The run state without the wave's earlier records. */
  state: RunState;
}

/** Runs a wave, and leaves the checkout equal to the snapshot with the fixes so far. */
export async function runInCheckout(
  context: RunContext,
  before: RunState,
  wave: PlannedTask[],
): Promise<RunState> {
  const attempt = await attemptWithPackages(context, before, wave);
  const isFixing = wave[0]?.task.fix ?? false;
  if (wave.length === 1 || !isAuthorUnknown(attempt, isFixing))
    return (isFixing ? attributeFixerChanges : attributeReadOnlyChanges)(context, attempt);
  const groups = groupByProcess(wave, context.policy.hookIds);
  return groups.length > 1
    ? rerunInTurn(context, attempt, groups)
    : attributeHookChanges(context, attempt);
}

/** Whether a fixer changes files, and then changes its own result again. Nothing is kept. */
export async function changesAtEveryRun(
  context: RunContext,
  state: RunState,
  planned: PlannedTask,
): Promise<boolean> {
  const versions = ({ writes }: Attempt): string => writes.changes.map(({ oid }) => oid).join();
  const first = await attemptWave(context, state, [planned]);
  const isEndless =
    hasChanges(first.writes) &&
    versions(await attemptWave(context, state, [planned])) !== versions(first);
  await first.checkout.reset();
  await first.checkout.removeUntracked();
  return isEndless;
}

async function rerunInTurn(
  context: RunContext,
  attempt: Attempt,
  waves: PlannedTask[][],
): Promise<RunState> {
  await attempt.checkout.reset();
  await attempt.checkout.removeUntracked();
  let { state } = attempt;
  const progress = context.progress && holdFailures(context.progress);
  for (const wave of waves) state = await runInCheckout({ ...context, progress }, state, wave);
  // After a fix, the first attempt's passes say nothing about the snapshot.
  if (state.version > attempt.state.version) return state;
  const passes = attempt.taskRuns.filter((taskRun) =>
    needsEarlierChanges(state, taskRun, waves.flat()),
  );
  return recordRuns(context, state, passes);
}

/**
 * Whether a hook passed in its turn, and fails only without the changes of an earlier hook. As in
 * pre-commit, it then counts as passed. Those changes stop the commit by themselves.
 */
function needsEarlierChanges(
  state: RunState,
  { planned, execution }: TaskRun,
  wave: PlannedTask[],
): boolean {
  const alone = findRecord(state, planned);
  if (
    planned.task.fix ||
    execution.failure ||
    !alone?.execution.failure ||
    alone.changes.length > 0
  )
    return false;
  return earlierHooks(planned, wave).some(
    (earlier) => findRecord(state, earlier)?.changes.length && !hasPassed(state, earlier),
  );
}

/**
 * Attributes changes among hooks that shared one pre-commit or prek process. The runner says which
 * hooks changed files, but not which files.
 */
async function attributeHookChanges(context: RunContext, first: Attempt): Promise<RunState> {
  const rerunSeparately = (attempt: Attempt): Promise<RunState> =>
    rerunInTurn(
      context,
      attempt,
      attempt.taskRuns.map(({ planned }) => [planned]),
    );
  const authors = first.taskRuns.filter(({ execution }) => execution.hasChangedFiles);
  const wave = authors.map(({ planned }) => planned);
  if (!wave[0] || wave[0].task.hook === "commit-msg" || first.writes.staged.length > 0)
    return rerunSeparately(first);
  // The other hooks saw these changes. Their results can stand, because the changes either stop the
  // commit, or are staged and make every hook run again.
  const state = recordRuns(
    context,
    first.state,
    first.taskRuns.filter((taskRun) => !authors.includes(taskRun)),
  );
  const isWanted = context.fixing?.isWanted(wave[0].task) ?? false;
  const attempt = isWanted
    ? await attemptWave(context, state, wave)
    : { ...first, taskRuns: authors, state };
  const attributed =
    attempt.writes.staged.length === 0 && splitChanges(attempt.taskRuns, attempt.writes.changes);
  if (!attributed) return rerunSeparately(attempt);
  const untracked = unique([...first.writes.untracked, ...attempt.writes.untracked]);
  return finishWave(context, { ...attempt, writes: { ...attempt.writes, untracked } }, attributed);
}

/**
 * Whether it is unknown which task wrote a file, which the others may have read. Each task must
 * then run alone.
 */
function isAuthorUnknown(
  { taskRuns, writes: { changes, staged } }: Attempt,
  isFixing: boolean,
): boolean {
  // Two tasks that call `git add` at the same moment collide on index.lock.
  if (
    taskRuns.some(({ execution }) => execution.failure && execution.output.includes("index.lock"))
  )
    return true;
  if (!isFixing) return changes.length + staged.length > 0;
  const given = new Set(taskRuns.flatMap(({ planned }) => planned.files));
  return staged.some(({ path }) => !given.has(path));
}

/** Runs a wave with links to the packages or with copies, or both ways if that has yet to be learnt. */
async function attemptWithPackages(
  context: RunContext,
  before: RunState,
  wave: PlannedTask[],
): Promise<Attempt> {
  const checkout = await context.lazyCheckout.open();
  if (context.packages === "copies") await checkout.copyPackages();
  const needs = context.packages ? undefined : readPackageNeeds(context, checkout);
  if (!needs) return attemptWave(context, before, wave);
  if (needs.hasNeedForCopies(wave)) await checkout.copyPackages();
  const started = Date.now();
  const first = await attemptWave(context, before, wave);
  // A fixer that has changed files has loaded its packages.
  const suspects =
    hasChanges(first.writes) && wave[0]?.task.fix ? [] : await needs.findSuspects(first.taskRuns);
  if (suspects.length === 0) {
    return { ...first, state: withNotices(first.state, needs.record(first.taskRuns, [])) };
  }
  // A failed build may leave a file that makes the next one pass, as a target of make does.
  await checkout.reset();
  await checkout.removeArtifactsSince(started);
  await checkout.removeUntracked();
  await checkout.copyPackages();
  const second = await attemptWave(context, before, wave);
  return { ...second, state: withNotices(second.state, needs.record(second.taskRuns, suspects)) };
}

async function attemptWave(
  context: RunContext,
  before: RunState,
  wave: PlannedTask[],
): Promise<Attempt> {
  const checkout = await context.lazyCheckout.open();
  const isTraced = wave.some((planned) => isCacheable(planned) || planned.task.hook === "pre-push");
  const environment: RunEnvironment = {
    site: checkout,
    isExistingCommit: isExistingCommit(context),
    progress: context.progress,
    hookIds: context.policy.hookIds,
    scratch: isTraced ? context.session.scratch : undefined,
    enter({ view = context.source.view }, action) {
      return checkout.views.during(view, () =>
        action(messageFiles(join(checkout.folder, ".git"), view)[0]),
      );
    },
  };
  const markUntraced = isTraced ? watchForUntracedUse(checkout.folder) : undefined;
  const runs = await runInParallel(environment, before, wave);
  markUntraced?.([...runs.values()]);
  // With HEAD at the pushed commit, a task that asked git what is staged has seen nothing.
  for (const [planned, { gitUse, failure }] of runs)
    if (planned.task.hook === "pre-push" && planned.view && gitUse?.hasAskedForStaged && !failure)
      runs.set(
        planned,
        await environment.enter({ ...planned, view: undefined }, () =>
          runCommand(planned, environment),
        ),
      );
  const writes = await checkout.readWrites(matchOutputs(wave));
  // The changes are not attributed yet, but any of them may have moved a diagnostic's line.
  const seen = toTaskRuns(runs).map((taskRun) => ({ ...taskRun, changes: writes.changes }));
  const taskRuns = (await applyBaseline(context, before, seen)).map((taskRun) => ({
    ...taskRun,
    changes: [],
  }));
  return { checkout, taskRuns, writes, state: withoutRecords(before, wave) };
}

/** The fixers of a wave share no file, so each change has one author. */
async function attributeFixerChanges(context: RunContext, attempt: Attempt): Promise<RunState> {
  const { checkout, taskRuns, writes, state } = attempt;
  // A later task must not pass thanks to a file that the commit will lack.
  await checkout.removeUntracked();
  const attributed = taskRuns.map((taskRun) => {
    const [given, isOutput] = [new Set(taskRun.planned.files), matchOutputs([taskRun.planned])];
    const staged = writes.staged.filter(({ path }) => taskRuns.length === 1 || given.has(path));
    for (const { path } of staged) given.add(path);
    return {
      ...taskRun,
      staged,
      changes: writes.changes.filter(({ path }) => given.has(path) || isOutput(path)),
    };
  });
  const passed = taskRuns
    .filter(({ execution }) => !execution.failure)
    .map(({ planned }) => planned);
  if (hasChanges(writes) && passed.length > 0 && passed.length < taskRuns.length) {
    // A fixer that failed may have written to the other fixers' files, so those fixers run again.
    await checkout.reset();
    // On a base, a failed fixer's changes are recorded, since its diagnostics refer to the fixed
    // lines.
    return runInCheckout(
      context,
      recordRuns(context, state, context.isBase ? attributed : taskRuns),
      passed,
    );
  }
  return finishWave(context, attempt, attributed);
}

async function attributeReadOnlyChanges(context: RunContext, first: Attempt): Promise<RunState> {
  const [taskRun] = first.taskRuns;
  if (!taskRun || !hasChanges(first.writes)) return finishWave(context, first, first.taskRuns);
  // Tools written for pre-commit fail when they change a file, and pass when run again on the
  // result.
  const isRepeated = taskRun.execution.failure && context.fixing?.isWanted(taskRun.planned.task);
  const attempt = isRepeated ? await attemptWave(context, first.state, [taskRun.planned]) : first;
  const { changes, staged } = attempt.writes;
  const untracked = unique([...first.writes.untracked, ...attempt.writes.untracked]);
  // Git has already decided what is committed when it runs commit-msg, so only changes to existing
  // files count.
  const isCommitMsg = taskRun.planned.task.hook === "commit-msg";
  const ownChanges = isCommitMsg
    ? { changes: changes.filter(({ bases }) => bases.length > 0) }
    : { changes, staged };
  return finishWave(
    context,
    { ...attempt, writes: { ...attempt.writes, untracked } },
    attempt.taskRuns.map((last) => ({ ...last, ...ownChanges })),
  );
}

/**
 * Caches the results, stages the wanted changes and adds notices about the dropped ones. Then
 * resets the checkout before anything else runs.
 */
async function finishWave(
  context: RunContext,
  { checkout, writes, state }: Attempt,
  attributed: TaskRun[],
): Promise<RunState> {
  const attributedPaths = new Set(
    attributed.flatMap(({ changes }) => changes.map(({ path }) => path)),
  );
  const dropped = [
    ...writes.changes.map(({ path }) => path).filter((path) => !attributedPaths.has(path)),
    ...writes.untracked,
  ];
  // A notice about what failed tasks left behind would add nothing to their failure.
  const passed = attributed.filter(({ execution }) => !execution.failure);
  const notices =
    passed.length === 0
      ? []
      : [
          ...droppedNotices(
            attributed.map(({ planned }) => planned),
            dropped,
            context.fixing !== undefined,
          ),
          ...noEffectNotices(attributed, writes),
        ];
  const cache =
    attributed.some(({ planned }) => isCacheable(planned)) && (await import("../cache/write.js"));
  const { hasPlainText, views } = checkout;
  const effects = {
    notices,
    hasBuilt: writes.hasArtifacts,
    hasPlainText,
    message: views.message(),
  };
  if (cache) await cache.cacheResults(context, attributed, effects);
  const next = await recordAndStage(context, withNotices(state, notices), attributed);
  if (cache && next.version > state.version)
    await cache.cacheFixedResults(context, attributed, effects);
  if (hasChanges(writes) || writes.unstaged.length > 0) await checkout.reset();
  return next;
}

function hasChanges({ changes, staged }: TaskWrites): boolean {
  return changes.length + staged.length > 0;
}
