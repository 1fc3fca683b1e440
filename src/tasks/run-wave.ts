import { hasErrors } from "../findings/finding.js";
import type { Difference } from "../git/raw-diff.js";
import { listSome } from "../text/units.js";
import { runOne, type Run, type Stage } from "./run-one.js";
import type { PlannedTask, TaskRequest } from "./types.js";
import { verdictOn, type Verdict } from "./verdict.js";
import { createPool, earlierOnes } from "./waves.js";

/** A task's latest run. */
interface Result extends PlannedTask {
  run: Run;
  verdict: Verdict;
  version: number;
}

export interface Runner extends Stage, Pick<TaskRequest, "planned" | "fixing"> {
  emptyBlob: string;
  results: Map<string, Result>;
  /** Counts the times that fixes have changed the snapshot. */
  version: number;
  notices: string[];
}

const keyOf = ({ task, commit }: PlannedTask): string => `${task.name} ${commit}`;

export function resultOf({ results }: Runner, one: PlannedTask): Result | undefined {
  return results.get(keyOf(one));
}

/** Runs tasks side by side, then settles what they did to the checkout. */
export function runWave(runner: Runner, wave: PlannedTask[]): Promise<void> {
  return wave[0]?.task.fix ? runFixers(runner, wave) : runReaders(runner, wave);
}

/** The fixers of a wave share no file, so each change has one author. */
async function runFixers(runner: Runner, wave: PlannedTask[]): Promise<void> {
  const { checkout } = runner;
  const runs = await runTogether(runner, wave);
  const changes = await checkout.changes();
  // A later task must not pass thanks to a file that the commit will lack.
  const strays = await checkout.removeStrays();
  const passed = [...runs].filter(([, { failure }]) => !failure).map(([one]) => one);
  if (changes.length > 0 && passed.length > 0 && passed.length < runs.size) {
    // One that failed may have written to the others' files.
    await checkout.reset();
    return runFixers(runner, passed);
  }
  const unclaimed = new Map(changes.map((change) => [change.path, change]));
  for (const [one, run] of runs) {
    record(
      runner,
      one,
      run,
      one.files.flatMap((path) => unclaimed.get(path) ?? []),
    );
    for (const path of one.files) unclaimed.delete(path);
  }
  const dropped = [...unclaimed.keys(), ...strays];
  if (dropped.length > 0) {
    const authors = [...runs.keys()].map(({ task }) => task.name).join(" or ");
    runner.notices.push(
      `${authors} also wrote to files that it was not given, and that was dropped: ${listSome(dropped)}`,
    );
  }
  await settle(runner, [...runs.keys()], changes);
}

async function runReaders(runner: Runner, wave: PlannedTask[]): Promise<void> {
  const { checkout, fixing } = runner;
  const [first] = await runTogether(runner, wave);
  let changes = await checkout.changes();
  if (changes.length === 0 || !first) return;
  if (wave.length > 1) {
    // Nothing tells which of them wrote, and the rest may have read its changes. So each runs alone.
    await checkout.reset();
    for (const one of wave) await runReaders(runner, [one]);
    return;
  }
  const [one] = first;
  let [, run] = first;
  // Tools written for pre-commit fail because they changed something, and pass on their own result.
  if (run.failure && fixing?.isWanted(one.task)) {
    run = await runOne(one, runner);
    changes = await checkout.changes();
  }
  record(runner, one, run, changes);
  await settle(runner, [one], changes);
}

/** Records each run as if it had changed nothing. */
async function runTogether(runner: Runner, wave: PlannedTask[]): Promise<Map<PlannedTask, Run>> {
  const inPool = createPool();
  const started = new Map<PlannedTask, Promise<void>>();
  const runs = new Map<PlannedTask, Run>();
  async function start(one: PlannedTask): Promise<void> {
    await Promise.all(earlierOnes(one, wave).flatMap((earlier) => started.get(earlier) ?? []));
    runner.results.delete(keyOf(one));
    if (isBlocked(runner, one)) return;
    const run = await inPool(() => runOne(one, runner));
    runs.set(one, run);
    record(runner, one, run, []);
  }
  for (const one of wave) started.set(one, start(one));
  await Promise.all(started.values());
  return runs;
}

function isBlocked(runner: Runner, one: PlannedTask): boolean {
  return earlierOnes(one, runner.planned).some((earlier) => {
    const result = resultOf(runner, earlier);
    return !result || hasErrors(result.verdict.findings);
  });
}

function record(
  { fixing, results, emptyBlob, version }: Runner,
  one: PlannedTask,
  run: Run,
  changes: Difference[],
): void {
  const verdict = verdictOn(one, run, changes, {
    isFixWanted: fixing?.isWanted(one.task) ?? false,
    emptyBlob,
  });
  // A task has, as it were, seen its own changes.
  results.set(keyOf(one), {
    ...one,
    run,
    verdict,
    version: version + Number(verdict.rewrites.length > 0),
  });
}

/** Stages the changes that are wanted, and takes back the rest before anything else runs. */
async function settle(runner: Runner, tasks: PlannedTask[], changes: Difference[]): Promise<void> {
  if (changes.length === 0) return;
  const rewrites = tasks.flatMap((one) => resultOf(runner, one)?.verdict.rewrites ?? []);
  if (rewrites.length > 0) {
    await runner.fixing?.accept(rewrites);
    runner.version++;
  }
  await runner.checkout.reset();
}
