// Applies fixes to the real index and to the working files, and saves an undo record.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree, requireUnchanged, withIndex, type IndexState } from "../git/index-read.js";
import { refreshIndex, updateIndex } from "../git/index-update.js";
import type { Repository } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import { isAbsent, isRegularFile } from "../snapshot/types.js";
import { groupBy } from "../system/collections.js";
import { errorCode, errorMessage, present } from "../system/errors.js";
import { listSome } from "../text/units.js";
import { planWorkingFiles } from "./plan.js";
import { isSameVersion, type Fix } from "./types.js";
import { startUndoRecord } from "./undo-record.js";
import { replaceWorkingFile } from "./working-file.js";

/**
 * Writes the fixes to the index that was checked, then to the working files, and returns notices.
 * Every step that can fail on a full disk or in a git filter comes before the first change.
 */
export async function applyFixes(
  session: WorkingSession,
  checked: IndexState,
  draft: Repository,
  fixes: Fix[],
): Promise<string[]> {
  const { repository, scratch } = session;
  const record = startUndoRecord(repository, fixes);
  try {
    const { replacements, indexOnly } = await planWorkingFiles(session, draft, fixes, record);
    record.close();
    await requireUnchanged(checked);
    await updateIndex(
      repository,
      scratch,
      fixes.map(({ after }) => after),
    );
    await updatePermanentIndex(session, fixes);
    record.publish();

    const notices: string[] = [];
    const editedMeanwhile = new Set<string>();
    for (const { path, stamp, next } of replacements) {
      try {
        if (!replaceWorkingFile(repository, path, stamp, next)) editedMeanwhile.add(path);
      } catch (error) {
        if (!errorCode(error)) throw error;
        notices.push(
          `${path} is fixed in the index, but its working file could not be written: ${errorMessage(error)}`,
        );
      }
    }
    await refreshIndex(repository);
    return [
      ...notices,
      ...indexOnlyNotices([...indexOnly, ...fixes.filter(({ path }) => editedMeanwhile.has(path))]),
    ];
  } finally {
    record.discard();
  }
}

/** Explains the fixes that were applied to the index but not to the working file. */
function indexOnlyNotices(indexOnly: Fix[]): string[] {
  const describeFix = ({ before, after }: Fix): [verb: string, reason: string] => {
    if (isAbsent(after))
      return ["Deleted", "You have unstaged edits there, so the working file stays."];
    if (!isRegularFile(after))
      return ["Written", "It is a symbolic link. To get it on disk, use git restore."];
    if (isAbsent(before))
      return ["Added", "An untracked file of yours is in its place, and is left as it was."];
    return [
      "Fixed",
      "The fix touches your unstaged edits there, so the working file is left as it was.",
    ];
  };
  return Array.from(groupBy(indexOnly, (fix) => describeFix(fix)[0]).values(), (group) => {
    const [verb, reason] = describeFix(present(group[0]));
    return `${verb} in the index only: ${listSome(group.map(({ path }) => path))}. ${reason}`;
  });
}

/**
 * Under `git commit path`, the hook gets a temporary index for that commit alone, and the permanent
 * index waits in index.lock. It needs the fixes too, or their reversal would be left staged.
 */
async function updatePermanentIndex(
  { repository, scratch }: WorkingSession,
  fixes: Fix[],
): Promise<void> {
  const file = join(repository.gitFolder, "index.lock");
  if (!/next-index-\d+\.lock$/.test(repository.indexFile) || !existsSync(file)) return;
  const permanent = withIndex(repository, file);
  const tree = await readIndexTree(permanent);
  const entries = fixes.flatMap(({ path, before, after }) => {
    const entry = tree.get(path);
    if (!isSameVersion(entry, before)) return [];
    return [entry && !isAbsent(after) ? { ...entry, mode: after.mode, oid: after.oid } : after];
  });
  await updateIndex(permanent, scratch, entries);
}
