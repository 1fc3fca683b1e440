// Turns the way a task's process ended into a failure message, with a hint on how to fix it.
import type { Task } from "../../policy/types.js";
import { isForOtherStage } from "../../runners/pre-commit/delegation.js";
import { formatDuration } from "../../text/units.js";
import type { TaskFailure } from "../types.js";
import type { ProcessExit } from "./process.js";
import type { FailedCommand } from "./program-hints.js";

const notFound = "command not found";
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
    message: `${notFound}${command ? `: ${command}` : ""}`,
    hint: "It is not on the task's PATH, in node_modules/.bin or in the project's Python environment. If your terminal does not find it either, the tool or the project's dependencies are missing. If it does, record its PATH there: stagegate install",
  };
}

/** The program that a shell reports as not found, or that `env` does for a script's #! line. */
export function missingCommand(output: string): string | undefined {
  const messages = [
    /([^\s:]{1,200}): (?:command |cannot execute: required file )?not found\s*$/m,
    /\benv: ['‘]?([^\s:'’]{1,200})['’]?: No such file or directory$/m,
    /: line \d+: ([^\s:]{1,200}): No such file or directory$/m,
  ];
  return messages.map((message) => message.exec(output)?.[1]).find(Boolean);
}

/** Adds what the disk shows about the programs that the task had. */
export async function withProgramHints(
  failure: TaskFailure,
  output: string,
  command: FailedCommand,
): Promise<TaskFailure> {
  const { describeMissingProgram, describeOtherNode } = await import("./program-hints.js");
  const name = failure.message.startsWith(notFound) && missingCommand(output);
  const hint = (name && describeMissingProgram(name, command)) || failure.hint;
  return { ...failure, hint: [hint, describeOtherNode(command) ?? []].flat().join(" ") };
}
