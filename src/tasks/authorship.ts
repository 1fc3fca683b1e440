// Decides which task of a wave made each change to the checkout, and keeps the wanted ones.
import type { Difference } from "../git/raw-diff.js";
import { listSome } from "../text/units.js";
import { runCommand, type Run, type Workplace } from "./command.js";
import { resultOf, withNotices, withoutResults, withResult, type Ledger } from "./ledger.js";
import { runSideBySide } from "./side-by-side.js";
import type { PlannedTask, TaskRequest } from "./types.js";
import { verdictOn } from "./verdict.js";

/** What stays the same through all waves. */
export interface Scene extends Pick<TaskRequest, "fixing"> {
  workplace: Workplace;
  emptyBlob: string;
}

/** A run, and the changes that are put down to it. */
interface Work {
  one: PlannedTask;
  run: Run;
  changes: Difference[];
}

/** Runs a wave, and leaves the checkout equal to the snapshot with the fixes so far. */
export function settleWave(scene: Scene, ledger: Ledger, wave: PlannedTask[]): Promise<Ledger> {
  return (wave[0]?.task.fix ? settleFixers : settleReaders)(scene, ledger, wave);
}

/** The fixers of a wave share no file, so each change has one author. */
async function settleFixers(scene: Scene, before: Ledger, wave: PlannedTask[]): Promise<Ledger> {
  const { checkout } = scene.workplace;
  const works = await runWave(scene, before, wave);
  const ledger = withoutResults(before, wave);
  const changes = await checkout.changes();
  // A later task must not pass thanks to a file that the commit will lack.
  const strays = await checkout.removeStrays();
  const passed = works.filter(({ run }) => !run.failure).map(({ one }) => one);
  if (changes.length > 0 && passed.length > 0 && passed.length < works.length) {
    // One that failed may have written to the others' files.
    await checkout.reset();
    return settleFixers(scene, record(scene, ledger, works), passed);
  }
  const unclaimed = new Map(changes.map((change) => [change.path, change]));
  const claims = works.map((work) => {
    const own = work.one.files.flatMap((path) => unclaimed.get(path) ?? []);
    for (const { path } of own) unclaimed.delete(path);
    return { ...work, changes: own };
  });
  const dropped = [...unclaimed.keys(), ...strays];
  const authors = works.map(({ one }) => one.task.name).join(" or ");
  const notice = `${authors} also wrote to files that it was not given, and that was dropped: ${listSome(dropped)}`;
  const noted = withNotices(ledger, dropped.length > 0 ? [notice] : []);
  return changes.length > 0 ? keepWanted(scene, noted, claims) : record(scene, noted, claims);
}

async function settleReaders(scene: Scene, before: Ledger, wave: PlannedTask[]): Promise<Ledger> {
  const { workplace, fixing } = scene;
  const { checkout } = workplace;
  const works = await runWave(scene, before, wave);
  let ledger = withoutResults(before, wave);
  const changes = await checkout.changes();
  const [first] = works;
  if (changes.length === 0 || !first) return record(scene, ledger, works);
  if (wave.length > 1) {
    // Nothing tells which of them wrote, and the rest may have read its changes. So each runs alone.
    await checkout.reset();
    for (const one of wave) ledger = await settleReaders(scene, ledger, [one]);
    return ledger;
  }
  const { one, run } = first;
  // Tools written for pre-commit fail because they changed something, and pass on their own result.
  const work =
    run.failure && fixing?.isWanted(one.task)
      ? { one, run: await runCommand(one, workplace), changes: await checkout.changes() }
      : { one, run, changes };
  return keepWanted(scene, ledger, [work]);
}

async function runWave(scene: Scene, ledger: Ledger, wave: PlannedTask[]): Promise<Work[]> {
  const runs = await runSideBySide(scene.workplace, ledger, wave);
  return Array.from(runs, ([one, run]) => ({ one, run, changes: [] }));
}

function record({ fixing, emptyBlob }: Scene, ledger: Ledger, works: Work[]): Ledger {
  return works.reduce((sofar, { one, run, changes }) => {
    const isFixWanted = fixing?.isWanted(one.task) ?? false;
    return withResult(sofar, one, run, verdictOn(one, run, changes, { isFixWanted, emptyBlob }));
  }, ledger);
}

/** Stages the changes that are wanted, and takes back the rest before anything else runs. */
async function keepWanted(scene: Scene, before: Ledger, works: Work[]): Promise<Ledger> {
  const ledger = record(scene, before, works);
  const rewrites = works.flatMap(({ one }) => resultOf(ledger, one)?.verdict.rewrites ?? []);
  if (rewrites.length > 0) await scene.fixing?.accept(rewrites);
  await scene.workplace.checkout.reset();
  return { ...ledger, version: ledger.version + Number(rewrites.length > 0) };
}
