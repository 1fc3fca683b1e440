// The hooks of a pre-commit config that nothing here stands in for are run by their own runner.
import { findProgram } from "../checkout/programs.js";
import type { Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import type { PlannedTask } from "./types.js";

const call = /\b(pre-commit|prek)(?= run )/;

/** Only prek can read a config with `repo: builtin`, and the task then names it. */
export function runnerOf(root: string, task: Task): string | undefined {
  const names = call.exec(task.run)?.[0] === "prek" ? ["prek"] : ["pre-commit", "prek"];
  return names.find((name) => findProgram(root, task, name));
}

/** Points each delegated task at a runner that is installed, or stops and names them all. */
export function withRunners(root: string, planned: PlannedTask[]): PlannedTask[] {
  const stranded = planned
    .map(({ task }) => task)
    .filter((task) => task.delegated && !runnerOf(root, task));
  if (stranded.length === 0) {
    return planned.map((one) =>
      one.task.delegated
        ? {
            ...one,
            task: { ...one.task, run: runBy(runnerOf(root, one.task) ?? "", one.task.run) },
          }
        : one,
    );
  }
  const names = unique(stranded.map(({ name }) => name));
  const wanted = stranded.some(({ run }) => call.exec(run)?.[0] === "prek")
    ? "prek"
    : "pre-commit or prek";
  throw new StagegateError(
    [
      `these hooks need ${wanted}, which is not on PATH:`,
      ...unique(stranded.map(({ name, delegated }) => `  ${name}: ${delegated}`)),
    ].join("\n"),
    `Install it, or write them as tasks after: stagegate migrate\nTo leave them out this once, set SKIP=${names.join(",")}`,
  );
}

/** pre-commit's answer for a hook whose manifest puts it at another stage. */
export function isForOtherStage({ delegated }: Task, output: string): boolean {
  return delegated !== undefined && /^No hook with id `.*` in stage/m.test(output);
}

function runBy(runner: string, line: string): string {
  // Before 3.2, pre-commit knew only the older name of that stage, which prek does not.
  return (
    runner === "prek" ? line : line.replace("--hook-stage pre-push", "--hook-stage push")
  ).replace(call, runner);
}
