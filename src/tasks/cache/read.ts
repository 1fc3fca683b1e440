// Settles a wave with what is remembered, and has only the rest run.
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { weighed } from "../baseline/apply.js";
import { settleInCheckout } from "../changes/attribute.js";
import { record, stageWanted } from "../changes/record.js";
import { currentTree, type Scene } from "../context.js";
import { earlierOnes, intoWaves } from "../plan/waves.js";
import { hasPassed, resultOf, withNotices, withoutResults, type Ledger } from "../run-state.js";
import { isRememberable, labelOf, type PlannedTask, type Work } from "../types.js";
import { keyOf } from "./key.js";
import { readMemo, type Memo } from "./store.js";
import { rememberFixed, storeOf } from "./write.js";

type Recalled = Work & Pick<Memo, "notices">;

export async function settleFromMemory(
  scene: Scene,
  before: Ledger,
  wave: PlannedTask[],
): Promise<Ledger> {
  const found = await recall(scene, before, wave);
  const builders = buildersFor(
    wave.filter((one) => !found.some((work) => work.one === one)),
    before,
    found,
  );
  const recalled = found.filter(({ one }) => !builders.includes(one));
  const earlier = builders.filter((one) => !wave.includes(one));
  if (earlier.length > 0)
    return settleFromMemory(scene, await rebuild(scene, before, earlier), wave);

  for (const { one } of recalled) scene.progress?.mark(labelOf(one.task), "remembered");
  const rest = wave.filter((one) => !recalled.some((work) => work.one === one));
  // Readers may wait for each other. Fixers of one wave do not, and all start from the same files.
  const isFixing = wave[0]?.task.fix ?? false;
  const told = isFixing ? before : record(scene, before, recalled);
  const ran = rest.length > 0 ? await settleInCheckout(scene, told, rest) : told;

  const due = recalled.filter(({ one }) => isFree(ran, one));
  const stopped = recalled.filter((work) => !due.includes(work)).map(({ one }) => one);
  for (const { task } of stopped) scene.progress?.mark(labelOf(task), "skipped");
  const ledger = withNotices(
    withoutResults(ran, stopped),
    due.flatMap(({ notices }) => notices),
  );
  return isFixing ? takeFixes(scene, ledger, due) : ledger;
}

async function recall(scene: Scene, ledger: Ledger, wave: PlannedTask[]): Promise<Recalled[]> {
  const wanted = wave.filter(isRememberable);
  const keys = await Promise.all(wanted.map((one) => keyOf(scene, one)));
  const lookUp = (): (Memo | undefined)[] => keys.map((key) => readMemo(storeOf(scene), key));
  let memos = lookUp();
  if (memos.includes(undefined)) {
    // Whoever has the checkout may be working on just this.
    await scene.door.reserve();
    memos = lookUp();
  }
  const works: Recalled[] = [];
  for (const [index, one] of wanted.entries()) {
    const memo = memos[index];
    if (!memo || !fits(scene, memo) || !(await hasBlobs(scene, memo))) continue;
    const { run, changes, staged, notices, hasBuilt } = memo;
    works.push({ one, run: { ...run, remembered: { hasBuilt } }, changes, staged, notices });
  }
  const weighedWorks = await weighed(scene, ledger, works);
  return works
    .map((work, index) => ({ ...work, ...weighedWorks[index] }))
    .filter(({ run }) => !run.failure || scene.isBase);
}

/** A task may stage a file that is not among its inputs. Its old version must not replace newer work. */
function fits(scene: Scene, { changes, staged }: Memo): boolean {
  const tree = currentTree(scene);
  return [...changes, ...staged].every(({ path, bases: [base] }) => {
    const entry = tree.get(path);
    return entry?.oid === base?.oid && entry?.mode === base?.mode;
  });
}

/** No commit holds a fix that was never applied, so git gc may have removed it. */
async function hasBlobs({ session }: Scene, { changes, staged }: Memo): Promise<boolean> {
  try {
    await session.objects.sizes([...changes, ...staged].filter(({ isDeleted }) => !isDeleted));
    return true;
  } catch (error) {
    if (error instanceof StagegateError) return false;
    throw error;
  }
}

/** The remembered tasks that must run after all, as what they build is not remembered. */
function buildersFor(running: PlannedTask[], ledger: Ledger, recalled: Work[]): PlannedTask[] {
  return unique(running.flatMap((one) => earlierOnes(one, ledger.planned))).filter((earlier) => {
    const { run } = recalled.find(({ one }) => one === earlier) ?? resultOf(ledger, earlier) ?? {};
    return run?.remembered?.hasBuilt;
  });
}

async function rebuild(scene: Scene, before: Ledger, builders: PlannedTask[]): Promise<Ledger> {
  let ledger = before;
  for (const wave of intoWaves(builders)) ledger = await settleInCheckout(scene, ledger, wave);
  return ledger;
}

function isFree(ledger: Ledger, one: PlannedTask): boolean {
  return earlierOnes(one, ledger.planned)
    .filter(({ task }) => one.task.after.includes(task.name))
    .every((earlier) => hasPassed(ledger, earlier));
}

async function takeFixes(scene: Scene, before: Ledger, works: Recalled[]): Promise<Ledger> {
  const ledger = await stageWanted(scene, before, works);
  if (ledger.version === before.version) return ledger;
  for (const work of works) {
    const hasBuilt = work.run.remembered?.hasBuilt ?? true;
    await rememberFixed(scene, [work], { notices: work.notices, hasBuilt, hasPlainText: false });
  }
  if (scene.door.isOpen()) await (await scene.door.open()).reset();
  return ledger;
}
