// Decides which tasks run again once fixes have changed the snapshot.
import { withCheckout } from "../checkout/checkout.js";
import type { Purpose } from "../checkout/request.js";
import type { Session } from "../git/session.js";
import { unique } from "../system/collections.js";
import { settleInCheckout } from "./authorship.js";
import { withRunners } from "./delegation.js";
import { openLedger, resultOf, toTaskReport, type Ledger } from "./ledger.js";
import { createLoans, type Loans } from "./loans.js";
import { rememberableApart, startRehearsal } from "./rehearsal.js";
import type { Scene } from "./scene.js";
import {
  isInWorktree,
  isRememberable,
  labelOf,
  type PlannedTask,
  type TaskReport,
  type TaskRequest,
} from "./types.js";
import { intoWaves } from "./waves.js";

// Tasks that never agree would go on for ever.
const mostRounds = 3;

export async function runTasks(session: Session, given: TaskRequest): Promise<TaskReport> {
  const request = { ...given, planned: withRunners(session.repository.cwd, given.planned) };
  const keys = request.planned.some(isRememberable)
    ? await (await import("./memory/key.js")).keysOf({ ...request, session })
    : new Map<string, string>();
  const rehearsal = request.giveWay && startRehearsal(keys, request.giveWay);
  const purpose = {
    ...purposeOf(request),
    wish: [...keys.values()],
    onIdleTurn: rehearsal?.onIdleTurn,
  };
  return withCheckout(session, request, purpose, async (door) => {
    const scene = { ...request, session, door, rehearsal };
    const ledger = await runToEnd(scene).finally(() => rehearsal?.end());
    if (!door.isOpen()) return toTaskReport(ledger);
    const checkout = await door.open();
    const explained = hasFailed(ledger)
      ? await (await import("./explain.js")).explainFailures(scene, checkout, ledger)
      : ledger;
    return { ...toTaskReport(explained), message: checkout.views.message() };
  });
}

/** Runs tasks on a base commit, while the first checkout stays as it is. */
export function runAside({ session, door }: Scene, request: TaskRequest): Promise<Ledger> {
  return door.beside(request, purposeOf(request), (second) =>
    runToEnd({ ...request, session, door: second, isBase: true }),
  );
}

function purposeOf({ planned }: TaskRequest): Purpose {
  return {
    commands: JSON.stringify(
      unique(planned.map(({ task }) => task.name + task.cwd + task.run + JSON.stringify(task.env))),
    ),
    files: planned.flatMap(({ files }) => files),
  };
}

async function runToEnd(scene: Scene): Promise<Ledger> {
  const loans = createLoans(scene.session.repository);
  process.once("exit", loans.giveBack);
  const ledger = await runRounds(scene, loans, openLedger(scene.planned)).finally(() => {
    process.off("exit", loans.giveBack);
    loans.giveBack();
  });
  if (scene.door.isOpen()) (await scene.door.open()).finish(!hasFailed(ledger));
  return ledger;
}

function hasFailed({ results }: Ledger): boolean {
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
    return (await import("./memory/recall.js")).settleFromMemory(scene, before, wave);
  }
  const { settleInWorktree } = await import("./in-worktree.js");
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
