// Applies the byte edits that the built-in checks propose, and stores the results as git blobs.
import type { Edit, Repair, ReadBlobs, Rewrite } from "../findings/repair.js";
import { createBlobWriter } from "../git/blob-writer.js";
import type { Session } from "../git/session.js";
import { present } from "../system/errors.js";

/** Writes one blob for each repair, and returns the new index entries. */
export async function storeRepairs(
  session: Session,
  repairs: Repair[],
  readBlobs: ReadBlobs,
): Promise<Rewrite[]> {
  const writer = createBlobWriter(session);
  const stored: Repair[] = [];
  await readBlobs(repairs, (repair, bytes) => {
    writer.add(applyEdits(bytes, repair.edits));
    stored.push(repair);
  });
  const oids = await writer.finish();
  return stored.map(({ change, newMode, checks }, index) => ({
    path: change.path,
    mode: newMode ?? change.mode,
    oid: present(oids[index]),
    by: [...checks],
  }));
}

/** Skips an edit that overlaps an earlier one. If it is still needed, the next pass makes it. */
export function applyEdits(bytes: Buffer, edits: Edit[]): Buffer {
  const maxLength = edits.reduce((total, { text }) => total + text.length, bytes.length);
  const result = Buffer.allocUnsafe(maxLength);
  let [length, reached] = [0, 0];
  let previous: Edit | undefined;
  for (const edit of edits.sort(
    (left, right) => left.start - right.start || right.end - left.end,
  )) {
    if (edit.start < reached || edit.start === previous?.start) continue;
    length += bytes.copy(result, length, reached, edit.start);
    length += result.write(edit.text, length, "latin1");
    reached = edit.end;
    previous = edit;
  }
  return result.subarray(0, length + bytes.copy(result, length, reached));
}
