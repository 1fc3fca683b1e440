// Decides which task of a wave made each change to the checkout, and keeps the wanted ones.
import { join } from "node:path";
import type { Checkout } from "../../checkout/checkout.js";
import { messageFiles } from "../../checkout/repository/git-folder.js";
import type { Writes } from "../../checkout/tree/writes.js";
import { unique } from "../../system/collections.js";
import { weighed } from "../baseline/apply.js";
import { isCommitted, type Scene } from "../context.js";
import { intoGroups, shareChanges } from "../plan/groups.js";
import { withNotices, withoutResults, type Ledger } from "../run-state.js";
import type { Workplace } from "../run/command.js";
import { runSideBySide } from "../run/parallel.js";
import { isRememberable, outputsOf, type PlannedTask, type Work } from "../types.js";
import { droppedNotices, lossNotices } from "./notices.js";
import { record, stageWanted, toWorks } from "./record.js";

interface Attempt {
  checkout: Checkout;
  works: Work[];
  writes: Writes;
  /** Without the wave's earlier results. */
  ledger: Ledger;
}

/** Runs a wave, and leaves the checkout equal to the snapshot with the fixes so far. */
export async function settleInCheckout(
  scene: Scene,
  before: Ledger,
  wave: PlannedTask[],
): Promise<Ledger> {
  const attempt = await attemptWave(scene, before, wave);
  const isFixing = wave[0]?.task.fix ?? false;
  if (wave.length === 1 || !isUnclear(attempt, isFixing))
    return (isFixing ? settleFixers : settleReaders)(scene, attempt);
  const groups = intoGroups(wave, scene.policy.hookIds);
  return groups.length > 1 ? settleInTurn(scene, attempt, groups) : settleHooks(scene, attempt);
}

async function settleInTurn(
  scene: Scene,
  attempt: Attempt,
  waves: PlannedTask[][],
): Promise<Ledger> {
  await attempt.checkout.reset();
  await attempt.checkout.removeStrays();
  let { ledger } = attempt;
  for (const wave of waves) ledger = await settleInCheckout(scene, ledger, wave);
  return ledger;
}

/** For hooks that shared one start of their runner, which says who changed files, but not which. */
async function settleHooks(scene: Scene, first: Attempt): Promise<Ledger> {
  const apart = (attempt: Attempt): Promise<Ledger> =>
    settleInTurn(
      scene,
      attempt,
      attempt.works.map(({ one }) => [one]),
    );
  const authors = first.works.filter(({ run }) => run.hasChangedFiles);
  const wave = authors.map(({ one }) => one);
  if (!wave[0] || wave[0].task.hook === "commit-msg" || first.writes.staged.length > 0)
    return apart(first);
  // The others saw these changes. Either those stop the commit, or they are staged and all run again.
  const ledger = record(
    scene,
    first.ledger,
    first.works.filter((work) => !authors.includes(work)),
  );
  const isWanted = scene.fixing?.isWanted(wave[0].task) ?? false;
  const attempt = isWanted
    ? await attemptWave(scene, ledger, wave)
    : { ...first, works: authors, ledger };
  const claims =
    attempt.writes.staged.length === 0 && shareChanges(attempt.works, attempt.writes.changes);
  if (!claims) return apart(attempt);
  const strays = unique([...first.writes.strays, ...attempt.writes.strays]);
  return conclude(scene, { ...attempt, writes: { ...attempt.writes, strays } }, claims);
}

/** Nothing tells which task wrote, and the others may have read it. Each must then run alone. */
function isUnclear({ works, writes: { changes, staged } }: Attempt, isFixing: boolean): boolean {
  // Two that call git add at the same moment get in each other's way.
  if (works.some(({ run }) => run.failure && run.output.includes("index.lock"))) return true;
  if (!isFixing) return changes.length + staged.length > 0;
  const given = new Set(works.flatMap(({ one }) => one.files));
  return staged.some(({ path }) => !given.has(path));
}

async function attemptWave(scene: Scene, before: Ledger, wave: PlannedTask[]): Promise<Attempt> {
  const checkout = await scene.door.open();
  const workplace: Workplace = {
    site: checkout,
    isCommitted: isCommitted(scene),
    progress: scene.progress,
    hookIds: scene.policy.hookIds,
    enter({ view = scene.source.view }, work) {
      return checkout.views.during(view, () =>
        work(messageFiles(join(checkout.folder, ".git"), view)[0]),
      );
    },
  };
  const runs = await runSideBySide(workplace, before, wave);
  const writes = await checkout.writes(outputsOf(wave));
  // Whose changes these are is not settled yet, but any of them may have moved a finding's line.
  const seen = toWorks(runs).map((work) => ({ ...work, changes: writes.changes }));
  const works = (await weighed(scene, before, seen)).map((work) => ({ ...work, changes: [] }));
  return { checkout, works, writes, ledger: withoutResults(before, wave) };
}

/** The fixers of a wave share no file, so each change has one author. */
async function settleFixers(scene: Scene, attempt: Attempt): Promise<Ledger> {
  const { checkout, works, writes, ledger } = attempt;
  // A later task must not pass thanks to a file that the commit will lack.
  await checkout.removeStrays();
  const claims = works.map((work) => {
    const [given, isOutput] = [new Set(work.one.files), outputsOf([work.one])];
    const staged = writes.staged.filter(({ path }) => works.length === 1 || given.has(path));
    for (const { path } of staged) given.add(path);
    return {
      ...work,
      staged,
      changes: writes.changes.filter(({ path }) => given.has(path) || isOutput(path)),
    };
  });
  const passed = works.filter(({ run }) => !run.failure).map(({ one }) => one);
  if (hasChanges(writes) && passed.length > 0 && passed.length < works.length) {
    // One that failed may have written to the others' files.
    await checkout.reset();
    // A base's findings are on the lines that its fixer has left.
    return settleInCheckout(scene, record(scene, ledger, scene.isBase ? claims : works), passed);
  }
  return conclude(scene, attempt, claims);
}

async function settleReaders(scene: Scene, first: Attempt): Promise<Ledger> {
  const [work] = first.works;
  if (!work || !hasChanges(first.writes)) return conclude(scene, first, first.works);
  // Tools written for pre-commit fail because they changed something, and pass on their own result.
  const isRepeated = work.run.failure && scene.fixing?.isWanted(work.one.task);
  const attempt = isRepeated ? await attemptWave(scene, first.ledger, [work.one]) : first;
  const { changes, staged } = attempt.writes;
  const strays = unique([...first.writes.strays, ...attempt.writes.strays]);
  // Git has settled what is committed before it asks about the message.
  const isLate = work.one.task.hook === "commit-msg";
  const claim = isLate
    ? { changes: changes.filter(({ bases }) => bases.length > 0) }
    : { changes, staged };
  return conclude(
    scene,
    { ...attempt, writes: { ...attempt.writes, strays } },
    attempt.works.map((last) => ({ ...last, ...claim })),
  );
}

/** Stages what is wanted, names what is dropped, and takes it back before anything else runs. */
async function conclude(
  scene: Scene,
  { checkout, writes, ledger }: Attempt,
  claims: Work[],
): Promise<Ledger> {
  const claimed = new Set(claims.flatMap(({ changes }) => changes.map(({ path }) => path)));
  const dropped = [
    ...writes.changes.map(({ path }) => path).filter((path) => !claimed.has(path)),
    ...writes.strays,
  ];
  // What a failed task leaves is no news beside its failure.
  const passed = claims.filter(({ run }) => !run.failure);
  const notices =
    passed.length === 0
      ? []
      : [
          ...droppedNotices(
            claims.map(({ one }) => one),
            dropped,
            scene.fixing !== undefined,
          ),
          ...lossNotices(claims, writes),
        ];
  const memory =
    claims.some(({ one }) => isRememberable(one)) && (await import("../cache/write.js"));
  const { hasPlainText, views } = checkout;
  const traces = { notices, hasBuilt: writes.hasLeftovers, hasPlainText, message: views.message() };
  if (memory) await memory.remember(scene, claims, traces);
  const settled = await stageWanted(scene, withNotices(ledger, notices), claims);
  if (memory && settled.version > ledger.version) await memory.rememberFixed(scene, claims, traces);
  if (hasChanges(writes) || writes.unstaged.length > 0) await checkout.reset();
  return settled;
}

function hasChanges({ changes, staged }: Writes): boolean {
  return changes.length + staged.length > 0;
}
