// Decides which tasks run again once fixes have changed the snapshot.
import { withCheckout } from "../checkout/checkout.js";
import { emptyObjects } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { settleWave, type Scene } from "./authorship.js";
import type { Workplace } from "./command.js";
import { withRunners } from "./delegation.js";
import { openLedger, resultOf, toTaskReport, type Ledger } from "./ledger.js";
import type { PlannedTask, TaskReport, TaskRequest } from "./types.js";
import { intoWaves } from "./waves.js";

// Tasks that never agree would go on for ever.
const mostRounds = 3;

export async function runTasks(session: Session, request: TaskRequest): Promise<TaskReport> {
  const { repository } = session;
  const { fixing, progress } = request;
  const planned = withRunners(repository.cwd, request.planned);
  // execa is slow to load, so that happens while git writes the checkout.
  const loadShell = (): Promise<Workplace["shell"]> => import("./shell.js");
  return withCheckout(session, request, loadShell, async (checkout) => {
    const workplace = {
      checkout,
      view: request.source.view,
      root: repository.cwd,
      shell: await loadShell(),
      progress,
    };
    const scene = { workplace, fixing, emptyBlob: emptyObjects(repository).blob };
    const ledger = await runRounds(scene, openLedger(planned));
    checkout.finish();
    return { ...toTaskReport(ledger), message: checkout.views.message() };
  });
}

async function runRounds(scene: Scene, start: Ledger): Promise<Ledger> {
  const { fixing, workplace } = scene;
  let ledger = start;
  for (let round = 0, due = start.planned; round < mostRounds && due.length > 0; round++) {
    const { version } = ledger;
    for (const wave of intoWaves(due)) ledger = await settleWave(scene, ledger, wave);
    if (ledger.version === version || !fixing) break;
    ledger = { ...ledger, planned: withRunners(workplace.root, await fixing.replan()) };
    due = ledger.planned.filter((one) => isOutdated(ledger, one));
  }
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
