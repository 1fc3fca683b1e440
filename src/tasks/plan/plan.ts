// Decides which tasks of the policy have work to do for a snapshot, in which folders and on which
// files.
import { maxReadableSize } from "../../checks/support/check.js";
import type { TaskHook } from "../../git/hooks.js";
import type { Repository } from "../../git/repository.js";
import type { Policy, Task } from "../../policy/types.js";
import { selectTypes } from "../../snapshot/file-types.js";
import { isRegularFile, type Entry, type Snapshot, type Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { parentFolder } from "../../text/paths.js";
import { selectPaths } from "../../text/path-patterns.js";
import { takesFiles, type PlannedTask } from "../types.js";
import { mayRun } from "./conditions.js";
import { groupByTaskFolder, noTaskFolderNotice } from "./task-folders.js";

type Source = Pick<Snapshot, "removed" | "tree" | "blobs"> & {
  changes: Entry[];
  /** In a merge: the files that differ from HEAD, even if the other side has them as they are. */
  merged?: Entry[];
};

const mayBeConfig =
  /\.(jsonc?|[cm]?[jt]s|toml|ini|cfg|ya?ml|lockb?|mod|sum|work)$|(^|\/)(\.[^/]+|[^/]*(rc|requirements\.txt))$/;

export interface Plan {
  plannedTasks: PlannedTask[];
  notices: string[];
}

/**
 * Plans the tasks of these hooks. Without `repository`, no `files-from` command is run. `branch` is
 * the pushed branch, for the conditions that are asked before such a command.
 */
export async function planTasks(
  policy: Policy,
  hooks: TaskHook[],
  snapshot: Source,
  repository?: Repository,
  branch?: string,
): Promise<Plan> {
  const plans: Plan[] = [];
  for (const task of policy.tasks.filter(({ hook }) => hooks.includes(hook)))
    plans.push(await planTask(policy, task, snapshot, repository, branch));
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
  branch?: string,
): Promise<Plan> {
  const { tree } = snapshot;
  const select = async (items: Entry[]): Promise<Map<string | undefined, Entry[]>> =>
    groupByTaskFolder(task, tree, await selectTaskFiles(policy, task, items, snapshot));
  const command = task["files-from"];
  // A task that its conditions leave out stays in the plan, without files, so that
  // `filterByConditions` names it as skipped or throws the condition's error.
  if (command && repository && !(await mayRun(repository, { task, branch }).catch(() => false)))
    return { plannedTasks: [{ task, files: [] }], notices: [] };
  const listed =
    command && repository
      ? (await import("./queries.js")).runFilesFrom(repository, task, command, tree)
      : undefined;
  // The error is kept for later, because it does not matter if a built-in check stops the tasks.
  if (listed instanceof StagegateError)
    return { plannedTasks: [{ task, files: [], listingError: listed }], notices: [] };
  const matching = await select(listed ?? snapshot.changes);
  const removed = await select(takesFiles(task) || listed ? [] : snapshot.removed);
  // Two sound branches can merge into a broken project, and a config can break files that have not
  // changed. Neither concerns a task that is given files, or one that generates some.
  const checksProject = !takesFiles(task) && !listed && !task.outputs && !task.delegated;
  const merged = selectTaskFilesByName(policy, task, checksProject ? (snapshot.merged ?? []) : []);
  const folders = unique([
    ...matching.keys(),
    ...removed.keys(),
    ...(await select(merged.map((entry) => tree.get(entry.path) ?? []).flat())).keys(),
    ...groupByTaskFolder(
      task,
      tree,
      merged.filter(({ path }) => !tree.get(path)),
    ).keys(),
    ...(checksProject ? await foldersForConfigs(policy, task, snapshot, matching) : []),
    ...alwaysRunFolders(policy, task, tree),
  ]);
  const plannedTasks = folders.flatMap((cwd) => {
    if (cwd === undefined) return [];
    const own = matching.get(cwd) ?? [];
    // A symlink is left out, since a fixer would write through it to anywhere. pre-commit and prek
    // give symlinks only to a hook that asks for them.
    const files = toPaths(task.delegated ? own : own.filter(isRegularFile));
    if (takesFiles(task) && files.length === 0 && !task.always) return [];
    return { task: { ...task, cwd }, files, removed: toPaths(removed.get(cwd) ?? []) };
  });
  // No notice for a task without `files` or types, which was not meant for files outside its
  // folders.
  const isMeant = task.files ?? task.types ?? task["types-or"];
  const withoutFolder = toPaths((isMeant && matching.get(undefined)) ?? []);
  return {
    plannedTasks,
    notices: withoutFolder.length > 0 ? [noTaskFolderNotice(task, withoutFolder)] : [],
  };
}

/** The folders in which a change to a config of the task's tool has it run. */
async function foldersForConfigs(
  policy: Policy,
  task: Task,
  { changes, removed, merged = [], tree, blobs }: Source,
  matching: Map<string | undefined, Entry[]>,
): Promise<string[]> {
  const isRunning = task.each === undefined && matching.has(task.cwd);
  if (isRunning || task.always || !/^pre-(commit|push)$/.test(task.hook)) return [];
  const paths = toPaths([...changes, ...removed, ...merged]).filter((path) =>
    mayBeConfig.test(path),
  );
  if (paths.length === 0) return [];
  const folders = alwaysRunFolders(policy, { ...task, always: true }, tree);
  const { selectReaders } = await import("./configs.js");
  return selectReaders(task, folders, paths, { tree, blobs });
}

/** The folders in which the task runs even when no file matches. */
export function alwaysRunFolders(policy: Policy, task: Task, tree: Tree): string[] {
  if (!task.always) return [];
  if (task.each === undefined) return [task.cwd];
  const exclude = [policy.exclude, task.exclude];
  return exclude
    .reduce(
      (markers, patterns) => selectPaths(markers, { exclude: patterns }),
      tree.named(task.each),
    )
    .map(({ path }) => parentFolder(path))
    .filter((folder) => folder.startsWith(task.cwd));
}

function toPaths(entries: Entry[]): string[] {
  return entries.map(({ path }) => path);
}

/** The items that the task matches by path and by file type. */
export function selectTaskFiles<Item extends Entry>(
  policy: Policy,
  task: Task,
  items: Item[],
  source: Pick<Snapshot, "blobs">,
): Promise<Item[]> {
  return selectTypes(selectTaskFilesByName(policy, task, items), task, source, maxReadableSize);
}

/** The items that the task matches by path alone, without reading any content. */
export function selectTaskFilesByName<Item extends { path: string }>(
  policy: Policy,
  task: Task,
  items: Item[],
): Item[] {
  const matching = selectPaths(selectPaths(items, { exclude: policy.exclude }), task);
  return task.files ? matching : matching.filter(({ path }) => path.startsWith(task.cwd));
}
