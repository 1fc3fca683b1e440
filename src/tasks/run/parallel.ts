// Decides when each task of a wave starts, and whether it does.
import { memoize } from "../../system/collections.js";
import { createPool } from "../../system/concurrency.js";
import { present } from "../../system/errors.js";
import { intoGroups } from "../plan/groups.js";
import { earlierOnes } from "../plan/waves.js";
import { hasPassed, type RunState } from "../run-state.js";
import { taskLabel, type PlannedTask, type Run } from "../types.js";
import type { RunEnvironment } from "./command.js";
import { runGroup } from "./group.js";

/** The runs, in the order of their ends. A task that waits for one that failed has none, and one in `refusals` gets that in place of running. */
export async function runInParallel(
  environment: RunEnvironment,
  state: RunState,
  wave: PlannedTask[],
  refusals?: Map<PlannedTask, Run>,
): Promise<Map<PlannedTask, Run>> {
  const inPool = createPool();
  const passing = new Map<PlannedTask, Promise<boolean>>();
  const runs = new Map<PlannedTask, Run>();
  const groups = intoGroups(wave, environment.hookIds);
  const runOnce = memoize((group: PlannedTask[]) =>
    environment.enter(present(group[0]), (message) =>
      inPool(() => runGroup(group, environment, message)),
    ),
  );

  const hasEndedWell = async (earlier: PlannedTask): Promise<boolean> =>
    (await passing.get(earlier)) ?? hasPassed(state, earlier);

  async function start(one: PlannedTask): Promise<boolean> {
    const mayGoOn = await Promise.all(
      earlierOnes(one, state.plannedTasks).map(
        async (earlier) =>
          (await hasEndedWell(earlier)) || !one.task.after.includes(earlier.task.name),
      ),
    );
    if (mayGoOn.includes(false)) {
      environment.progress?.mark(taskLabel(one.task), "skipped");
      return false;
    }
    const group = present(groups.find((tasks) => tasks.includes(one)));
    const run = refusals?.get(one) ?? present((await runOnce(group)).get(one));
    runs.set(one, run);
    return !run.failure || one.task.level !== "error";
  }

  for (const one of wave) passing.set(one, start(one));
  await Promise.all(passing.values());
  return runs;
}
