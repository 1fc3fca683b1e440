// Turns the way a task's process ended into a failure message, with a hint on how to fix it.
import type { Task } from "../../policy/types.js";
import { isForOtherStage } from "../../runners/pre-commit/delegation.js";
import { formatDuration } from "../../text/units.js";
import type { TaskFailure } from "../types.js";
import type { ProcessExit } from "./process.js";

// Stack traces, and what shells and runtimes say when they cannot start a tool.
const crashOutput =
  /^Traceback \(|^\s+at .*:\d+:\d+\)?$|^panic: |panicked at|ENOENT|No such file or directory|Cannot find (module|package)|No module named|Syntax ?error|cannot open /im;

/** Undefined for a run that passed. */
export function describeFailure(
  exit: ProcessExit,
  task: Task,
  output: string,
  isExistingCommit: boolean,
): TaskFailure | undefined {
  if (exit.kind === "exited" && (exit.code === 0 || isForOtherStage(task, output)))
    return undefined;
  if (exit.kind !== "exited" || exit.code === 127)
    return { ...describeCrash(exit, task, output), isCrash: true };
  const message = `failed with exit code ${exit.code}${task.cwd ? ` in ${task.cwd}` : ""}`;
  if (task.hook === "commit-msg") {
    return exit.code > 125 || crashOutput.test(output)
      ? {
          message,
          hint: "The command itself broke, so it has not checked the message. Fix what it reports.",
          isCrash: true,
        }
      : { message, hint: "Reword the commit message as it asks." };
  }
  const snapshotNote =
    task.in === "worktree"
      ? ""
      : isExistingCommit
        ? "It saw what is committed, not your working files. "
        : "It saw what git has, not your working files. ";
  return {
    message,
    hint: `${snapshotNote}Fix what it reports, then ${isExistingCommit ? "commit the result" : "stage the files again"}.`,
  };
}

function describeCrash(exit: ProcessExit, task: Task, output: string): TaskFailure {
  if (exit.kind === "timed out") {
    return {
      message: `timed out after ${formatDuration(task.timeout ?? 0)}`,
      hint: "It was stopped, with all that it had started. Raise timeout in the policy, or see whether it waits for input or watches for changes.",
    };
  }
  if (exit.kind === "not started") {
    return {
      message: `could not be started: ${exit.reason}`,
      hint: "Tasks need a POSIX sh. On Windows, Git for Windows brings one.",
    };
  }
  if (exit.kind === "killed")
    return {
      message: `was killed by ${exit.signal}`,
      hint: "Run it by hand to see why. It may have run out of memory.",
    };
  const command = missingCommand(output);
  return {
    message: `command not found${command ? `: ${command}` : ""}`,
    hint: "Install it. A task finds programs on PATH, in node_modules/.bin and in the project's Python environment; a script of your own must be in git.",
  };
}

/** The program that a shell's "not found" message in the output names. */
export function missingCommand(output: string): string | undefined {
  return /([^\s:]{1,200}): (?:command )?not found\s*$/m.exec(output)?.[1];
}
