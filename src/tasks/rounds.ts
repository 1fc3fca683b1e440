// Runs the planned tasks in rounds. When fixes change the snapshot, the tasks whose results are
// outdated run again in another round.
import { splitByCaching } from "./cache/background-run.js";
import { runInCheckout } from "./changes/attribute-changes.js";
import type { RunContext } from "./context.js";
import { withRunners } from "./plan/delegation.js";
import { splitIntoWaves } from "./plan/waves.js";
import { initialState, findRecord, type RunState } from "./run-state.js";
import { isInWorktree, isCacheable, taskLabel, type PlannedTask } from "./types.js";
import { createBackups, type Backups } from "./worktree/backups.js";

// Without a limit, fixers that undo each other's changes would run for ever.
const maxRounds = 3;

/**
 * Runs every round, and restores the working files that were backed up on the way, even at an early
 * exit.
 */
export async function runAllRounds(context: RunContext): Promise<RunState> {
  const backups = createBackups(context.session.repository);
  process.once("exit", backups.restore);
  const state = await runRounds(context, backups, initialState(context.plannedTasks)).finally(
    () => {
      process.off("exit", backups.restore);
      backups.restore();
    },
  );
  if (context.lazyCheckout.isOpen()) (await context.lazyCheckout.open()).finish(!hasFailed(state));
  return state;
}

export function hasFailed({ records }: RunState): boolean {
  return [...records.values()].some(({ execution }) => execution.failure);
}

async function runRounds(
  context: RunContext,
  backups: Backups,
  start: RunState,
): Promise<RunState> {
  const { fixing, session, progress, backgroundRun } = context;
  let state = start;
  for (let round = 0, due = start.plannedTasks; round < maxRounds && due.length > 0; round++) {
    const { version } = state;
    const waves = backgroundRun ? splitIntoWaves(due).flatMap(splitByCaching) : splitIntoWaves(due);
    progress?.expect(waves.flat().map(({ task }) => taskLabel(task)));
    for (const wave of waves) state = await runWave(context, backups, state, wave);
    if (state.version === version || !fixing) break;
    state = { ...state, plannedTasks: withRunners(session.repository.cwd, await fixing.replan()) };
    due = state.plannedTasks.filter((planned) => isOutdated(state, planned));
  }
  return state;
}

async function runWave(
  context: RunContext,
  backups: Backups,
  before: RunState,
  wave: PlannedTask[],
): Promise<RunState> {
  context.backgroundRun?.onWave(wave);
  if (!wave.some(isInWorktree)) {
    if (!before.plannedTasks.some(isCacheable)) return runInCheckout(context, before, wave);
    return (await import("./cache/read.js")).runWaveWithCache(context, before, wave);
  }
  const { runInWorktree } = await import("./worktree/run.js");
  const state = await runInWorktree(context, backups, before, wave);
  if (state.version > before.version && context.lazyCheckout.isOpen())
    await (await context.lazyCheckout.open()).reset();
  return state;
}

/**
 * Fixes may add files that a task has not been given yet, or change files that a read-only task has
 * passed.
 */
function isOutdated(state: RunState, planned: PlannedTask): boolean {
  const record = findRecord(state, planned);
  if (!record) return true;
  const had = new Set(record.files);
  return (
    planned.files.some((file) => !had.has(file)) ||
    (!planned.task.fix && record.version < state.version)
  );
}
