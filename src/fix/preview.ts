// Shows fixes as a patch, without applying them.
import { secretsToHide } from "../checks/secrets/mask.js";
import { formatPatch } from "../git/hunks.js";
import { writeTree } from "../git/index-update.js";
import type { Repository } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { readFixBlobs } from "./blobs.js";
import type { Fix } from "./types.js";

/** Returns the fixes as a patch against the index, with secrets masked by asterisks. */
export async function previewFixes(
  { repository, objects, scratch }: Session,
  draft: Repository,
  fixes: Fix[],
): Promise<string> {
  if (fixes.length === 0) return "";
  const [before, after] = await Promise.all([
    writeTree(repository, scratch),
    writeTree(draft, scratch),
  ]);
  let patch = await formatPatch(scratch, before, after);
  // Secrets are searched for in the whole files, because a hunk may show the middle of a private
  // key without the header that identifies it.
  for await (const [fix, blobs] of readFixBlobs(objects, fixes)) {
    for (const text of [blobs.before.toString("latin1"), blobs.after.toString("latin1")]) {
      for (const { kind, start, end } of secretsToHide(text, fix.path)) {
        const pieces = kind === "key" ? /[\w+/=.-]{8,}/g : /[!-~]{3,}/g;
        for (const piece of text.slice(start, end).match(pieces) ?? []) {
          patch = patch.replaceAll(piece, "*".repeat(piece.length));
        }
      }
    }
  }
  return patch;
}
