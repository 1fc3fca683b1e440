// Decides what each fix does to its working file, and writes the entries of the undo record.
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { smudgeInto } from "../git/file-content.js";
import type { Repository } from "../git/repository.js";
import type { Scratch } from "../git/scratch.js";
import type { WorkingSession } from "../git/session.js";
import { isAbsent, isRegularFile } from "../snapshot/types.js";
import { diskPath } from "../system/files.js";
import { withBlobs } from "./blobs.js";
import { carryFix, holds, type Versions } from "./merge-into-file.js";
import type { Fix } from "./types.js";
import { sha256, type UndoFile, type UndoWriter } from "./undo-record.js";
import { isVacant, readWorkingFile, type FileState } from "./working-file.js";

/** A working file to write or delete, provided that it still has this `stamp` (see `readStamp`). */
export interface Replacement {
  path: string;
  stamp: string;
  /** The new content, waiting in a scratch file. Absent for a deletion. */
  next?: { source: Buffer; mode: number };
}

export interface Plan {
  replacements: Replacement[];
  /** The fixes that go to the index only, mostly because they would overwrite the user's work. */
  left: Fix[];
}

/** The paths of scratch files that hold the two versions as git would check them out. */
type Smudged = Record<keyof Versions, Buffer>;

/**
 * What to do with a working file:
 * - `nothing`: it needs no change
 * - `leave`: the fix cannot be written to it safely, and the user is told
 * - a `FileState`: write this content and mode
 * - undefined: delete it
 */
type Step = "nothing" | "leave" | FileState | undefined;

export async function planWorkingFiles(
  { repository, objects, scratch }: WorkingSession,
  draft: Repository,
  fixes: Fix[],
  record: UndoWriter,
): Promise<Plan> {
  const pathsWith = (side: keyof Versions): string[] =>
    fixes.flatMap((fix) => (isAbsent(fix[side]) ? [] : fix.path));
  const [oldFolder, newFolder] = await Promise.all([
    smudgeInto(repository, scratch, pathsWith("before")),
    smudgeInto(draft, scratch, pathsWith("after")),
  ]);
  const plan: Plan = { replacements: [], left: [] };
  for await (const [fix, blobs] of withBlobs(objects, fixes)) {
    const { path, before, after } = fix;
    const smudged = { before: diskPath(oldFolder, path), after: diskPath(newFolder, path) };
    const working = readWorkingFile(repository.root, path);
    const step = isAbsent(before)
      ? stepToAdd(fix, working, blobs, smudged, isVacant(repository.root, path))
      : isAbsent(after)
        ? stepToDelete(fix, working, blobs, smudged)
        : await stepToEdit(scratch, fix, working, blobs, smudged);
    const isWritten = typeof step !== "string";
    if (step === "leave") plan.left.push(fix);
    if (isWritten) {
      if (step) writeFileSync(smudged.after, step.content);
      plan.replacements.push({
        path,
        stamp: working?.stamp ?? "absent",
        next: step && { source: smudged.after, mode: step.mode },
      });
    }
    record.add({
      path,
      before: { mode: before.mode, oid: before.oid, content: blobs.before },
      after: { mode: after.mode, oid: after.oid },
      working: isWritten ? describeStep(working, step, blobs.before) : undefined,
    });
  }
  return plan;
}

function stepToAdd(
  { after }: Fix,
  working: FileState | undefined,
  blobs: Versions,
  smudged: Smudged,
  isFree: boolean,
): Step {
  if (!isRegularFile(after)) return "leave";
  const smudge = (): Buffer => readFileSync(smudged.after);
  if (isFree) return { content: smudge(), mode: statSync(smudged.after).mode & 0o777 };
  return working && holds(working.content, blobs.after, smudge) ? "nothing" : "leave";
}

function stepToDelete(
  fix: Fix,
  working: FileState | undefined,
  blobs: Versions,
  smudged: Smudged,
): Step {
  if (!working || fix.keepsFile) return "nothing";
  const isUnedited =
    isRegularFile(fix.before) &&
    holds(working.content, blobs.before, () => readFileSync(smudged.before));
  return isUnedited ? undefined : "leave";
}

async function stepToEdit(
  scratch: Scratch,
  fix: Fix,
  working: FileState | undefined,
  blobs: Versions,
  smudged: Smudged,
): Promise<Step> {
  if (!working) return "nothing";
  if (![fix.before, fix.after].every(isRegularFile)) return "leave";
  const carried = await carryFix(scratch, fix, working, blobs, () => ({
    before: readFileSync(smudged.before),
    after: readFileSync(smudged.after),
  }));
  if (!carried) return "leave";
  return carried.mode === working.mode && carried.content.equals(working.content)
    ? "nothing"
    : carried;
}

function describeStep(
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
