// Adapts the tasks that delegate a hook to pre-commit, or to its rewrite prek: to the program that
// is installed, and to running several hooks in one process.
import { present } from "../../system/errors.js";
import { formatPreCommitCall, type Delegation, type HookCall } from "./call.js";

type CallingTask = Delegation & { run: string; env?: Record<string, string> };

/** The two programs that read a pre-commit config, the preferred one first. */
export const preCommitPrograms = ["pre-commit", "prek"];

const call = /\b(pre-commit|prek)(?= run )/;

/** Whether pre-commit refused the hook because its manifest puts it at another stage. That must be all that it says, since a hook may print the same words. */
export function isForOtherStage({ delegated }: Delegation, output: string): boolean {
  return (
    delegated !== undefined &&
    /^(\[(INFO|WARNING)\] .*\n)*No hook with id `.*` in stage `.*`$/.test(output)
  );
}

/**
 * One task that runs the hooks of all these tasks, and prints the id of each. `ids` lists every
 * hook in their config.
 */
export function combineDelegatedTasks<Task extends CallingTask>(
  tasks: Task[],
  ids: string[],
): Task {
  const calls = tasks.map((task) => present(task.call));
  const [task, first] = [present(tasks[0]), present(calls[0])];
  // Without `delegated`, no line of a hook's output can be mistaken for the runner's message that
  // there was nothing to run.
  const shared = { ...task, delegated: undefined };
  if (first.runner === "prek")
    return {
      ...shared,
      run: formatPreCommitCall({ ...first, words: ["--verbose", ...calls.map(prekSelector)] }),
    };
  // pre-commit takes one id or none, so it is told what to leave out.
  const skipped = [
    task.env?.SKIP ?? process.env.SKIP,
    ...ids.filter((id) => !calls.some((hookCall) => hookCall.id === id)),
  ];
  return {
    ...shared,
    run: withOlderStage(formatPreCommitCall({ ...first, words: ["--verbose"] })),
    env: { ...task.env, SKIP: skipped.filter(Boolean).join(",") },
  };
}

/** The task with its command rewritten for this runner, which is "pre-commit" or "prek". */
export function withRunner<Task extends CallingTask>(runner: string, task: Task): Task {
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
    run: formatPreCommitCall({ ...hookCall, words: [prekSelector(hookCall)] }),
  };
}

/**
 * The word that selects a hook in prek. prek reads a:b as the hook b of the folder a, and a/b as a
 * folder, so an id like those gets a leading colon.
 */
function prekSelector({ id, words: [word = id] }: HookCall): string {
  return word === id && /[:/]/.test(id) ? `:${id}` : word;
}

/**
 * pre-commit before 3.2 knows pre-push only by its older name, push. prek does not know that name.
 */
function withOlderStage(line: string): string {
  return line.replace("--hook-stage pre-push", "--hook-stage push");
}

/**
 * The programs that can run this command. If only prek can read a config, the command names prek.
 */
export function programsFor(line: string): string[] {
  return call.exec(line)?.[0] === "prek" ? ["prek"] : preCommitPrograms;
}

/** The npm package that provides prek, to suggest when neither program is installed. */
export const prekPackage = "@j178/prek";
