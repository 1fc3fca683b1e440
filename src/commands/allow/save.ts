// Writes new `allow` entries to the staged policy and to its working copy, and stages nothing else.
import { isPathFree, readWorkingFile, replaceWorkingFile } from "../../fix/working-file.js";
import { createBlobWriter } from "../../git/blob-writer.js";
import { readIndexTree } from "../../git/index-read.js";
import { refreshIndex, updateIndex } from "../../git/index-update.js";
import { gitDetached } from "../../git/run.js";
import type { WorkingSession } from "../../git/session.js";
import { isOwnPolicy } from "../../policy/snippets.js";
import type { AllowEntry, LoadedPolicy } from "../../policy/types.js";
import { isRegularFile } from "../../snapshot/types.js";
import { present, StagegateError } from "../../system/errors.js";
import { addAllowEntries } from "./edit-policy.js";

// Without `extends`, a new policy would turn every check off.
const newPolicy = Buffer.from("extends: recommended\n");

/** Returns undefined, with nothing changed, if the policy is not stagegate's to edit. */
export async function saveEntries(
  session: WorkingSession,
  loaded: LoadedPolicy,
  entries: AllowEntry[],
): Promise<{ file: string; isStaged: boolean } | undefined> {
  const { repository, objects, scratch } = session;
  const { file = ".stagegate.yaml", stagedTexts, ignored = [] } = loaded;
  if (!isOwnPolicy(loaded.file)) return undefined;
  const staged = file in stagedTexts ? (await readIndexTree(repository)).get(file) : undefined;
  const working = readWorkingFile(repository.root, file);
  if ((staged && !isRegularFile(staged)) || !(working ?? isPathFree(repository.root, file)))
    return undefined;

  // The two versions are edited apart, so that unstaged edits stay unstaged.
  const edit = (bytes: Buffer): Buffer | undefined => addAllowEntries(file, bytes, entries);
  const oldOnDisk = working?.content ?? (staged ? undefined : newPolicy);
  const onDisk = oldOnDisk && edit(oldOnDisk);
  const inIndex = staged && edit(present((await objects.read([staged]))[0]));
  if ((oldOnDisk && !onDisk) || (staged && !inIndex)) return undefined;

  // The index comes first: if it is locked, nothing has changed.
  if (staged && inIndex) {
    const writer = createBlobWriter(session);
    writer.add(inIndex);
    await updateIndex(repository, scratch, [
      { ...staged, oid: present((await writer.finish())[0]) },
    ]);
  }
  const next = onDisk && { content: onDisk, mode: working?.mode ?? 0o644 };
  if (next && !replaceWorkingFile(repository, file, working?.stamp ?? "absent", next))
    throw new StagegateError(
      `${file} was saved at the same moment, so its working copy lacks the exception`,
      "To see what differs from the staged policy: git diff",
    );
  const isStaged = !ignored.includes(file);
  if (staged) await refreshIndex(repository);
  else if (isStaged) await gitDetached(repository, ["add", "-f", "--", file]);
  return { file, isStaged };
}
