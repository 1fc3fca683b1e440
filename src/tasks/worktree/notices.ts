// Writes the notices for tasks with `in: worktree`: files that changed while they ran, and
// untracked files that they could read.
import type { Difference } from "../../git/raw-diff.js";
import { listSome } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { joinTaskNames, suggestOutputsLine } from "../changes/notices.js";
import type { PlannedTask } from "../types.js";
import type { RequiredFiles } from "./required-files.js";

/**
 * A task's write to the working tree cannot be told from the user's save. So each version that is
 * replaced is named by its blob id.
 */
export function worktreeNotices(
  authors: PlannedTask[],
  { putBack, overwritten, left }: Record<"putBack" | "overwritten" | "left", Difference[]>,
): string[] {
  const [first] = authors;
  if (!first) return [];
  const during = `while ${joinTaskNames(authors)} ran in the working tree`;
  const paths = left.map(({ path }) => path);
  return [
    putBack.length > 0 &&
      `Changed ${during}, and put back: ${listSome(putBack.map(withBlobId))}. To see a changed version, give its id to git show.`,
    ...overwrittenNotices(during, overwritten),
    paths.length > 0 &&
      `Changed ${during}, and left unstaged: ${listSome(paths)}. If that was the task, add this to it: ${suggestOutputsLine(first.task, paths)}`,
  ].filter((notice) => notice !== false);
}

/** What to say when stagegate is stopped in the middle of such a task. */
export function interruptionNotices(
  authors: PlannedTask[],
  changed: string[],
  unstaged: Difference[],
): string[] {
  if (changed.length === 0) return [];
  const during = `while ${joinTaskNames(authors)} ran in the working tree`;
  const isChanged = new Set(changed);
  return [
    `Changed ${during}, and left as they are: ${listSome(changed.map(visible))}`,
    ...overwrittenNotices(
      during,
      unstaged.filter(({ path }) => isChanged.has(path)),
    ).map(visible),
  ];
}

/** Every file is named, since its id is the only way back. */
function overwrittenNotices(during: string, overwritten: Difference[]): string[] {
  const [example] = overwritten.filter(({ isDeleted }) => !isDeleted);
  if (overwritten.length === 0) return [];
  const way = example
    ? ` To see what you had, give its id to git: git show ${example.oid.slice(0, 12)}`
    : "";
  return [
    `Your unstaged edits were overwritten ${during}: ${overwritten.map(withBlobId).join(", ")}.${way}`,
  ];
}

function withBlobId({ path, oid, isDeleted }: Difference): string {
  return isDeleted ? path : `${path} (${oid.slice(0, 12)})`;
}

export function untrackedFilesNotice({ planned, untracked }: RequiredFiles): string[] {
  return untracked.length > 0
    ? [
        `${planned.task.name} ran in the working tree, where it could read files that the commit lacks: ${listSome(untracked)}`,
      ]
    : [];
}
