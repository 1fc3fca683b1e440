// Implements a task's `each` option, such as `each: package.json`. The task runs once per folder
// that has that file, and each path goes to the nearest such folder above it.
import type { Tree } from "../../git/tree.js";
import type { Policy, Task } from "../../policy/types.js";
import { isTrackedFile } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { foldersAbove } from "../../text/paths.js";
import { listSome } from "../../text/units.js";

/** The folder that the task runs in for this path. Undefined if there is none. */
export function taskFolder({ each, cwd }: Task, tree: Tree, path: string): string | undefined {
  if (each === undefined) return cwd;
  return foldersAbove(path).findLast(
    (folder) => folder.startsWith(cwd) && isTrackedFile(tree, folder + each),
  );
}

/**
 * Groups items by the folder that the task runs in for them. Those with no such folder are under
 * undefined.
 */
export function groupByTaskFolder<Item extends { path: string }>(
  task: Task,
  tree: Tree,
  items: Item[],
): Map<string | undefined, Item[]> {
  return groupBy(items, ({ path }) => taskFolder(task, tree, path));
}

export function noTaskFolderNotice({ name, each }: Task, paths: string[]): string {
  return `${name} did not run for ${listSome(paths)}, as no folder above has a ${each}. If that is meant, list such files under exclude in the task.`;
}

/** The task as the policy declares it, before planning has set its `cwd`. */
export function declaredTask({ tasks }: Policy, task: Task): Task {
  return tasks.find(({ name }) => name === task.name) ?? task;
}
