import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readIndexTree, requireUnmoved, withIndex, type IndexState } from "../git/index-file.js";
import { refreshIndex, updateIndex } from "../git/index-update.js";
import type { Repository } from "../git/repository.js";
import type { WorkingSession } from "../git/session.js";
import { smudgeInto } from "../git/working-forms.js";
import { errorCode, errorMessage } from "../system/errors.js";
import { diskPath } from "../system/files.js";
import { listSome } from "../text/units.js";
import { carryFix, type Versions } from "./carry.js";
import { isSameVersion, type Fix } from "./types.js";
import { sha256, startUndoRecord, type UndoWriter } from "./undo-record.js";
import { withBlobs } from "./versions.js";
import { readWorkingFile, replaceWorkingFile } from "./working-file.js";

/** A working file's new content, waiting in a scratch file. */
interface Replacement {
  path: string;
  stamp: string;
  mode: number;
  source: Buffer;
}

/**
 * Writes the fixes to the index that was judged, then to the working files. All that can fail for
 * lack of space or a filter happens before the first change. Returns notices.
 */
export async function applyFixes(
  session: WorkingSession,
  judged: IndexState,
  draft: Repository,
  fixes: Fix[],
): Promise<string[]> {
  const { repository, scratch } = session;
  const record = startUndoRecord(repository, repository.indexFile.endsWith(".lock"));
  try {
    const { replacements, left } = await plan(session, draft, fixes, record);
    record.close();
    await requireUnmoved(judged);
    await updateIndex(
      repository,
      scratch,
      fixes.map(({ after }) => after),
    );
    await updateIndexBehind(session, fixes);
    record.publish();

    const notices: string[] = [];
    for (const { path, stamp, mode, source } of replacements) {
      try {
        if (!replaceWorkingFile(repository, path, stamp, { source, mode })) left.push(path);
      } catch (error) {
        if (!errorCode(error)) throw error;
        notices.push(
          `${path} is fixed in the index, but its working file could not be written: ${errorMessage(error)}`,
        );
      }
    }
    await refreshIndex(repository);
    if (left.length === 0) return notices;
    return [
      ...notices,
      `Fixed in the index only: ${listSome(left)}. The fix touches your unstaged edits there, so the working file is left as it was.`,
    ];
  } finally {
    record.discard();
  }
}

async function plan(
  { repository, objects, scratch }: WorkingSession,
  draft: Repository,
  fixes: Fix[],
  record: UndoWriter,
): Promise<{ replacements: Replacement[]; left: string[] }> {
  const paths = fixes.map(({ path }) => path);
  const [oldFolder, newFolder] = await Promise.all([
    smudgeInto(repository, scratch, paths),
    smudgeInto(draft, scratch, paths),
  ]);
  const replacements: Replacement[] = [];
  const left: string[] = [];

  for await (const [fix, blobs] of withBlobs(objects, fixes)) {
    const { path, before, after } = fix;
    const source = diskPath(newFolder, path);
    const smudge = (): Versions => ({
      before: readFileSync(diskPath(oldFolder, path)),
      after: readFileSync(source),
    });
    const working = readWorkingFile(repository.root, path);
    const carried = working && (await carryFix(scratch, fix, working, blobs, smudge));
    const isChanged =
      carried && (carried.mode !== working.mode || !carried.content.equals(working.content));
    if (working && !carried) left.push(path);
    if (isChanged) {
      writeFileSync(source, carried.content);
      replacements.push({ path, stamp: working.stamp, mode: carried.mode, source });
    }
    record.add({
      path,
      before: { mode: before.mode, oid: before.oid, content: blobs.before },
      after: { mode: after.mode, oid: after.oid },
      working: isChanged
        ? {
            before: {
              mode: working.mode,
              content: working.content.equals(blobs.before) ? undefined : working.content,
            },
            after: { mode: carried.mode, sha256: sha256(carried.content) },
          }
        : undefined,
    });
  }
  return { replacements, left };
}

/**
 * Under `git commit path`, the hook gets an index that is used for the commit alone. The one that
 * lasts waits in index.lock, and without the fixes it would hold their reversal, staged.
 */
async function updateIndexBehind(
  { repository, scratch }: WorkingSession,
  fixes: Fix[],
): Promise<void> {
  const file = join(repository.gitFolder, "index.lock");
  if (!/next-index-\d+\.lock$/.test(repository.indexFile) || !existsSync(file)) return;
  const behind = withIndex(repository, file);
  const tree = await readIndexTree(behind);
  const entries = fixes.flatMap(({ path, before, after: { mode, oid } }) => {
    const entry = tree.get(path);
    return entry && isSameVersion(entry, before) ? [{ ...entry, mode, oid }] : [];
  });
  await updateIndex(behind, scratch, entries);
}
