// Merges a fix into a working file, keeping the file's unstaged edits and its line endings.
import { mergeCleanly } from "../git/temporary-files.js";
import type { Scratch } from "../git/scratch.js";
import { modes } from "../snapshot/types.js";
import type { Fix } from "./types.js";
import type { FileState } from "./working-file.js";

/** A file's content before and after its fix, both in the same form: as stored, smudged or CRLF. */
export interface FixContents {
  before: Buffer;
  after: Buffer;
}

/** Whether the working file equals the blob: as stored, as git checks it out, or with CRLF. */
export function matchesBlob(working: Buffer, blob: Buffer, smudge: () => Buffer): boolean {
  return working.equals(blob) || working.equals(smudge()) || working.equals(withCrlf(blob));
}

/**
 * Returns the working file with the fix merged in, or undefined if unstaged edits conflict with the
 * fix. `smudge` returns the blobs as git would check them out.
 */
export async function mergeFixIntoFile(
  scratch: Scratch,
  fix: Fix,
  working: FileState,
  blobs: FixContents,
  smudge: () => FixContents,
): Promise<FileState | undefined> {
  const content = await mergeContent(scratch, working.content, blobs, smudge);
  if (!content) return undefined;
  if (fix.before.mode === fix.after.mode) return { content, mode: working.mode };
  const executableByReaders = working.mode | ((working.mode & 0o444) >> 2);
  return {
    content,
    mode: fix.after.mode === modes.executable ? executableByReaders : working.mode & ~0o111,
  };
}

async function mergeContent(
  scratch: Scratch,
  working: Buffer,
  blobs: FixContents,
  smudge: () => FixContents,
): Promise<Buffer | undefined> {
  if (blobs.before.equals(blobs.after)) return working;
  // A large file that equals its blob is taken to have no conversion, which saves two copies of it.
  if (working.length > 1024 * 1024 && working.equals(blobs.before)) return blobs.after;
  const smudged = smudge();
  // A file that an editor wrote, and that git never checked out, may be in any of these forms.
  const forms = [smudged, blobs];
  if (working.includes("\r\n") && !blobs.before.includes("\r\n"))
    forms.push({ before: withCrlf(blobs.before), after: withCrlf(blobs.after) });
  const exact = forms.find(({ before }) => before.equals(working));
  if (exact) return exact.after;
  if (forms.some(({ after }) => after.equals(working))) return working;
  // Git normalised the mixed line endings when it staged the file, so it sees no unstaged edit
  // here.
  if (hasMixedEndings(working) && withLf(working).equals(blobs.before)) return smudged.after;
  const { before, after } =
    forms.find((form) => form.before.includes("\r\n") === working.includes("\r\n")) ?? smudged;
  const merged = await mergeCleanly(scratch, working, before, after);
  // If the unstaged edit changed the line endings, the fixed lines still have the old ones. A merge
  // that mixes the two is rejected.
  return merged && hasMixedEndings(merged) && !hasMixedEndings(working) ? undefined : merged;
}

function hasMixedEndings(bytes: Buffer): boolean {
  return bytes.includes("\r\n") && /(?<!\r)\n/.test(bytes.toString("latin1"));
}

function withLf(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
}

function withCrlf(bytes: Buffer): Buffer {
  return Buffer.from(bytes.toString("latin1").replace(/\r?\n/g, "\r\n"), "latin1");
}
