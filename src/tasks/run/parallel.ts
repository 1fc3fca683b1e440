// Runs the tasks of a wave in parallel, starting each one when the tasks that it waits for have
// ended. The hooks of a pre-commit config run one after another.
import { memoize } from "../../system/collections.js";
import { createPool } from "../../system/concurrency.js";
import { present } from "../../system/errors.js";
import { earlierHooks, groupByProcess } from "../plan/hook-groups.js";
import { prerequisites } from "../plan/waves.js";
import { hasPassed, type RunState } from "../run-state.js";
import { taskLabel, type PlannedTask, type Execution } from "../types.js";
import type { RunEnvironment } from "./command.js";
import { runGroup } from "./hook-group.js";

/**
 * Returns the executions in the order in which they ended. A task that is `after` a failed one has
 * none. A task in `refusals` is not run, and gets the execution given there.
 */
export async function runInParallel(
  environment: RunEnvironment,
  state: RunState,
  wave: PlannedTask[],
  refusals?: Map<PlannedTask, Execution>,
): Promise<Map<PlannedTask, Execution>> {
  const inPool = createPool();
  const passing = new Map<PlannedTask, Promise<boolean>>();
  const executions = new Map<PlannedTask, Execution>();
  const groups = groupByProcess(wave, environment.hookIds);
  const runOnce = memoize((group: PlannedTask[]) =>
    environment.enter(present(group[0]), (message) =>
      inPool(() => runGroup(group, environment, message)),
    ),
  );

  const waitForPass = async (earlier: PlannedTask): Promise<boolean> =>
    (await passing.get(earlier)) ?? hasPassed(state, earlier);

  async function start(planned: PlannedTask): Promise<boolean> {
    const mayGoOn = await Promise.all(
      prerequisites(planned, state.plannedTasks).map(
        async (earlier) =>
          (await waitForPass(earlier)) || !planned.task.after.includes(earlier.task.name),
      ),
    );
    if (mayGoOn.includes(false)) {
      environment.progress?.mark(taskLabel(planned.task), "skipped");
      return false;
    }
    const group = present(groups.find((tasks) => tasks.includes(planned)));
    for (const earlier of earlierHooks(planned, wave))
      if (!group.includes(earlier)) await passing.get(earlier);
    const execution = refusals?.get(planned) ?? present((await runOnce(group)).get(planned));
    executions.set(planned, execution);
    return !execution.failure || planned.task.level !== "error";
  }

  for (const planned of wave) passing.set(planned, start(planned));
  await Promise.all(passing.values());
  return executions;
}
