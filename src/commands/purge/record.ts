// Stores what the last purge changed, in `stagegate/purge.json` in the git folder, for `--undo`. The
// old commits themselves stay in git's reflog.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Repository } from "../../git/repository.js";
import type { TreeEntry } from "../../git/tree.js";
import { StagegateError } from "../../system/errors.js";
import { readIfPresent, writeAtomically } from "../../system/files.js";
import { checksum } from "../../system/hash.js";

export interface EntryChange {
  before: TreeEntry;
  after: TreeEntry;
}

/** Later releases must still read this format. */
export interface PurgeRecord {
  version: 1;
  /** The branch's full name, or `HEAD`. */
  ref: string;
  /** The old and the new last commit. */
  from: string;
  to: string;
  /** Whether the branch was checked out. Only then do the index and `.gitignore` change. */
  wasCurrent: boolean;
  entries: EntryChange[];
  /** The lines that are added to the `.gitignore` on disk. */
  rules: string[];
  /** Whether that file did not exist. */
  isNewIgnoreFile?: boolean;
}

export function saveRecord(repository: Repository, record: PurgeRecord): void {
  const stored = { checksum: checksum(JSON.stringify(record)), record };
  writeAtomically(recordFile(repository), `${JSON.stringify(stored)}\n`);
}

/** Returns undefined if there is no record. Throws if it is damaged, or of a later release. */
export function loadRecord(repository: Repository): PurgeRecord | undefined {
  const bytes = readIfPresent(recordFile(repository));
  if (!bytes) return undefined;
  try {
    const stored = JSON.parse(bytes.toString()) as {
      checksum: unknown;
      record: { version: unknown };
    };
    if (stored.checksum === checksum(JSON.stringify(stored.record)) && stored.record.version === 1)
      return stored.record as PurgeRecord;
  } catch {
    // The error below also covers text that is not JSON.
  }
  throw new StagegateError(
    `${recordFile(repository)} is damaged or from a newer stagegate, so nothing was changed`,
    "The commits from before the purge are listed by: git reflog",
  );
}

export function removeRecord(repository: Repository): void {
  rmSync(recordFile(repository), { force: true });
}

function recordFile({ gitFolder }: Repository): string {
  return join(gitFolder, "stagegate", "purge.json");
}
