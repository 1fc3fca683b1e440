// Starts pre-commit or prek once for a group of hooks, and splits its output into one execution per
// hook.
import type { Task } from "../../policy/types.js";
import { callingAll } from "../../runners/pre-commit/delegation.js";
import { createReportReader, type RunnerReport } from "../../runners/pre-commit/output.js";
import { present } from "../../system/errors.js";
import { filesOf } from "../plan/groups.js";
import type { Failure, PlannedTask, Execution } from "../types.js";
import { runBatches, runCommand, type RunEnvironment } from "./command.js";
import { describeFailure } from "./failure.js";
import { presentInColour, presentOutput, presentTail } from "./output.js";

type Runs = Map<PlannedTask, Execution>;

interface Start extends RunnerReport, Pick<Execution, "failure" | "hadJobs"> {
  /** Everything that the runner printed. */
  text: string;
}

export async function runGroup(
  group: PlannedTask[],
  environment: RunEnvironment,
  messageFile?: string,
): Promise<Runs> {
  const first = present(group[0]);
  if (group.length === 1) return runApart(group, environment, messageFile);
  const { site, progress } = environment;
  const ids = present(environment.hookIds?.[present(first.task.call).source]);
  const ordered = group.toSorted(
    (left, right) => ids.indexOf(idOf(left)) - ids.indexOf(idOf(right)),
  );
  const reader = createReportReader(ordered.map(idOf));
  const endings = ordered.map(({ task }, index) =>
    progress?.run(task.name, () => (index === 0 ? presentTail(reader.tail(), site) : "")),
  );
  const task = callingAll(
    ordered.map((planned) => planned.task),
    ids,
  );
  const files = messageFile ? [messageFile] : filesOf(group);
  const ending = await runBatches({ ...first, task, files }, environment, reader);
  const start = { ...ending, ...reader.finish(), text: reader.text() };

  const runs = reportedRuns(ordered, start, environment);
  for (const [index, planned] of ordered.entries()) {
    const run = runs.get(planned);
    const { name: check, level } = planned.task;
    endings[index]?.(run?.failure && { ...run, check, level, message: run.failure.message });
  }
  const rest = ordered.filter((planned) => !runs.has(planned));
  if (hasFailure(runs) && rest.length > 0)
    return new Map([...runs, ...(await runGroup(rest, environment, messageFile))]);

  // The runner itself broke, or its output was not understood. When a hook runs alone, the exit
  // code gives its result.
  for (const [planned, run] of await runApart(rest, environment, messageFile))
    runs.set(planned, run);
  if (start.failure && !hasFailure(runs))
    runs.set(first, toRun(start.text, start.failure, environment));
  return runs;
}

/**
 * The executions that the runner's output shows. Leaves out the hooks that the runner may not have
 * reached.
 */
function reportedRuns(ordered: PlannedTask[], start: Start, environment: RunEnvironment): Runs {
  const reports = ordered.map((planned) => start.hooks.get(idOf(planned)));
  const firstFailed = start.failure ? reports.findIndex((report) => report?.hasFailed) : -1;
  // The runner stops early under fail_fast, and prints nothing for a hook that belongs to another
  // stage.
  const isComplete = !start.failure || (firstFailed >= 0 && start.hasGoneOn);
  const lastReached = isComplete ? Infinity : firstFailed < 0 ? -1 : reports.findLastIndex(Boolean);
  const runs: Runs = new Map();
  for (const [index, planned] of ordered.entries()) {
    const report = reports[index];
    const hasFailed = start.failure && report?.hasFailed;
    // A skipped line is not trusted: a manifest may give a hook an alias that is the id of a hook
    // that was left out.
    if (report ? report.wasSkipped && !hasFailed : index > lastReached) continue;
    const isFirst = index === Math.max(0, firstFailed);
    const text = (isFirst ? start.opening.text() : "") + (report?.output.text() ?? "");
    const failure = hasFailed ? failureOf(planned.task, text, environment) : undefined;
    runs.set(planned, {
      ...toRun(text, failure, environment),
      hadJobs: isFirst && start.hadJobs,
      hasChangedFiles: report?.hasChangedFiles,
      milliseconds: report?.milliseconds ?? 0,
    });
  }
  return runs;
}

async function runApart(
  tasks: PlannedTask[],
  environment: RunEnvironment,
  messageFile?: string,
): Promise<Runs> {
  const runs: Runs = new Map();
  for (const planned of tasks)
    runs.set(planned, await runCommand(planned, environment, messageFile));
  return runs;
}

/** The failure that the runner's exit code would have given, had it run only this hook. */
function failureOf(task: Task, text: string, { site, isCommitted }: RunEnvironment): Failure {
  const ending = { kind: "exited", code: 1, hadJobs: false } as const;
  const output = presentOutput(text, site);
  return present(describeFailure(ending, { ...task, delegated: undefined }, output, isCommitted));
}

function toRun(text: string, failure: Failure | undefined, { site }: RunEnvironment): Execution {
  return {
    failure,
    output: presentOutput(text, site),
    colouredOutput: failure && presentInColour(text, site),
    milliseconds: 0,
  };
}

function hasFailure(runs: Runs): boolean {
  return [...runs.values()].some(({ failure }) => failure);
}

function idOf({ task }: PlannedTask): string {
  return present(task.call).id;
}
