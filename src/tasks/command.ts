import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Checkout } from "../checkout/checkout.js";
import { taskEnvironment } from "../checkout/environment.js";
import { messageFiles } from "../checkout/git-folder.js";
import type { View } from "../checkout/request.js";
import { invocationsOf } from "./command-line.js";
import { describeFailure, type Failure } from "./failure.js";
import { createOutput, presentOutput } from "./output.js";
import type { PlannedTask, TaskRequest } from "./types.js";

export interface Run {
  /** Absent when every batch exited with 0. */
  failure?: Failure;
  output: string;
  milliseconds: number;
}

/** Where commands run. */
export interface Workplace extends Pick<TaskRequest, "progress"> {
  checkout: Checkout;
  /** For the tasks that have none of their own. */
  view: View;
  /** The real working tree. */
  root: string;
  shell: typeof import("./shell.js");
}

/** Runs one task's command, in as many batches as its files need. */
export async function runCommand(
  planned: PlannedTask,
  { checkout, view, root, shell, progress }: Workplace,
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
  const env = taskEnvironment({ root, checkout: checkout.folder, linked: checkout.linked }, task, {
    ...checkout.variables,
    ...planned.variables,
  });
  const deadline = task.timeout === undefined ? undefined : started + task.timeout;
  let failure: Failure | undefined;
  const [messageFile] = messageFiles(join(checkout.folder, ".git"), planned.view ?? view);
  for (const invocation of invocationsOf({
    task,
    files: messageFile ? [messageFile] : planned.files,
  })) {
    const ending = await shell.runShell(invocation, {
      name: task.name,
      cwd,
      env,
      output,
      deadline,
      input: planned.input,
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
