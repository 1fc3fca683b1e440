// The entry point for running planned tasks: sets up the private checkout, runs them, and returns
// the report.
import { withCheckout, type LazyCheckout } from "../checkout/checkout.js";
import type { CheckoutPurpose } from "../checkout/request.js";
import type { Session } from "../git/session.js";
import { unique } from "../system/collections.js";
import { listSome } from "../text/units.js";
import { startBackgroundRun } from "./cache/background-run.js";
import type { RunContext } from "./context.js";
import { withRunners } from "./plan/delegation.js";
import { hasFailed, runAllRounds } from "./rounds.js";
import { toTaskReport, withNotices, type TaskRecord } from "./run-state.js";
import { isCacheable, type TaskReport, type TaskRequest } from "./types.js";

export async function runTasks(session: Session, given: TaskRequest): Promise<TaskReport> {
  const request = {
    ...given,
    plannedTasks: withRunners(session.repository.cwd, given.plannedTasks),
  };
  const keys = request.plannedTasks.some(isCacheable)
    ? await (await import("./cache/key.js")).computeCacheKeys({ ...request, session })
    : new Map<string, string>();
  const backgroundRun = request.cancel && startBackgroundRun(keys, request.cancel);
  const purpose = {
    ...checkoutPurpose(request),
    wantedKeys: [...keys.values()],
    onLockAcquired: backgroundRun?.onLockAcquired,
  };
  return withCheckout(session, request, purpose, async (lazyCheckout) => {
    const context = { ...createContext(session, request, lazyCheckout), backgroundRun };
    const state = await runAllRounds(context).finally(() => backgroundRun?.end());
    if (!lazyCheckout.isOpen()) return toTaskReport(state);
    const checkout = await lazyCheckout.open();
    const explained = hasFailed(state)
      ? await (await import("./explain-failures.js")).explainFailures(context, state)
      : state;
    const hidden = unique(state.plannedTasks.flatMap(({ files }) => files)).filter((path) =>
      checkout.isHidden(path),
    );
    const notices = hidden.length > 0 ? [hiddenFilesNotice(hidden)] : [];
    return { ...toTaskReport(withNotices(explained, notices)), message: checkout.views.message() };
  });
}

/** Runs the tasks, and returns what each did in place of a report. No result is cached. */
export function runTasksForRecords(
  session: Session,
  given: TaskRequest,
): Promise<{ records: TaskRecord[]; wasReused: boolean }> {
  const request = {
    ...given,
    plannedTasks: withRunners(session.repository.cwd, given.plannedTasks),
  };
  return withCheckout(session, request, checkoutPurpose(request), async (lazyCheckout) => {
    const { records } = await runAllRounds(createContext(session, request, lazyCheckout));
    return { records: [...records.values()], wasReused: (await lazyCheckout.open()).isReused };
  });
}

function hiddenFilesNotice(paths: string[]): string {
  return `The tasks could not check ${listSome(paths)}: another changed file has the same name in another case, and this disk holds only one of them. Commit them one at a time.`;
}

function createContext(
  session: Session,
  request: TaskRequest,
  lazyCheckout: LazyCheckout,
): RunContext {
  return {
    ...request,
    session,
    lazyCheckout,
    runOnSecondCheckout: (base) =>
      lazyCheckout.withSecond(base, checkoutPurpose(base), (second) =>
        runAllRounds({ ...createContext(session, base, second), isBase: true }),
      ),
  };
}

function checkoutPurpose({ plannedTasks }: TaskRequest): CheckoutPurpose {
  return {
    commands: JSON.stringify(
      unique(
        plannedTasks.map(({ task }) => task.name + task.cwd + task.run + JSON.stringify(task.env)),
      ),
    ),
    files: plannedTasks.flatMap(({ files }) => files),
  };
}
