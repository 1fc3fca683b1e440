import { present } from "../../system/errors.js";
import { writeCall, type Delegation, type HookCall } from "./call.js";

type CallingTask = Delegation & { run: string; env?: Record<string, string> };

/** Both read the same config. pre-commit is preferred. */
export const programs = ["pre-commit", "prek"];

const call = /\b(pre-commit|prek)(?= run )/;

/** pre-commit's answer for a hook whose manifest puts it at another stage. */
export function isForOtherStage({ delegated }: Delegation, output: string): boolean {
  return delegated !== undefined && /^No hook with id `.*` in stage/m.test(output);
}

/** One task that runs the hooks of all these, and names each. `ids` are all that their config has. */
export function callingAll<Task extends CallingTask>(tasks: Task[], ids: string[]): Task {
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

export function runBy<Task extends CallingTask>(runner: string, task: Task): Task {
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

/** The programs that can run this command. Only prek reads some configs, and the command then names it. */
export function programsFor(line: string): string[] {
  return call.exec(line)?.[0] === "prek" ? ["prek"] : programs;
}

/** The npm package that brings prek, for advice when neither program is installed. */
export const prekPackage = "@j178/prek";
