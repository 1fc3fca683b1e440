// Runs the planned tasks in rounds. When fixes change the snapshot, the tasks whose results are
// outdated run again in another round.
import { listSome } from "../text/units.js";
import { splitByCaching } from "./cache/background-run.js";
import { changesAtEveryRun, runInCheckout } from "./changes/attribute-changes.js";
import { currentTree, type RunContext } from "./context.js";
import { executionFindings } from "./findings.js";
import { withRunners } from "./plan/delegation.js";
import { splitIntoWaves } from "./plan/waves.js";
import { initialState, findRecord, withRecord, type RunState } from "./run-state.js";
import { holdFailures } from "./run/held-failures.js";
import {
  isInWorktree,
  usesBaseline,
  isCacheable,
  taskLabel,
  taskNames,
  type PlannedTask,
} from "./types.js";
import { createBackups, type Backups } from "./worktree/backups.js";

// Without a limit, fixers that undo each other's changes would run for ever.
const maxRounds = 5;

/** For each fixer's label, the blob ids of its files as it has left them. */
type FilesLeft = Map<string, Map<string, string | undefined>>;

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

async function runRounds(given: RunContext, backups: Backups, start: RunState): Promise<RunState> {
  let finalLabels: string[] = [];
  const progress =
    given.progress && holdFailures(given.progress, (label) => finalLabels.includes(label));
  const context = { ...given, progress };
  const { fixing, session, backgroundRun } = context;
  const filesLeft: FilesLeft = new Map();
  let state = start;
  for (let round = 0, due = start.plannedTasks; due.length > 0; round++) {
    if (round === maxRounds) return withUnsettled(state, due);
    const { version } = state;
    const waves = backgroundRun ? splitIntoWaves(due).flatMap(splitByCaching) : splitIntoWaves(due);
    progress?.expect(waves.flat().map(({ task }) => taskLabel(task)));
    for (const wave of waves) {
      const mayFindNewWork = state.version > version && due.some(({ task }) => task.outputs);
      const isSettled = !mayFindNewWork && !isFixPending(context, state, filesLeft);
      finalLabels = isSettled
        ? wave.filter(({ task }) => !usesBaseline(task)).map(({ task }) => taskLabel(task))
        : [];
      for (const planned of isSettled && progress ? state.plannedTasks : [])
        if (
          findRecord(state, planned)?.execution.failure &&
          !isOutdated(context, state, filesLeft, planned)
        )
          progress?.release(taskLabel(planned.task));
      const wanted = await withoutEndlessFixers(context, state, wave);
      if (wanted.length > 0) state = await runWave(context, backups, state, wanted);
      for (const planned of fixing ? wave.filter(({ task }) => task.fix) : [])
        filesLeft.set(taskLabel(planned.task), listVersions(context, planned));
    }
    if (state.version === version || !fixing) break;
    state = { ...state, plannedTasks: withRunners(session.repository.cwd, await fixing.replan()) };
    due = state.plannedTasks.filter((planned) => isOutdated(context, state, filesLeft, planned));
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
 * Whether a task has yet to run whose changes would be taken as fixes. Until it has, any failure
 * may be fixed. Looking for `git add` is a guess, which decides only when a failure is printed.
 */
function isFixPending(context: RunContext, state: RunState, filesLeft: FilesLeft): boolean {
  const { fixing } = context;
  return state.plannedTasks.some(
    (planned) =>
      fixing &&
      (fixing.isWanted(planned.task) ||
        (fixing.isStaging && /\bgit add\b/.test(planned.task.run))) &&
      isOutdated(context, state, filesLeft, planned),
  );
}

/**
 * Fixes may add files that a task has not been given yet, or change files that it has checked. A
 * fixer counts as having checked its own changes, but not those of a later one.
 */
function isOutdated(
  context: RunContext,
  state: RunState,
  filesLeft: FilesLeft,
  planned: PlannedTask,
): boolean {
  const record = findRecord(state, planned);
  if (!record) return true;
  const had = new Set(record.files);
  if (planned.files.some((file) => !had.has(file))) return true;
  if (!planned.task.fix) return record.version < state.version;
  const left = filesLeft.get(taskLabel(planned.task));
  return [...listVersions(context, planned)].some(([path, oid]) => left?.get(path) !== oid);
}

function listVersions(
  context: RunContext,
  { files }: PlannedTask,
): Map<string, string | undefined> {
  const tree = currentTree(context);
  return new Map(files.map((path) => [path, tree.get(path)?.oid]));
}

/**
 * Leaves out the fixers that have made their changes already, and would change a file at every run,
 * as one that raises a counter does.
 */
async function withoutEndlessFixers(
  context: RunContext,
  state: RunState,
  wave: PlannedTask[],
): Promise<PlannedTask[]> {
  const wanted: PlannedTask[] = [];
  for (const planned of wave) {
    const record = planned.task.fix ? findRecord(state, planned) : undefined;
    const had = new Set(record?.files);
    const isSuspect =
      record?.result.rewrites.length &&
      !planned.task.format &&
      planned.files.every((file) => had.has(file));
    // In the working tree, a trial would have to write to the user's files.
    if (
      !isSuspect ||
      !(isInWorktree(planned) || (await changesAtEveryRun(context, state, planned)))
    )
      wanted.push(planned);
  }
  return wanted;
}

/** Fails the tasks that have not seen the final content. */
function withUnsettled(state: RunState, due: PlannedTask[]): RunState {
  const fixers = taskNames(state.plannedTasks.filter(({ task }) => task.fix));
  return due.reduce((current, planned) => {
    const execution = {
      output: "",
      milliseconds: 0,
      failure: {
        message: "it has not checked the final content, as the fixers keep changing it",
        hint: `Two of these undo each other's changes: ${listSome(fixers)}. Make their settings agree, or give each file to only one of them.`,
      },
    };
    const findings = executionFindings(planned, execution);
    return withRecord(
      current,
      { planned, execution, changes: [], staged: [] },
      { findings, rewrites: [] },
    );
  }, state);
}
