// The hooks of a pre-commit config that nothing here stands in for are run by their own runner.
import { findProgram } from "../../checkout/programs.js";
import { writeCall } from "../../foreign/pre-commit/call.js";
import type { HookCall, Task } from "../../policy/types.js";
import { unique } from "../../system/collections.js";
import { present, StagegateError } from "../../system/errors.js";
import type { PlannedTask } from "../types.js";

const call = /\b(pre-commit|prek)(?= run )/;

/** Only prek can read some configs, such as one with `repo: builtin`, and the task then names it. */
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
      one.task.delegated ? { ...one, task: runBy(runnerOf(root, one.task) ?? "", one.task) } : one,
    );
  }
  const names = unique(stranded.map(({ name }) => name));
  const wanted = stranded.some(({ run }) => call.exec(run)?.[0] === "prek")
    ? "prek"
    : "pre-commit or prek";
  throw new StagegateError(
    [
      `these hooks need ${wanted}, which is not on PATH, in node_modules/.bin or in .venv:`,
      ...unique(stranded.map(({ name, delegated }) => `  ${name}: ${delegated}`)),
    ].join("\n"),
    `This will do: npm install -D @j178/prek\nOr write them as tasks, after: stagegate migrate\nTo leave them out this once, set SKIP=${names.join(",")}`,
  );
}

/** pre-commit's answer for a hook whose manifest puts it at another stage. */
export function isForOtherStage({ delegated }: Task, output: string): boolean {
  return delegated !== undefined && /^No hook with id `.*` in stage/m.test(output);
}

/** One task that runs the hooks of all these, and names each. `ids` are all that their config has. */
export function callingAll(tasks: Task[], ids: string[]): Task {
  const calls = tasks.map((task) => present(task.call));
  const [task, first] = [present(tasks[0]), present(calls[0])];
  // No line of a hook's output may pass for the runner's word that there was nothing to run.
  const shared = { ...task, delegated: undefined };
  if (first.runner === "prek")
    return {
      ...shared,
      run: writeCall({ ...first, words: ["--verbose", ...calls.map(selectorOf)] }),
    };
  // pre-commit takes one id or none, so it is told what to leave out.
  const skipped = [
    task.env?.SKIP ?? process.env.SKIP,
    ...ids.filter((id) => !calls.some((one) => one.id === id)),
  ];
  return {
    ...shared,
    run: withOlderStage(writeCall({ ...first, words: ["--verbose"] })),
    env: { ...task.env, SKIP: skipped.filter(Boolean).join(",") },
  };
}

function runBy(runner: string, task: Task): Task {
  const { onlyConfig } = task;
  const line = task.run.replace(call, runner);
  if (runner !== "prek") return { ...task, run: withOlderStage(line) };
  if (!task.call)
    return {
      ...task,
      run: onlyConfig ? line.replace("prek run", `$& --config ${onlyConfig}`) : line,
    };
  const hookCall = { ...task.call, runner, config: task.call.config ?? onlyConfig };
  return {
    ...task,
    call: hookCall,
    run: writeCall({ ...hookCall, words: [selectorOf(hookCall)] }),
  };
}

/** To prek, a:b is the hook b of the folder a, and a/b is a folder. */
function selectorOf({ id, words: [word = id] }: HookCall): string {
  return word === id && /[:/]/.test(id) ? `:${id}` : word;
}

/** Before 3.2, pre-commit knew only the older name of that stage, which prek does not. */
function withOlderStage(line: string): string {
  return line.replace("--hook-stage pre-push", "--hook-stage push");
}
