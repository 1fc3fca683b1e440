// Starts pre-commit or prek once for a group of hooks, and splits its output into one execution per
// hook.
import type { Task } from "../../policy/types.js";
import { combineDelegatedTasks } from "../../runners/pre-commit/delegation.js";
import { createReportReader, type RunnerReport } from "../../runners/pre-commit/output.js";
import { present } from "../../system/errors.js";
import { combinedFiles } from "../plan/hook-groups.js";
import type { TaskFailure, PlannedTask, Execution } from "../types.js";
import { runBatches, runCommand, type RunEnvironment } from "./command.js";
import { describeFailure } from "./failure.js";
import { presentInColour, presentOutput, presentTail } from "./output.js";

type Executions = Map<PlannedTask, Execution>;

interface RunnerOutcome extends RunnerReport, Pick<Execution, "failure" | "hadJobs" | "gitUse"> {
  /** Everything that the runner printed. */
  text: string;
}

export async function runGroup(
  group: PlannedTask[],
  environment: RunEnvironment,
  messageFile?: string,
): Promise<Executions> {
  const first = present(group[0]);
  if (group.length === 1) return runSeparately(group, environment, messageFile);
  const { site, progress } = environment;
  const ids = present(environment.hookIds?.[present(first.task.call).source]);
  const ordered = group.toSorted(
    (left, right) => ids.indexOf(hookId(left)) - ids.indexOf(hookId(right)),
  );
  const reader = createReportReader(ordered.map(hookId));
  const progressCallbacks = ordered.map(({ task }, index) =>
    progress?.run(task.name, () => (index === 0 ? presentTail(reader.tail(), site) : "")),
  );
  const task = combineDelegatedTasks(
    ordered.map((planned) => planned.task),
    ids,
  );
  const files = messageFile ? [messageFile] : combinedFiles(group);
  const exit = await runBatches({ ...first, task, files }, environment, reader);
  const outcome = { ...exit, ...reader.finish(), text: reader.text() };

  const executions = reportedExecutions(ordered, outcome, environment);
  for (const [index, planned] of ordered.entries()) {
    const execution = executions.get(planned);
    const { name: check, level } = planned.task;
    progressCallbacks[index]?.(
      execution?.failure && { ...execution, check, level, message: execution.failure.message },
    );
  }
  const rest = ordered.filter((planned) => !executions.has(planned));
  if (hasFailure(executions) && rest.length > 0)
    return new Map([...executions, ...(await runGroup(rest, environment, messageFile))]);

  // The runner itself broke, or its output was not understood. When a hook runs alone, the exit
  // code gives its result.
  for (const [planned, execution] of await runSeparately(rest, environment, messageFile))
    executions.set(planned, execution);
  if (outcome.failure && !hasFailure(executions))
    executions.set(first, toExecution(outcome.text, outcome.failure, environment));
  return executions;
}

/**
 * The executions that the runner's output shows. Leaves out the hooks that the runner may not have
 * reached.
 */
function reportedExecutions(
  ordered: PlannedTask[],
  outcome: RunnerOutcome,
  environment: RunEnvironment,
): Executions {
  const reports = ordered.map((planned) => outcome.hooks.get(hookId(planned)));
  const firstFailed = outcome.failure ? reports.findIndex((report) => report?.hasFailed) : -1;
  // The runner stops early under fail_fast, and prints nothing for a hook that belongs to another
  // stage.
  const isComplete = !outcome.failure || (firstFailed >= 0 && outcome.hasContinued);
  const lastReached = isComplete ? Infinity : firstFailed < 0 ? -1 : reports.findLastIndex(Boolean);
  const executions: Executions = new Map();
  for (const [index, planned] of ordered.entries()) {
    const report = reports[index];
    const hasFailed = outcome.failure && report?.hasFailed;
    // A skipped line is not trusted: a manifest may give a hook an alias that is the id of a hook
    // that was left out.
    if (report ? report.wasSkipped && !hasFailed : index > lastReached) continue;
    const isFirst = index === Math.max(0, firstFailed);
    const text = (isFirst ? outcome.preamble.text() : "") + (report?.output.text() ?? "");
    const failure = hasFailed ? hookFailure(planned.task, text, environment) : undefined;
    executions.set(planned, {
      ...toExecution(text, failure, environment),
      hadJobs: isFirst && outcome.hadJobs,
      gitUse: outcome.gitUse,
      hasChangedFiles: report?.hasChangedFiles,
      milliseconds: report?.milliseconds ?? 0,
    });
  }
  return executions;
}

async function runSeparately(
  tasks: PlannedTask[],
  environment: RunEnvironment,
  messageFile?: string,
): Promise<Executions> {
  const executions: Executions = new Map();
  for (const planned of tasks)
    executions.set(planned, await runCommand(planned, environment, messageFile));
  return executions;
}

/** The failure that the runner's exit code would have given, had it run only this hook. */
function hookFailure(
  task: Task,
  text: string,
  { site, isExistingCommit }: RunEnvironment,
): TaskFailure {
  const exit = { kind: "exited", code: 1, hadJobs: false } as const;
  const output = presentOutput(text, site);
  return present(
    describeFailure(exit, { ...task, delegated: undefined }, output, isExistingCommit),
  );
}

function toExecution(
  text: string,
  failure: TaskFailure | undefined,
  { site }: RunEnvironment,
): Execution {
  return {
    failure,
    output: presentOutput(text, site),
    colouredOutput: failure && presentInColour(text, site),
    milliseconds: 0,
  };
}

function hasFailure(executions: Executions): boolean {
  return [...executions.values()].some(({ failure }) => failure);
}

function hookId({ task }: PlannedTask): string {
  return present(task.call).id;
}
