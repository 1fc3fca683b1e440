// Rejects task keys that have no effect in combination with the task's other keys. Ignoring such a
// key silently would mislead the user.
import { isEventHook } from "../git/hooks.js";
import { InvalidValue } from "../text/config-values.js";
import type { TaskLayer } from "./types.js";

export function requireCompatibleKeys(name: string, task: TaskLayer[string]): void {
  function reject(key: string | false | undefined, reason: string, hint?: string): void {
    if (key)
      throw new InvalidValue(["tasks", name, key], reason, hint ?? `Remove ${key} from the task.`);
  }
  const firstSetKey = (...keys: (keyof typeof task)[]): string | undefined =>
    keys.find((key) => task[key]);
  const baselineKey = task.existing !== undefined && task.existing !== "error" && "existing";
  if (isEventHook(task.hook)) {
    reject(
      firstSetKey("fix", "outputs") ?? (task.in === "checkout" && "in"),
      `a ${task.hook} task runs in the working tree, and nothing that it writes is staged`,
    );
    reject(
      firstSetKey("cache", "format"),
      `a ${task.hook} task is run for its effect, and checks nothing`,
    );
  }
  if (task.hook === "commit-msg")
    reject(firstSetKey("each", "format"), "a commit-msg task checks the commit message, not files");
  reject(
    !task.format && baselineKey,
    "existing needs format, because without it the task's output is not read as findings",
    "Say how to read its output: add format: lines, sarif or eslint.",
  );
  // `cache: false` is allowed with `inputs`, since it may override a policy that this one extends.
  reject(
    task.cache === undefined && firstSetKey("inputs"),
    "inputs says when a cached result is valid, and this task has no cache",
    "Add cache: true. To choose the files that it runs for, use files.",
  );
}
