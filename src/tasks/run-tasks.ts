import { withCheckout } from "../checkout/checkout.js";
import { emptyObjects } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { unique } from "../system/collections.js";
import { listSome, plural } from "../text/units.js";
import { withRunners } from "./delegation.js";
import { resultOf, runWave, type Runner } from "./run-wave.js";
import type { PlannedTask, TaskReport, TaskRequest } from "./types.js";
import { intoWaves } from "./waves.js";

// Tasks that never agree would go on for ever.
const mostRounds = 3;

export async function runTasks(session: Session, request: TaskRequest): Promise<TaskReport> {
  const { repository } = session;
  const planned = withRunners(repository.cwd, request.planned);
  // execa is slow to load, so that happens while git writes the checkout.
  const loadShell = (): Promise<Runner["shell"]> => import("./shell.js");
  return withCheckout(session, { ...request, meanwhile: loadShell }, async (checkout) => {
    const runner: Runner = {
      ...request,
      planned,
      checkout,
      root: repository.cwd,
      shell: await loadShell(),
      emptyBlob: emptyObjects(repository).blob,
      results: new Map(),
      version: 0,
      notices: [],
    };
    for (let round = 0, due = planned; round < mostRounds && due.length > 0; round++) {
      const { version } = runner;
      for (const wave of intoWaves(due)) await runWave(runner, wave);
      if (runner.version === version || !request.fixing) break;
      runner.planned = withRunners(repository.cwd, await request.fixing.replan());
      due = runner.planned.filter((one) => isOutdated(runner, one));
    }
    checkout.finish();
    return toReport(runner);
  });
}

/** Fixes may bring in files that a task has not had, and change those that a reader has passed. */
function isOutdated(runner: Runner, one: PlannedTask): boolean {
  const result = resultOf(runner, one);
  if (!result) return true;
  const had = new Set(result.files);
  return (
    one.files.some((file) => !had.has(file)) || (!one.task.fix && result.version < runner.version)
  );
}

function toReport(runner: Runner): TaskReport {
  const results = [...runner.results.values()];
  const skipped = unique(
    runner.planned.filter((one) => !resultOf(runner, one)).map(({ task }) => task.name),
  );
  const notices = unique(runner.notices);
  return {
    findings: results.flatMap(({ verdict }) => verdict.findings),
    ran: unique(results.map(({ task }) => task.name)),
    skipped,
    notices:
      skipped.length > 0
        ? [...notices, `Not run, because a task that must pass first did not: ${listSome(skipped)}`]
        : notices,
    details: results.flatMap(({ task, files, run }) => [
      `${task.name}: ${plural(files.length, "file")}, ${run.milliseconds} ms`,
      ...(run.output && !run.failure ? [run.output] : []),
    ]),
  };
}
