// Decides what each fix does to its working file, and writes the entries of the undo record.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { checkOutToScratch } from "../git/temporary-files.js";
import type { Repository } from "../git/repository.js";
import type { Scratch } from "../git/scratch.js";
import type { WorkingSession } from "../git/session.js";
import { isAbsent, isRegularFile } from "../snapshot/types.js";
import { diskPath } from "../system/files.js";
import { readFixBlobs } from "./blobs.js";
import { mergeFixIntoFile, matchesBlob, type FixContents } from "./merge-into-file.js";
import type { Fix } from "./types.js";
import { sha256, type UndoFile, type UndoWriter } from "./undo-record.js";
import { isPathFree, readWorkingFile, type FileState } from "./working-file.js";

/** A working file to write or delete, provided that it still has this `stamp` (see `readStamp`). */
export interface FileReplacement {
  path: string;
  stamp: string;
  /** The new content, waiting in a scratch file. Absent for a deletion. */
  next?: { source: Buffer; mode: number };
}

export interface WorkingFilesPlan {
  replacements: FileReplacement[];
  /** The fixes that go to the index only, mostly because they would overwrite the user's work. */
  indexOnly: Fix[];
}

/** The paths of scratch files that hold the two versions as git would check them out. */
type SmudgedPaths = Record<keyof FixContents, Buffer>;

/**
 * What to do with a working file:
 * - `nothing`: it needs no change
 * - `leave`: the fix cannot be written to it safely, and the user is told
 * - a `FileState`: write this content and mode
 * - undefined: delete it
 */
type FileAction = "nothing" | "leave" | FileState | undefined;

export async function planWorkingFiles(
  { repository, objects, scratch }: WorkingSession,
  draft: Repository,
  fixes: Fix[],
  record: UndoWriter,
): Promise<WorkingFilesPlan> {
  const pathsWith = (side: keyof FixContents): string[] =>
    fixes.flatMap((fix) => (isAbsent(fix[side]) ? [] : fix.path));
  const [oldFolder, newFolder] = await Promise.all([
    checkOutToScratch(repository, scratch, pathsWith("before")),
    checkOutToScratch(draft, scratch, pathsWith("after")),
  ]);
  const plan: WorkingFilesPlan = { replacements: [], indexOnly: [] };
  for await (const [fix, blobs] of readFixBlobs(objects, fixes)) {
    const { path, before, after } = fix;
    const smudged = { before: diskPath(oldFolder, path), after: diskPath(newFolder, path) };
    const working = readWorkingFile(repository.root, path);
    const action = isAbsent(before)
      ? planAddition(fix, working, blobs, smudged, isPathFree(repository.root, path))
      : isAbsent(after)
        ? planDeletion(fix, working, blobs, smudged)
        : await planEdit(scratch, fix, working, blobs, smudged);
    const isWritten = typeof action !== "string";
    if (action === "leave") plan.indexOnly.push(fix);
    if (isWritten) {
      if (action) writeFileSync(smudged.after, action.content);
      plan.replacements.push({
        path,
        stamp: working?.stamp ?? "absent",
        next: action && { source: smudged.after, mode: action.mode },
      });
    }
    record.add({
      path,
      before: { mode: before.mode, oid: before.oid, content: blobs.before },
      after: { mode: after.mode, oid: after.oid },
      working: isWritten ? toUndoEntry(working, action, blobs.before) : undefined,
    });
  }
  return plan;
}

function planAddition(
  { after }: Fix,
  working: FileState | undefined,
  blobs: FixContents,
  smudged: SmudgedPaths,
  isFree: boolean,
): FileAction {
  if (!isRegularFile(after)) return "leave";
  const smudge = (): Buffer => readFileSync(smudged.after);
  if (isFree) return { content: smudge(), mode: statSync(smudged.after).mode & 0o777 };
  return working && matchesBlob(working.content, blobs.after, smudge) ? "nothing" : "leave";
}

function planDeletion(
  fix: Fix,
  working: FileState | undefined,
  blobs: FixContents,
  smudged: SmudgedPaths,
): FileAction {
  if (!working || fix.keepsFile) return "nothing";
  const isUnedited =
    isRegularFile(fix.before) &&
    matchesBlob(working.content, blobs.before, () => readFileSync(smudged.before));
  return isUnedited ? undefined : "leave";
}

async function planEdit(
  scratch: Scratch,
  fix: Fix,
  working: FileState | undefined,
  blobs: FixContents,
  smudged: SmudgedPaths,
): Promise<FileAction> {
  if (!working) return "nothing";
  if (![fix.before, fix.after].every(isRegularFile)) return "leave";
  const merged = await mergeFixIntoFile(scratch, fix, working, blobs, () => ({
    before: readFileSync(smudged.before),
    after: readFileSync(smudged.after),
  }));
  if (!merged) return "leave";
  return merged.mode === working.mode && merged.content.equals(working.content)
    ? "nothing"
    : merged;
}

function toUndoEntry(
  before: FileState | undefined,
  after: FileState | undefined,
  blob: Buffer,
): UndoFile<Buffer>["working"] {
  return {
    before: before
      ? { mode: before.mode, content: before.content.equals(blob) ? undefined : before.content }
      : { mode: 0, absent: true },
    after: after ? { mode: after.mode, sha256: sha256(after.content) } : { mode: 0, absent: true },
  };
}
