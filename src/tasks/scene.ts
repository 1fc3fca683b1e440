import type { Door } from "../checkout/checkout.js";
import { emptyObjects } from "../git/repository.js";
import type { Session } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import type { Run } from "./command.js";
import { resultOf, withResult, type Ledger } from "./ledger.js";
import type { Rehearsal } from "./rehearsal.js";
import type { PlannedTask, TaskRequest } from "./types.js";
import { verdictOn, type Work } from "./verdict.js";

/** What stays the same through all waves. */
export interface Scene extends TaskRequest {
  session: Session;
  door: Door;
  /** The snapshot is a base, whose findings are wanted for comparison. */
  isBase?: boolean;
  rehearsal?: Rehearsal;
}

export function isCommitted({ fixing, source }: Scene): boolean {
  return !fixing && !source.view.isNextCommit;
}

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

export function currentTree({ fixing, source }: TaskRequest): Tree {
  return fixing?.tree() ?? source.tree;
}

export async function weighed(scene: Scene, { planned }: Ledger, works: Work[]): Promise<Work[]> {
  if (!works.some(({ run }) => run.reading?.remarks.length)) return works;
  return (await import("./existing/weigh.js")).weigh(scene, planned, works);
}
