import type { Policy, TaskHook } from "../policy/types.js";
import { isRegularFile, type Snapshot } from "../snapshot/types.js";
import { selectPaths } from "../text/patterns.js";
import { takesFiles, type PlannedTask } from "./types.js";

/** The tasks of these hooks that the snapshot gives work to. */
export function planTasks(
  policy: Policy,
  hooks: TaskHook[],
  { changes, removed }: Snapshot,
): PlannedTask[] {
  return policy.tasks
    .filter(({ hook }) => hooks.includes(hook))
    .flatMap((task) => {
      const select = <Item extends { path: string }>(items: Item[]): Item[] =>
        selectPaths(selectPaths(items, { exclude: policy.exclude }), task).filter(
          ({ path }) => task.files !== undefined || path.startsWith(task.cwd),
        );
      const matching = select(changes);
      // A link is left out, since a fixer would write through it to anywhere.
      const files = matching.filter(isRegularFile).map(({ path }) => path);
      const hasWork = takesFiles(task)
        ? files.length > 0
        : matching.length > 0 || select(removed).length > 0;
      return hasWork ? [{ task, files }] : [];
    });
}
