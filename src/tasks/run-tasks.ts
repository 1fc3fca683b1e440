import { withCheckout, type Door } from "../checkout/checkout.js";
import type { Purpose } from "../checkout/request.js";
import type { Session } from "../git/session.js";
import { unique } from "../system/collections.js";
import { startRehearsal } from "./cache/background-run.js";
import type { Scene } from "./context.js";
import { withRunners } from "./plan/delegation.js";
import { hasFailed, runToEnd } from "./rounds.js";
import { toTaskReport } from "./run-state.js";
import { isRememberable, type TaskReport, type TaskRequest } from "./types.js";

export async function runTasks(session: Session, given: TaskRequest): Promise<TaskReport> {
  const request = { ...given, planned: withRunners(session.repository.cwd, given.planned) };
  const keys = request.planned.some(isRememberable)
    ? await (await import("./cache/key.js")).keysOf({ ...request, session })
    : new Map<string, string>();
  const rehearsal = request.giveWay && startRehearsal(keys, request.giveWay);
  const purpose = {
    ...purposeOf(request),
    wish: [...keys.values()],
    onIdleTurn: rehearsal?.onIdleTurn,
  };
  return withCheckout(session, request, purpose, async (door) => {
    const scene = { ...createContext(session, request, door), rehearsal };
    const ledger = await runToEnd(scene).finally(() => rehearsal?.end());
    if (!door.isOpen()) return toTaskReport(ledger);
    const checkout = await door.open();
    const explained = hasFailed(ledger)
      ? await (await import("./explain.js")).explainFailures(scene, checkout, ledger)
      : ledger;
    return { ...toTaskReport(explained), message: checkout.views.message() };
  });
}

function createContext(session: Session, request: TaskRequest, door: Door): Scene {
  return {
    ...request,
    session,
    door,
    runOnSecondCheckout: (base) =>
      door.beside(base, purposeOf(base), (second) =>
        runToEnd({ ...createContext(session, base, second), isBase: true }),
      ),
  };
}

function purposeOf({ planned }: TaskRequest): Purpose {
  return {
    commands: JSON.stringify(
      unique(planned.map(({ task }) => task.name + task.cwd + task.run + JSON.stringify(task.env))),
    ),
    files: planned.flatMap(({ files }) => files),
  };
}
