import { unique } from "../collections.js";
import { hasErrors } from "../engine/findings.js";
import { emptyObjects } from "../git/repository.js";
import type { Difference } from "../git/raw-diff.js";
import type { Session } from "../git/session.js";
import { listSome, plural } from "../text/units.js";
import { withCheckout } from "./checkout.js";
import { runOne, type Run, type Stage } from "./run-one.js";
import type { PlannedTask, TaskReport, TaskRequest } from "./types.js";
import { verdictOn, type Verdict } from "./verdict.js";
import { createPool, earlierOnes, intoWaves } from "./waves.js";

interface Runner extends Stage {
  request: TaskRequest;
  emptyBlob: string;
  /** Each task's latest run. A task that is absent did not run. */
  results: Map<PlannedTask, { run: Run; verdict: Verdict }>;
  notices: string[];
}

export async function runTasks({ repository }: Session, request: TaskRequest): Promise<TaskReport> {
  const { planned, variables, progress } = request;
  // execa is slow to load, so that happens while git writes the checkout.
  const loading = new Promise((resolve) => setImmediate(resolve)).then(() => import("./shell.js"));
  const { results, notices } = await withCheckout(repository, request, async (checkout) => {
    const runner: Runner = {
      ...{ checkout, root: repository.cwd, shell: await loading, variables, progress, request },
      emptyBlob: emptyObjects(repository).blob,
      results: new Map(),
      notices: [],
    };
    for (const wave of intoWaves(planned))
      await (wave[0]?.task.fix ? runFixers : runReaders)(runner, wave);
    return runner;
  });

  const names = (tasks: PlannedTask[]): string[] => unique(tasks.map(({ task }) => task.name));
  const skipped = names(planned.filter((one) => !results.has(one)));
  return {
    findings: [...results.values()].flatMap(({ verdict }) => verdict.findings),
    ran: names(planned.filter((one) => results.has(one))),
    skipped,
    notices:
      skipped.length > 0
        ? [...notices, `Not run, because a task that must pass first did not: ${listSome(skipped)}`]
        : notices,
    details: [...results].flatMap(([{ task, files }, { run }]) => [
      `${task.name}: ${plural(files.length, "file")}, ${run.milliseconds} ms`,
      ...(run.output && !run.failure ? [run.output] : []),
    ]),
  };
}

/** The fixers of a wave share no file, so each change has one author. */
async function runFixers(runner: Runner, wave: PlannedTask[]): Promise<void> {
  const runs = await runTogether(runner, wave);
  const changes = await runner.checkout.changes();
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
  if (unclaimed.size > 0) {
    const authors = [...runs.keys()].map(({ task }) => task.name).join(" or ");
    runner.notices.push(
      `${authors} also changed files that it was not given, and those changes were dropped: ${listSome([...unclaimed.keys()])}`,
    );
  }
  await settle(runner, [...runs.keys()], changes);
}

async function runReaders(runner: Runner, wave: PlannedTask[]): Promise<void> {
  const runs = await runTogether(runner, wave);
  const changes = await runner.checkout.changes();
  if (changes.length === 0) return;
  const [only] = runs;
  if (only && wave.length === 1) {
    await concludeAlone(runner, only[0], only[1], changes);
    return;
  }
  // Nothing tells which of them wrote, and the rest may have read its changes. So each runs alone.
  await runner.checkout.reset();
  for (const one of wave) runner.results.delete(one);
  const lastFix = await runInTurn(runner, wave);
  if (lastFix > 0) await runInTurn(runner, wave.slice(0, lastFix));
}

/** Returns the place of the last task whose changes were staged. */
async function runInTurn(runner: Runner, tasks: PlannedTask[]): Promise<number> {
  let lastFix = -1;
  for (const [index, one] of tasks.entries()) {
    if (isBlocked(runner, one)) continue;
    const run = await runOne(one, runner);
    if (await concludeAlone(runner, one, run, await runner.checkout.changes())) lastFix = index;
  }
  return lastFix;
}

/** Returns whether its changes were staged. */
async function concludeAlone(
  runner: Runner,
  one: PlannedTask,
  run: Run,
  changes: Difference[],
): Promise<boolean> {
  // Tools written for pre-commit fail because they changed something, and pass on their own result.
  if (run.failure && changes.length > 0 && runner.request.fixing?.isWanted(one.task)) {
    run = await runOne(one, runner);
    changes = await runner.checkout.changes();
  }
  const { rewrites } = record(runner, one, run, changes);
  await settle(runner, [one], changes);
  return rewrites.length > 0;
}

/** Runs a wave in parallel, and records each run as if it had changed nothing. */
async function runTogether(runner: Runner, wave: PlannedTask[]): Promise<Map<PlannedTask, Run>> {
  const inPool = createPool();
  const started = new Map<PlannedTask, Promise<void>>();
  const runs = new Map<PlannedTask, Run>();
  async function start(one: PlannedTask): Promise<void> {
    await Promise.all(earlierOnes(one, wave).flatMap((earlier) => started.get(earlier) ?? []));
    if (isBlocked(runner, one)) return;
    const run = await inPool(() => runOne(one, runner));
    runs.set(one, run);
    record(runner, one, run, []);
  }
  for (const one of wave) started.set(one, start(one));
  await Promise.all(started.values());
  return runs;
}

function isBlocked({ request, results }: Runner, one: PlannedTask): boolean {
  return earlierOnes(one, request.planned).some((earlier) => {
    const result = results.get(earlier);
    return !result || hasErrors(result.verdict.findings);
  });
}

function record(
  { request: { fixing }, results, emptyBlob }: Runner,
  one: PlannedTask,
  run: Run,
  changes: Difference[],
): Verdict {
  const verdict = verdictOn(one, run, changes, {
    isFixWanted: fixing?.isWanted(one.task) ?? false,

    emptyBlob,
  });
  results.set(one, { run, verdict });
  return verdict;
}

/** Stages the changes that are wanted, and takes back the rest before anything else runs. */
async function settle(
  { request, results, checkout }: Runner,
  tasks: PlannedTask[],
  changes: Difference[],
): Promise<void> {
  if (changes.length === 0) return;
  await request.fixing?.accept(tasks.flatMap((one) => results.get(one)?.verdict.rewrites ?? []));
  await checkout.reset();
}
