import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Checkout } from "../checkout/checkout.js";
import { taskEnvironment } from "../checkout/environment.js";
import { formatDuration } from "../text/units.js";
import { invocationsOf } from "./command-line.js";
import { isForOtherStage } from "./delegation.js";
import { createOutput, presentOutput } from "./output.js";
import type { Ending } from "./shell.js";
import type { PlannedTask, TaskRequest } from "./types.js";

export interface Run {
  /** Absent when every batch exited with 0. */
  failure?: { message: string; hint: string };
  output: string;
  milliseconds: number;
}

export interface Stage extends Pick<TaskRequest, "variables" | "progress"> {
  checkout: Checkout;
  /** The real working tree. */
  root: string;
  shell: typeof import("./shell.js");
}

export async function runOne(
  planned: PlannedTask,
  { checkout, root, shell, variables, progress }: Stage,
): Promise<Run> {
  const { task } = planned;
  const cwd = join(checkout.folder, task.cwd);
  if (!existsSync(cwd) || !statSync(cwd).isDirectory()) {
    const hint = "A task sees staged files only. Stage that folder, or correct cwd in the policy.";
    return {
      failure: { message: `its folder ${task.cwd} is not in the commit`, hint },
      output: "",
      milliseconds: 0,
    };
  }
  const done = progress?.begin(`running ${task.name}`);
  const started = Date.now();
  const output = createOutput();
  const env = taskEnvironment(
    { root, checkout: checkout.folder, linked: checkout.linked },
    task,
    variables,
  );
  const deadline = task.timeout === undefined ? undefined : started + task.timeout;
  let failure: Run["failure"];
  for (const invocation of invocationsOf(planned)) {
    const ending = await shell.runShell(invocation, {
      name: task.name,
      cwd,
      env,
      output,
      deadline,
    });
    failure ??= describeFailure(ending, planned, output.text());
    if (ending.kind !== "exited" || ending.code >= 126) break;
  }
  done?.();
  return {
    failure,
    output: presentOutput(output.text(), checkout.folder, root),
    milliseconds: Date.now() - started,
  };
}

function describeFailure(ending: Ending, { task }: PlannedTask, output: string): Run["failure"] {
  const where = task.cwd ? ` in ${task.cwd}` : "";
  if (ending.kind === "timed out") {
    return {
      message: `timed out after ${formatDuration(task.timeout ?? 0)}`,
      hint: "It was stopped, with all that it had started. Raise timeout in the policy, or see whether it waits for input or watches for changes.",
    };
  }
  if (ending.kind === "not started") {
    return {
      message: `could not be started: ${ending.reason}`,
      hint: "Tasks need a POSIX sh. On Windows, Git for Windows brings one.",
    };
  }
  if (ending.kind === "killed")
    return {
      message: `was killed by ${ending.signal}`,
      hint: "Run it by hand to see why. It may have run out of memory.",
    };
  if (ending.code === 0 || isForOtherStage(task, output)) return undefined;
  if (ending.code === 127) {
    const command = /([^\s:]{1,200}): (?:command )?not found\s*$/m.exec(output)?.[1];
    return {
      message: `command not found${command ? `: ${command}` : ""}`,
      hint: "Install it. A task finds programs on PATH, in node_modules/.bin and in .venv/bin; a script of your own must be staged.",
    };
  }
  const isMessage = task.hook === "commit-msg";
  return {
    message: `failed with exit code ${ending.code}${where}`,
    hint: isMessage
      ? "Reword the commit message as it asks."
      : "It saw what git has, not your working files. Mend what it reports, then stage the files again.",
  };
}
