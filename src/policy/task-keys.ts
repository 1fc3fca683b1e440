// Rejects task keys that have no effect in combination with the task's other keys. Ignoring such a
// key silently would mislead the user.
import { isEventHook } from "../git/hooks.js";
import { InvalidValue } from "../text/values.js";
import type { TaskLayer } from "./types.js";

export function requireFittingKeys(name: string, task: TaskLayer[string]): void {
  function refuse(key: string | false | undefined, reason: string, hint?: string): void {
    if (key)
      throw new InvalidValue(["tasks", name, key], reason, hint ?? `Remove ${key} from the task.`);
  }
  const firstOf = (...keys: (keyof typeof task)[]): string | undefined =>
    keys.find((key) => task[key]);
  const weighs = task.existing !== undefined && task.existing !== "error" && "existing";
  if (isEventHook(task.hook)) {
    refuse(
      firstOf("fix", "outputs") ?? (task.in === "checkout" && "in"),
      `a ${task.hook} task runs in the working tree, and nothing that it writes is staged`,
    );
    refuse(
      firstOf("cache", "format"),
      `a ${task.hook} task is run for its effect, and checks nothing`,
    );
  }
  if (task.hook === "commit-msg")
    refuse(firstOf("each", "format"), "a commit-msg task checks the message, and no files");
  refuse(
    !task.format && weighs,
    "existing compares findings, and without format a task has none",
    "Say how to read its output: add format: lines, sarif or eslint.",
  );
  // `cache: false` is allowed with `inputs`, since it may override a policy that this one extends.
  refuse(
    task.cache === undefined && firstOf("inputs"),
    "inputs says when a cached result is valid, and this task has no cache",
    "Add cache: true. To choose the files that it runs for, use files.",
  );
}
