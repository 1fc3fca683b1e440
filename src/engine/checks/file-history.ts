// Loads the parent commits' versions of a file, for the checks that compare it with them.
import { isRegularFile, type Entry, type Snapshot } from "../../snapshot/types.js";
import { present } from "../../system/errors.js";
import { type ScanJob } from "./jobs.js";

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
