import { largestReadable } from "../../checks/support/check.js";
import type { TaskHook } from "../../git/hooks.js";
import type { Repository } from "../../git/repository.js";
import type { Policy, Task } from "../../policy/types.js";
import { selectTypes } from "../../snapshot/file-types.js";
import { isRegularFile, type Entry, type Snapshot, type Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { parentFolder } from "../../text/names.js";
import { selectPaths } from "../../text/patterns.js";
import { takesFiles, type PlannedTask } from "../types.js";
import { byHome, homelessNotice } from "./each.js";

type Source = Pick<Snapshot, "removed" | "tree" | "blobs"> & { changes: Entry[] };

export interface Plan {
  plannedTasks: PlannedTask[];
  notices: string[];
}

/** The tasks of these hooks that the snapshot gives work to. Without `repository`, no `files-from` runs. */
export async function planTasks(
  policy: Policy,
  hooks: TaskHook[],
  snapshot: Source,
  repository?: Repository,
): Promise<Plan> {
  const plans: Plan[] = [];
  for (const task of policy.tasks.filter(({ hook }) => hooks.includes(hook)))
    plans.push(await planTask(policy, task, snapshot, repository));
  return {
    plannedTasks: plans.flatMap(({ plannedTasks }) => plannedTasks),
    notices: plans.flatMap(({ notices }) => notices),
  };
}

async function planTask(
  policy: Policy,
  task: Task,
  snapshot: Source,
  repository?: Repository,
): Promise<Plan> {
  const { tree } = snapshot;
  const select = async (items: Entry[]): Promise<Map<string | undefined, Entry[]>> =>
    byHome(task, tree, await selectFor(policy, task, items, snapshot));
  const command = task["files-from"];
  const listed =
    command && repository
      ? (await import("./queries.js")).listedFiles(repository, task, command, tree)
      : undefined;
  // Whether that matters is known only once `skip` and `only` have been asked.
  if (listed instanceof StagegateError)
    return { plannedTasks: [{ task, files: [], listingError: listed }], notices: [] };
  const matching = await select(listed ?? snapshot.changes);
  const removed = await select(takesFiles(task) || listed ? [] : snapshot.removed);
  const homes = unique([
    ...matching.keys(),
    ...removed.keys(),
    ...standingHomes(policy, task, tree),
  ]);
  const plannedTasks = homes.flatMap((cwd) => {
    if (cwd === undefined) return [];
    const own = matching.get(cwd) ?? [];
    // A link is left out, since a fixer would write through it to anywhere. pre-commit and prek
    // give one only to a hook that asks for links.
    const files = pathsOf(task.delegated ? own : own.filter(isRegularFile));
    if (takesFiles(task) && files.length === 0 && !task.always) return [];
    return { task: { ...task, cwd }, files, removed: pathsOf(removed.get(cwd) ?? []) };
  });
  // A task that names no kind of file was not meant for those outside its folders.
  const isMeant = task.files ?? task.types ?? task["types-or"];
  const homeless = pathsOf((isMeant && matching.get(undefined)) ?? []);
  return { plannedTasks, notices: homeless.length > 0 ? [homelessNotice(task, homeless)] : [] };
}

/** The folders in which the task runs even when no file matches. */
export function standingHomes(policy: Policy, task: Task, tree: Tree): string[] {
  if (!task.always) return [];
  if (task.each === undefined) return [task.cwd];
  const exclude = [policy.exclude, task.exclude];
  return exclude
    .reduce((marks, patterns) => selectPaths(marks, { exclude: patterns }), tree.named(task.each))
    .map(({ path }) => parentFolder(path))
    .filter((folder) => folder.startsWith(task.cwd));
}

function pathsOf(entries: Entry[]): string[] {
  return entries.map(({ path }) => path);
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
