// Loads the parent commits' versions of files, for the checks that compare a file with them.
import type { Versions } from "../../checks/support/check.js";
import { hasNewContent, isRegularFile, type Entry, type Snapshot } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { present, StagegateError } from "../../system/errors.js";
import { type ScanJob, type Scanner } from "./jobs.js";

const maxBaseBytes = 32 * 1024 * 1024;

/**
 * Sets `settings.history` on the jobs, which are those of files with a problem. Git's config is
 * read, at the cost of a process, only if EditorConfig asks for CRLF in one of the files.
 */
export async function loadHistory(blobs: Snapshot["blobs"], flaggedJobs: ScanJob[]): Promise<void> {
  const jobs = flaggedJobs.filter(({ scanners }) =>
    scanners.some(({ check }) => check.needsHistory),
  );
  const texts = await readWithinBudget(blobs, jobs.flatMap(basesToCompare));
  for (const job of jobs) {
    const { snapshot, settings } = job;
    settings.history = {
      baseTexts: basesToCompare(job).flatMap(({ oid }) => texts.get(oid) ?? []),
      mayBeConverted:
        settings.editorConfig.end_of_line === "crlf" && (await snapshot.mayConvertEndings()),
    };
  }
}

/** Whether text that came from another file may excuse this scanner's problems. */
export function followsMoves({ snapshot }: ScanJob, { check, rule }: Scanner): boolean {
  return check.followsMoves === true && rule.options.lines !== "all" && snapshot.kind !== "whole";
}

/** Adds `editedFiles` to the history of the jobs, which `loadHistory` must have set. */
export async function loadEditedFiles(jobs: ScanJob[]): Promise<void> {
  for (const [snapshot, group] of groupBy(jobs, (job) => job.snapshot)) {
    const editedFiles = await readEditedFiles(snapshot);
    for (const { settings } of group) present(settings.history).editedFiles = editedFiles;
  }
}

async function readEditedFiles({ changes, removed, blobs }: Snapshot): Promise<Versions[]> {
  const renamed = new Set(changes.flatMap(({ bases }) => bases.map(({ path }) => path)));
  const pairs = [
    ...changes
      .filter(hasNewContent)
      .flatMap((change) => change.bases.map((base) => [base, change])),
    ...removed.filter(({ path }) => !renamed.has(path)).map((base) => [base]),
  ].filter((pair) => pair.every(isRegularFile));
  let texts: Map<string, string>;
  try {
    texts = await readWithinBudget(blobs, pairs.flat());
  } catch (error) {
    // A clone may lack the old version of an unrelated file. Moved text then counts as new.
    if (error instanceof StagegateError) return [];
    throw error;
  }
  return pairs.flatMap((pair) => {
    if (!pair.every(({ oid }) => texts.has(oid))) return [];
    const [before = "", after = ""] = pair.map(({ oid }) => texts.get(oid));
    return [{ before, after }];
  });
}

function basesToCompare({ change, scanners }: ScanJob): Entry[] {
  const isWanted = scanners.some(
    ({ check, rule }) => check.needsHistory && rule.options.lines !== "all",
  );
  return isWanted ? change.bases.filter(isRegularFile) : [];
}

/** Returns the texts by blob id. A blob that does not fit into the remaining budget is skipped. */
async function readWithinBudget(
  blobs: Snapshot["blobs"],
  bases: Entry[],
): Promise<Map<string, string>> {
  const sizes = await blobs.sizes(bases);
  let remainingBytes = maxBaseBytes;
  const fitting = bases.filter((_, index) => {
    const size = present(sizes[index]);
    if (size > remainingBytes) return false;
    remainingBytes -= size;
    return true;
  });
  const texts = new Map<string, string>();
  await blobs.stream(fitting, (oid, bytes) => texts.set(oid, bytes.toString("latin1")));
  return texts;
}
