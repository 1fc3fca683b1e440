// Validates and resolves the order that `after` and `follows` set among a policy's tasks.
import { suggestName } from "../text/suggest.js";
import { InvalidValue } from "../text/config-values.js";
import type { Task } from "./types.js";

type OrderByTask = Record<string, Partial<Pick<Task, "after" | "follows">>>;

const orderKeys = ["after", "follows"] as const;

/** Returns all the tasks that the task `name` waits for, directly or through other tasks. */
export function transitiveOrder(tasks: OrderByTask, name: string): Pick<Task, "after" | "follows"> {
  function reach(keys: readonly (keyof OrderByTask[string])[]): string[] {
    const found = new Set([name]);
    for (const task of found)
      for (const earlier of keys.flatMap((key) => tasks[task]?.[key] ?? [])) found.add(earlier);
    return [...found].slice(1);
  }
  const after = reach(["after"]);
  const follows = reach(orderKeys).filter((earlier) => !after.includes(earlier));
  return follows.length > 0 ? { after, follows } : { after };
}

/** Throws if `after` or `follows` names an unknown task or forms a cycle. */
export function requireValidOrder(tasks: OrderByTask): void {
  const validated = new Set<string>();
  function visit(name: string, trail: string[]): void {
    if (validated.has(name)) return;
    for (const key of orderKeys) {
      for (const [index, earlier] of (tasks[name]?.[key] ?? []).entries()) {
        const at = ["tasks", name, key, index];
        const path = [...trail, name, earlier];
        if (!Object.hasOwn(tasks, earlier)) {
          const hint = suggestName(earlier, Object.keys(tasks));
          throw new InvalidValue(at, `there is no task "${earlier}"`, hint);
        }
        if (path.indexOf(earlier) < path.length - 1) {
          const message = `${key} forms a cycle: ${path.join(" > ")}`;
          throw new InvalidValue(at, message, "Remove one of these references.");
        }
        visit(earlier, [...trail, name]);
      }
    }
    validated.add(name);
  }
  for (const name of Object.keys(tasks)) visit(name, []);
}
