// Declares the keys of a task, and merges the tasks of policy files into complete `Task` objects.
import { selectionOptions, withDefaults, type OptionSpecs } from "../checks/support/options.js";
import { taskHooks } from "../git/hooks.js";
import { isMigratedCall } from "../runners/pre-commit/call.js";
import { InvalidValue } from "../text/config-values.js";
import { outputFormats } from "../tools/types.js";
import { requireCompatibleKeys } from "./task-keys.js";
import { transitiveOrder, requireValidOrder } from "./task-order.js";
import type { Task, TaskLayer } from "./types.js";

export const taskOptions = {
  run: { type: "text", description: "A shell line. `{files}` stands for the matching files." },
  ...selectionOptions,
  fix: { type: "boolean", default: false, description: "Stage what it changes in its files." },
  outputs: { type: "patterns", description: "Further files that it may write, add or delete." },
  in: {
    type: "choice",
    choices: ["checkout", "worktree"],
    default: "checkout",
    description: "`worktree` is for tools that are bound to the real path.",
  },
  always: { type: "boolean", description: "Run even when no file matches." },
  cwd: { type: "text", default: "", description: "The folder to run in, from the root." },
  each: {
    type: "text",
    description: "A file name. The task runs once in each nearest folder that has it.",
  },
  env: { type: "variables", description: "More environment variables." },
  timeout: { type: "duration", description: "How long it may run. Without it, for ever." },
  after: { type: "texts", default: [], description: "Tasks that must have passed first." },
  follows: { type: "texts", description: "Tasks that must have ended first, passed or not." },
  skip: { type: "conditions", description: "Do not run if one of these holds." },
  only: { type: "conditions", description: "Run only if one of these holds." },
  "files-from": {
    type: "text",
    description: "A command that lists the files to choose from, in place of the changed ones.",
  },
  format: {
    type: "choice",
    choices: outputFormats,
    description: "How to read its output as findings.",
  },
  existing: {
    type: "level",
    description: "With `format`: the level of findings that the base has too. By default, `error`.",
  },
  cache: { type: "boolean", description: "Cache a pass, with its fixes." },
  inputs: {
    type: "patterns",
    description: "With `cache`: the files that it depends on, besides those that it is given.",
  },
  hook: {
    type: "choice",
    choices: taskHooks,
    default: "pre-commit",
    description: "When it runs.",
  },
} as const satisfies OptionSpecs;

/** Lays one policy file's tasks over those of the file that it extends, key by key. */
export function mergeTasks(base: TaskLayer = {}, over: TaskLayer = {}): TaskLayer {
  const adjusted = Object.entries(over).map(
    ([name, task]) => [name, { ...base[name], ...task }] as const,
  );
  return { ...base, ...Object.fromEntries(adjusted) };
}

/** Applies the defaults, resolves the order, and drops the tasks that are off. */
export function toTasks(layer: TaskLayer = {}): Task[] {
  return Object.entries(layer)
    .filter(([, { level }]) => level !== "off")
    .map(([name, given]) => {
      // A command in the form that `migrate` writes must behave as it did in the pre-commit config.
      const callsRunner = isMigratedCall(given.run ?? "");
      return {
        name,
        ...(callsRunner && { delegated: "its command calls it", isFromPreCommit: true }),
        ...withDefaults(taskOptions, given),
        ...transitiveOrder(layer, name),
      } as Task;
    });
}

/** Validates what can be checked only after a file is merged with the files that it extends. */
export function requireRunnable(layer: TaskLayer = {}): void {
  for (const [name, task] of Object.entries(layer)) {
    if (task.level === "off") continue;
    if (task.run === undefined) {
      throw new InvalidValue(
        ["tasks", name],
        `the task "${name}" has no run`,
        'Give it a command, as in run: "eslint {files}".',
        true,
      );
    }
    requireCompatibleKeys(name, task);
  }
  requireValidOrder(layer);
}
