import { emptyObjects } from "../../git/repository.js";
import type { Scene } from "../context.js";
import { resultOf, withResult, type Ledger } from "../run-state.js";
import type { PlannedTask, Run, Work } from "../types.js";
import { verdictOn } from "./result.js";

/** Enters the verdicts in the ledger. */
export function record({ fixing, session }: Scene, ledger: Ledger, works: Work[]): Ledger {
  const emptyBlob = emptyObjects(session.repository).blob;
  return works.reduce((sofar, work) => {
    const isFixWanted = fixing?.isWanted(work.one.task) ?? false;
    const verdict = verdictOn(work, {
      isFixWanted,
      isStaging: fixing?.isStaging ?? false,
      emptyBlob,
    });
    return withResult(sofar, work, verdict);
  }, ledger);
}

/** Records the works, and takes the changes that are wanted into the snapshot. */
export async function stageWanted(scene: Scene, before: Ledger, works: Work[]): Promise<Ledger> {
  const ledger = record(scene, before, works);
  const rewrites = works.flatMap(({ one }) => resultOf(ledger, one)?.verdict.rewrites ?? []);
  if (rewrites.length === 0) return ledger;
  await scene.fixing?.accept(rewrites);
  return { ...ledger, version: ledger.version + 1 };
}

export function toWorks(runs: Map<PlannedTask, Run>): Work[] {
  return Array.from(runs, ([one, run]) => ({ one, run, changes: [], staged: [] }));
}
