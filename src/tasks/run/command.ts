// Runs one task's command, and captures its output and the reason for any failure.
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { taskEnvironment, type CommandLocation } from "../../checkout/environment.js";
import type { Progress } from "../../findings/progress.js";
import type { Scratch } from "../../git/scratch.js";
import type { Policy, Task } from "../../policy/types.js";
import { createOutputBuffer, type OutputBuffer } from "../../text/output-buffer.js";
import { taskLabel, type TaskFailure, type PlannedTask, type Execution } from "../types.js";
import { argumentVariables, buildInvocations } from "./command-line.js";
import { describeFailure, withProgramHints } from "./failure.js";
import { readGitUse, traceVariables } from "./git-trace.js";
import { presentInColour, presentOutput, presentTail } from "./output.js";
import { runShell } from "./process.js";

/** Where commands run, and where their progress is shown. */
export interface RunEnvironment {
  site: CommandLocation;
  /**
   * Calls `action` while the git folder shows the state that the task is to see. `action` gets the
   * path of the commit message's file, if there is one.
   */
  enter<Result>(
    planned: PlannedTask,
    action: (messageFile?: string) => Promise<Result>,
  ): Promise<Result>;
  /** The snapshot is a commit, and not the index. */
  isExistingCommit: boolean;
  progress?: Progress;
  /** With a place for git's trace, a run reports how it has used git. */
  scratch?: Scratch;
  /**
   * The hook ids of each pre-commit config. With them, its hooks can share one process of the
   * runner.
   */
  hookIds?: Policy["hookIds"];
}

/** Runs one task's command, and reports its progress. */
export async function runCommand(
  planned: PlannedTask,
  environment: RunEnvironment,
  messageFile?: string,
): Promise<Execution> {
  const { site, progress } = environment;
  const { task } = planned;
  const started = Date.now();
  const output = createOutputBuffer();
  const done = progress?.run(taskLabel(task), () => presentTail(output.tail(), site));
  const given = messageFile ? { ...planned, files: [messageFile], args: [messageFile] } : planned;
  const { failure, hadJobs, parsed, gitUse } = await runBatches(given, environment, output);
  const shown = {
    output: presentOutput(output.text(), site),
    colouredOutput: failure && presentInColour(output.text(), site),
  };
  // A failure is shown at once, unless it has diagnostics. Those wait for the report, which knows
  // the old from the new.
  const isEarly = failure && !parsed;
  done?.(
    isEarly
      ? { check: task.name, level: task.level, message: failure.message, ...shown }
      : undefined,
  );
  if (failure && parsed) progress?.mark(taskLabel(task), "failed");
  return { failure, hadJobs, parsed, gitUse, ...shown, milliseconds: Date.now() - started };
}

/** Runs the command once for each batch of files, and returns the first failure. */
export async function runBatches(
  planned: PlannedTask,
  { site, isExistingCommit, scratch }: Omit<RunEnvironment, "enter">,
  output: OutputBuffer,
): Promise<Pick<Execution, "failure" | "hadJobs" | "parsed" | "gitUse">> {
  const { task, input } = planned;
  const cwd = join(site.folder, task.cwd);
  if (!existsSync(cwd) || !statSync(cwd).isDirectory()) {
    const hint = `A task sees only what git has. ${isExistingCommit ? "Commit" : "Stage"} that folder, or correct cwd in the policy.`;
    return {
      failure: { message: `its folder ${task.cwd} is not in the commit`, hint, isCrash: true },
    };
  }

  const reader =
    task.format &&
    (await import("../parsers/reader.js")).createDiagnosticReader(task.format, task, site);
  const add = (chunk: Buffer): void => [output, reader].forEach((sink) => sink?.add(chunk));
  const trace = scratch ? join(scratch.newFolder(), "trace") : undefined;
  const env: NodeJS.ProcessEnv = {
    ...taskEnvironment(site, task, {
      ...argumentVariables(planned.args),
      ...planned.variables,
    }),
    ...terminalVariables(task),
    ...(trace && traceVariables(trace)),
  };
  const deadline = task.timeout === undefined ? undefined : Date.now() + task.timeout;
  let failure: TaskFailure | undefined;
  let hadJobs = false;
  for (const invocation of buildInvocations(planned)) {
    const ended = await runShell(invocation, {
      name: task.name,
      cwd,
      env,
      output: { add },
      input,
      deadline,
    });
    const exit = reader?.end(ended) ?? ended;
    failure ??= describeFailure(exit, task, presentOutput(output.text(), site), isExistingCommit);
    if (exit.kind !== "exited" || exit.code >= 126) break;
    hadJobs ||= exit.hadJobs;
  }
  const command = { task, site, searchPath: env.PATH ?? "" };
  const parsed = reader?.finish();
  // A tool that has reported diagnostics has worked.
  if (failure && !parsed)
    failure = await withProgramHints(failure, presentOutput(output.text(), site), command);
  return {
    failure,
    hadJobs,
    parsed,
    gitUse: trace ? readGitUse(trace, site.folder) : undefined,
  };
}

/**
 * Makes a terminal and a GUI client look alike to a command whose output is captured. Tools wrap
 * their output to COLUMNS, and `tput` fails without TERM. Colour is never forced, since FORCE_COLOR
 * also reaches the output that a script reads from another program.
 */
function terminalVariables({ env }: Task): NodeJS.ProcessEnv {
  return {
    COLUMNS: env?.COLUMNS,
    LINES: env?.LINES,
    TERM: env?.TERM ?? (process.env.TERM || "xterm"),
  };
}
