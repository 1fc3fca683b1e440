// Decides which tasks run again once fixes have changed the snapshot.
import { rememberableApart } from "./cache/background-run.js";
import { settleInCheckout } from "./changes/attribute.js";
import type { Scene } from "./context.js";
import { withRunners } from "./plan/delegation.js";
import { intoWaves } from "./plan/waves.js";
import { openLedger, resultOf, type Ledger } from "./run-state.js";
import { isInWorktree, isRememberable, labelOf, type PlannedTask } from "./types.js";
import { createLoans, type Loans } from "./worktree/backups.js";

// Tasks that never agree would go on for ever.
const mostRounds = 3;

export async function runToEnd(scene: Scene): Promise<Ledger> {
  const loans = createLoans(scene.session.repository);
  process.once("exit", loans.giveBack);
  const ledger = await runRounds(scene, loans, openLedger(scene.planned)).finally(() => {
    process.off("exit", loans.giveBack);
    loans.giveBack();
  });
  if (scene.door.isOpen()) (await scene.door.open()).finish(!hasFailed(ledger));
  return ledger;
}

export function hasFailed({ results }: Ledger): boolean {
  return [...results.values()].some(({ run }) => run.failure);
}

async function runRounds(scene: Scene, loans: Loans, start: Ledger): Promise<Ledger> {
  const { fixing, session, progress, rehearsal } = scene;
  let ledger = start;
  for (let round = 0, due = start.planned; round < mostRounds && due.length > 0; round++) {
    const { version } = ledger;
    const waves = rehearsal ? intoWaves(due).flatMap(rememberableApart) : intoWaves(due);
    progress?.expect(waves.flat().map(({ task }) => labelOf(task)));
    for (const wave of waves) ledger = await settleWave(scene, loans, ledger, wave);
    if (ledger.version === version || !fixing) break;
    ledger = { ...ledger, planned: withRunners(session.repository.cwd, await fixing.replan()) };
    due = ledger.planned.filter((one) => isOutdated(ledger, one));
  }
  return ledger;
}

async function settleWave(
  scene: Scene,
  loans: Loans,
  before: Ledger,
  wave: PlannedTask[],
): Promise<Ledger> {
  scene.rehearsal?.onWave(wave);
  if (!wave.some(isInWorktree)) {
    if (!before.planned.some(isRememberable)) return settleInCheckout(scene, before, wave);
    return (await import("./cache/read.js")).settleFromMemory(scene, before, wave);
  }
  const { settleInWorktree } = await import("./worktree/run.js");
  const ledger = await settleInWorktree(scene, loans, before, wave);
  if (ledger.version > before.version && scene.door.isOpen())
    await (await scene.door.open()).reset();
  return ledger;
}

/** Fixes may bring in files that a task has not had, and change those that a reader has passed. */
function isOutdated(ledger: Ledger, one: PlannedTask): boolean {
  const result = resultOf(ledger, one);
  if (!result) return true;
  const had = new Set(result.files);
  return (
    one.files.some((file) => !had.has(file)) || (!one.task.fix && result.version < ledger.version)
  );
}
