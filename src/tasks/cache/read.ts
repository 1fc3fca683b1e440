// Runs a wave (a group of tasks that run together) through the cache: takes the results that are
// cached, and runs only the remaining tasks.
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { applyBaseline } from "../baseline/apply.js";
import { runInCheckout } from "../changes/attribute-changes.js";
import { recordRuns, recordAndStage } from "../changes/record.js";
import { currentTree, type RunContext } from "../context.js";
import { prerequisites, splitIntoWaves } from "../plan/waves.js";
import { hasPassed, findRecord, withNotices, withoutRecords, type RunState } from "../run-state.js";
import { isCacheable, taskLabel, type PlannedTask, type TaskRun } from "../types.js";
import { computeCacheKey, computeGitState } from "./key.js";
import { createResultsFolder, readEntry, type CacheEntry } from "./store.js";
import { cacheFixedResults } from "./write.js";

type CachedRun = TaskRun & Pick<CacheEntry, "notices">;

export async function runWaveWithCache(
  context: RunContext,
  before: RunState,
  wave: PlannedTask[],
): Promise<RunState> {
  const found = await readCachedRuns(context, before, wave);
  const builders = tasksToRebuild(
    wave.filter((planned) => !found.some((taskRun) => taskRun.planned === planned)),
    before,
    found,
  );
  const cachedRuns = found.filter(({ planned }) => !builders.includes(planned));
  const earlier = builders.filter((planned) => !wave.includes(planned));
  if (earlier.length > 0)
    return runWaveWithCache(context, await rebuild(context, before, earlier), wave);

  for (const { planned } of cachedRuns) context.progress?.mark(taskLabel(planned.task), "cached");
  const rest = wave.filter((planned) => !cachedRuns.some((taskRun) => taskRun.planned === planned));
  // Read-only tasks may wait for each other, so their cached results are recorded first. The fixers
  // of a wave do not, and all start from the same files.
  const isFixing = wave[0]?.task.fix ?? false;
  const recorded = isFixing ? before : recordRuns(context, before, cachedRuns);
  const ran = rest.length > 0 ? await runInCheckout(context, recorded, rest) : recorded;

  const due = cachedRuns.filter(({ planned }) => hasPassedPrerequisites(ran, planned));
  const stopped = cachedRuns
    .filter((taskRun) => !due.includes(taskRun))
    .map(({ planned }) => planned);
  for (const { task } of stopped) context.progress?.mark(taskLabel(task), "skipped");
  const state = withNotices(
    withoutRecords(ran, stopped),
    due.flatMap(({ notices }) => notices),
  );
  return isFixing ? stageCachedFixes(context, state, due) : state;
}

async function readCachedRuns(
  context: RunContext,
  state: RunState,
  wave: PlannedTask[],
): Promise<CachedRun[]> {
  const wanted = wave.filter(isCacheable);
  const keys = await Promise.all(wanted.map((planned) => computeCacheKey(context, planned)));
  const lookUp = (): (CacheEntry | undefined)[] =>
    keys.map((key) => readEntry(createResultsFolder(context), key));
  let entries = lookUp();
  if (entries.includes(undefined)) {
    // The run that holds the checkout may be computing these very results. Wait for it, then look
    // again.
    await context.lazyCheckout.reserve();
    entries = lookUp();
  }
  const taskRuns: CachedRun[] = [];
  for (const [index, planned] of wanted.entries()) {
    const entry = entries[index];
    if (!entry || !appliesToSnapshot(context, entry) || !(await hasBlobs(context, entry))) continue;
    if (entry.gitState && entry.gitState !== (await computeGitState(context, planned))) continue;
    const { run: execution, changes, staged, notices, hasBuilt } = entry;
    taskRuns.push({
      planned,
      execution: { ...execution, cached: { hasBuilt } },
      changes,
      staged,
      notices,
    });
  }
  const compared = await applyBaseline(context, state, taskRuns);
  return taskRuns
    .map((taskRun, index) => ({ ...taskRun, ...compared[index] }))
    .filter(({ execution }) => !execution.failure || context.isBase);
}

/**
 * Whether the cached changes start from the current versions of their files. A task may stage a
 * file that is not among its inputs, and an old version of that file must not replace newer work.
 */
function appliesToSnapshot(context: RunContext, { changes, staged }: CacheEntry): boolean {
  const tree = currentTree(context);
  return [...changes, ...staged].every(({ path, bases: [base] }) => {
    const entry = tree.get(path);
    return entry?.oid === base?.oid && entry?.mode === base?.mode;
  });
}

/** No commit holds a fix that was never applied, so git gc may have removed its blob. */
async function hasBlobs(
  { session }: RunContext,
  { changes, staged }: CacheEntry,
): Promise<boolean> {
  try {
    await session.objects.sizes([...changes, ...staged].filter(({ isDeleted }) => !isDeleted));
    return true;
  } catch (error) {
    if (error instanceof StagegateError) return false;
    throw error;
  }
}

/**
 * The cached tasks that must run after all: a running task waits for them, and the files that they
 * build are not cached.
 */
function tasksToRebuild(
  running: PlannedTask[],
  state: RunState,
  cachedRuns: TaskRun[],
): PlannedTask[] {
  return unique(running.flatMap((planned) => prerequisites(planned, state.plannedTasks))).filter(
    (earlier) => {
      const { execution } =
        cachedRuns.find(({ planned }) => planned === earlier) ?? findRecord(state, earlier) ?? {};
      return execution?.cached?.hasBuilt;
    },
  );
}

async function rebuild(
  context: RunContext,
  before: RunState,
  builders: PlannedTask[],
): Promise<RunState> {
  let state = before;
  for (const wave of splitIntoWaves(builders)) state = await runInCheckout(context, state, wave);
  return state;
}

/** Whether every task that this one names under `after` has passed. */
function hasPassedPrerequisites(state: RunState, planned: PlannedTask): boolean {
  return prerequisites(planned, state.plannedTasks)
    .filter(({ task }) => planned.task.after.includes(task.name))
    .every((earlier) => hasPassed(state, earlier));
}

async function stageCachedFixes(
  context: RunContext,
  before: RunState,
  taskRuns: CachedRun[],
): Promise<RunState> {
  const state = await recordAndStage(context, before, taskRuns);
  if (state.version === before.version) return state;
  for (const taskRun of taskRuns) {
    const hasBuilt = taskRun.execution.cached?.hasBuilt ?? true;
    await cacheFixedResults(context, [taskRun], {
      notices: taskRun.notices,
      hasBuilt,
      hasPlainText: false,
    });
  }
  if (context.lazyCheckout.isOpen()) await (await context.lazyCheckout.open()).reset();
  return state;
}
