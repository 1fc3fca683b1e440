// Implements `fix --undo`: restores the index and the working files from the undo record.
import { rmSync } from "node:fs";
import { createBlobWriter } from "../git/blob-writer.js";
import { readIndexTree } from "../git/index-read.js";
import { refreshIndex, updateIndex } from "../git/index-update.js";
import type { WorkingSession } from "../git/session.js";
import type { TreeEntry } from "../git/tree.js";
import { absentEntry, isAbsent } from "../snapshot/types.js";
import { StagegateError } from "../system/errors.js";
import { listSome } from "../text/units.js";
import { isSameVersion } from "./types.js";
import { readUndoRecord, sha256, undoPath, type UndoFile } from "./undo-record.js";
import { isPathFree, readWorkingFile, replaceWorkingFile, type FileState } from "./working-file.js";

/**
 * Undoes the last fix, completely or not at all, and returns its paths. A file that is already in
 * its earlier state is accepted, so this also finishes an interrupted undo or reverses an
 * interrupted fix.
 */
export async function undoLastFix(session: WorkingSession): Promise<string[]> {
  const { repository, scratch } = session;
  const { files, temporaryIndex, head } = readUndoRecord(repository);
  const wasDiscarded = temporaryIndex && head === repository.head;
  const tree = await readIndexTree(repository);
  const writer = createBlobWriter(session);
  const entries: TreeEntry[] = [];
  const restorable: { file: UndoFile; stamp: string }[] = [];
  const edited = new Set<string>();

  for (const file of files) {
    const { path, before, after, working } = file;
    const entry = tree.get(path);
    if (isSameVersion(entry, after) && !wasDiscarded) {
      const absent = absentEntry({ path, ...before });
      if (!isAbsent(before)) writer.add(Buffer.from(before.content, "base64"));
      entries.push(
        isAbsent(before) ? absent : { ...(entry ?? absent), mode: before.mode, oid: before.oid },
      );
    } else if (!isSameVersion(entry, before) && !temporaryIndex) edited.add(path);
    if (!working) continue;
    const current = readWorkingFile(repository.root, path);
    const isGone = isPathFree(repository.root, path);
    const earlier = earlierState(file);
    const isAsFixed = working.after.absent
      ? isGone
      : current &&
        sha256(current.content) === working.after.sha256 &&
        (current.mode === working.after.mode || process.platform === "win32");
    if (isAsFixed) restorable.push({ file, stamp: current?.stamp ?? "absent" });
    else if (!(earlier ? current?.content.equals(earlier.content) : isGone)) edited.add(path);
  }
  if (edited.size > 0) throw editedSinceError([...edited], "nothing was changed");

  await writer.finish();
  await updateIndex(repository, scratch, entries);
  const editedMeanwhile = restorable.filter(
    ({ file, stamp }) => !replaceWorkingFile(repository, file.path, stamp, earlierState(file)),
  );
  await refreshIndex(repository);
  if (editedMeanwhile.length > 0)
    throw editedSinceError(
      editedMeanwhile.map(({ file }) => file.path),
      "it was left as it is",
    );
  rmSync(undoPath(repository));
  return files.map(({ path }) => path);
}

function earlierState({ before, working }: UndoFile): FileState | undefined {
  if (working?.before.absent) return undefined;
  return {
    content: Buffer.from(working?.before.content ?? before.content, "base64"),
    mode: working?.before.mode ?? 0o644,
  };
}

function editedSinceError(paths: string[], outcome: string): StagegateError {
  return new StagegateError(
    `edited since the fix: ${listSome(paths)}, so ${outcome}`,
    "An undo would overwrite those edits. Revert those edits first, or keep the fix.",
  );
}
