import { largestReadable } from "../checks/support/check.js";
import type { Repository } from "../git/repository.js";
import type { Policy, Task, TaskHook } from "../policy/types.js";
import { selectTypes } from "../snapshot/file-types.js";
import { isRegularFile, type Entry, type Snapshot } from "../snapshot/types.js";
import { selectPaths } from "../text/patterns.js";
import { takesFiles, type PlannedTask } from "./types.js";

/** The tasks of these hooks that the snapshot gives work to. Without `repository`, no `files-from` runs. */
export async function planTasks(
  policy: Policy,
  hooks: TaskHook[],
  snapshot: Pick<Snapshot, "removed" | "tree" | "blobs"> & { changes: Entry[] },
  repository?: Repository,
): Promise<PlannedTask[]> {
  const select = <Item extends Entry>(task: Task, items: Item[]): Promise<Item[]> =>
    selectFor(policy, task, items, snapshot);
  const planned: PlannedTask[] = [];
  for (const task of policy.tasks.filter(({ hook }) => hooks.includes(hook))) {
    const command = task["files-from"];
    const listed =
      command && repository
        ? (await import("./queries.js")).listedFiles(repository, task, command, snapshot.tree)
        : undefined;
    const matching = await select(task, listed ?? snapshot.changes);
    // A link is left out, since a fixer would write through it to anywhere. pre-commit and prek
    // give one only to a hook that asks for links.
    const given = task.delegated ? matching : matching.filter(isRegularFile);
    const files = given.map(({ path }) => path);
    const removed =
      takesFiles(task) || listed
        ? []
        : (await select(task, snapshot.removed)).map(({ path }) => path);
    const hasWork = takesFiles(task) ? files.length > 0 : matching.length + removed.length > 0;
    if (hasWork || task.always) planned.push({ task, files, removed });
  }
  return planned;
}

export function selectFor<Item extends Entry>(
  policy: Policy,
  task: Task,
  items: Item[],
  source: Pick<Snapshot, "blobs">,
): Promise<Item[]> {
  return selectTypes(selectByName(policy, task, items), task, source, largestReadable);
}

export function selectByName<Item extends { path: string }>(
  policy: Policy,
  task: Task,
  items: Item[],
): Item[] {
  const matching = selectPaths(selectPaths(items, { exclude: policy.exclude }), task);
  return task.files ? matching : matching.filter(({ path }) => path.startsWith(task.cwd));
}
