// Words what tasks did that will not be kept, with the line of policy that would keep it.
import { posix } from "node:path";
import type { Writes } from "../checkout/writes.js";
import type { Difference } from "../git/raw-diff.js";
import type { Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { folderOf } from "../text/names.js";
import { listSome } from "../text/units.js";
import { labelOf, namesOf, type PlannedTask } from "./types.js";
import type { Work } from "./verdict.js";

const mostNames = 5;

/** The keys that make a task's writes to these paths its fixes. */
export function keepingLine(task: Task, paths: string[]): string {
  const names = paths.length > mostNames ? unique(paths.map(generalise)) : paths.map(escapeGlob);
  const patterns = [...(task.outputs ?? []), ...names].map((pattern) =>
    typeof pattern === "string" &&
    /^\w[\w./-]*[./][\w./-]*$/.test(pattern) &&
    Number.isNaN(Number(pattern))
      ? pattern
      : JSON.stringify(pattern),
  );
  return `outputs: [${patterns.join(", ")}]${task.fix ? "" : ", fix: true"}`;
}

/** `isKeepable` is false where nothing can be staged, as at a push. */
export function droppedNotices(
  authors: PlannedTask[],
  paths: string[],
  isKeepable: boolean,
): string[] {
  const [first] = authors;
  if (!first || paths.length === 0) return [];
  const notice = `${eitherOf(authors)} also wrote to files that it was not given, and that was dropped: ${listSome(paths)}`;
  if (!isKeepable) return [notice];
  const line = keepingLine(authors.length > 1 ? { ...first.task, outputs: [] } : first.task, paths);
  return [`${notice}. Ignore what is not needed. To commit it, add this to the task: ${line}`];
}

/** What else a wave did that leaves no trace. */
export function lossNotices(works: Work[], { ignored, unstaged, changes }: Writes): string[] {
  const authors = eitherOf(works.map(({ one }) => one));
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

/** A task's write to the working tree cannot be told from a save, so no version is let go unnamed. */
export function diskNotices(
  authors: PlannedTask[],
  { putBack, overwritten, left }: Record<"putBack" | "overwritten" | "left", Difference[]>,
): string[] {
  const [first] = authors;
  if (!first) return [];
  const during = `while ${eitherOf(authors)} ran in the working tree`;
  const versions = (changes: Difference[]): string =>
    listSome(
      changes.map(({ path, oid, isDeleted }) =>
        isDeleted ? path : `${path} (${oid.slice(0, 12)})`,
      ),
    );
  const paths = left.map(({ path }) => path);
  return [
    putBack.length > 0 &&
      `Changed ${during}, and put back: ${versions(putBack)}. To see a changed version, give its id to git show.`,
    overwritten.length > 0 &&
      `Your unstaged edits changed ${during}: ${versions(overwritten)}. To see an earlier version, give its id to git show.`,
    paths.length > 0 &&
      `Changed ${during}, and left unstaged: ${listSome(paths)}. If that was the task, add this to it: ${keepingLine(first.task, paths)}`,
  ].filter((notice) => notice !== false);
}

export function backgroundNotice(name: string): string {
  return `${name} left a background job running, which was ended. Have the task wait for it, or start it in a session of its own, as setsid does.`;
}

function eitherOf(tasks: PlannedTask[]): string {
  return namesOf(tasks).join(" or ");
}

function generalise(path: string): string {
  return folderOf(path) === ""
    ? escapeGlob(path)
    : `${escapeGlob(folderOf(path))}*${posix.extname(path)}`;
}

function escapeGlob(path: string): string {
  return path.replace(/[*?[\]{}()\\]|^!/g, "\\$&");
}

export function unjudgedBaseNotice(task: Task, reason: string): string {
  return `${labelOf(task)} could not judge the base, so all its findings count as new: ${reason}`;
}
