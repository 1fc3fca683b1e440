// Writes the notices about files that a task wrote but may not stage, with the line of policy that
// would allow it.
import { posix } from "node:path";
import type { TaskWrites } from "../../checkout/tree/writes.js";
import type { Task } from "../../policy/types.js";
import { unique } from "../../system/collections.js";
import { parentFolder } from "../../text/paths.js";
import { listSome } from "../../text/units.js";
import { taskNames, type PlannedTask, type TaskRun } from "../types.js";

const maxNames = 5;

/** The policy keys to add so that a task's writes to these paths are staged as its fixes. */
export function suggestOutputsLine(task: Task, paths: string[]): string {
  const names = paths.length > maxNames ? unique(paths.map(generalise)) : paths.map(escapeGlob);
  const patterns = [...(task.outputs ?? []), ...names].map((pattern) =>
    typeof pattern === "string" &&
    /^\w[\w./-]*[./][\w./-]*$/.test(pattern) &&
    Number.isNaN(Number(pattern))
      ? pattern
      : JSON.stringify(pattern),
  );
  return `outputs: [${patterns.join(", ")}]${task.fix ? "" : ", fix: true"}`;
}

/**
 * The notice about writes to files that the tasks were not given. `isKeepable` is false where
 * nothing can be staged, as in a push.
 */
export function droppedNotices(
  authors: PlannedTask[],
  paths: string[],
  isKeepable: boolean,
): string[] {
  const [first] = authors;
  if (!first || paths.length === 0) return [];
  const notice = `${joinTaskNames(authors)} also wrote to files that it was not given, and that was dropped: ${listSome(paths)}`;
  if (!isKeepable) return [notice];
  const line = suggestOutputsLine(
    authors.length > 1 ? { ...first.task, outputs: [] } : first.task,
    paths,
  );
  return [`${notice}. Ignore what is not needed. To commit it, add this to the task: ${line}`];
}

/**
 * Notices about two other things that have no effect: ignored outputs, and unstaging in a task's
 * own index.
 */
export function noEffectNotices(
  taskRuns: TaskRun[],
  { ignored, unstaged, changes }: TaskWrites,
): string[] {
  const authors = joinTaskNames(taskRuns.map(({ planned }) => planned));
  const changed = new Set(changes.map(({ path }) => path));
  const reset = unstaged.filter((path) => !changed.has(path));
  return [
    ...(ignored.length > 0 && changes.length === 0
      ? [
          `${authors} wrote outputs that git ignores, and they were dropped: ${listSome(ignored)}. To commit them, take them out of .gitignore.`,
        ]
      : []),
    ...(reset.length > 0
      ? [
          `${authors} took changes out of its own copy of the index, but they are still in yours: ${listSome(reset)}`,
        ]
      : []),
  ];
}

/** The tasks' names as "a or b", for when it is unknown which of them made a change. */
export function joinTaskNames(tasks: PlannedTask[]): string {
  return taskNames(tasks).join(" or ");
}

function generalise(path: string): string {
  return parentFolder(path) === ""
    ? escapeGlob(path)
    : `${escapeGlob(parentFolder(path))}*${posix.extname(path)}`;
}

function escapeGlob(path: string): string {
  return path.replace(/[*?[\]{}()\\]|^!/g, "\\$&");
}
