import { formatDuration } from "../text/units.js";
import { isForOtherStage } from "./delegation.js";
import type { Ending } from "./shell.js";
import type { PlannedTask } from "./types.js";

/** Why a run counts as failed, and what to do about it. */
export interface Failure {
  message: string;
  hint: string;
}

/** Undefined for a run that passed. */
export function describeFailure(
  ending: Ending,
  { task }: PlannedTask,
  output: string,
): Failure | undefined {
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
