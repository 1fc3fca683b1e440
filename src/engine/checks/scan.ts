// Streams the changed files' blobs through the content checks.
import {
  maxReadableSize,
  type ContentProblem,
  type ContentFile,
} from "../../checks/support/check.js";
import type { ReadBlobs } from "../../findings/repair.js";
import type { LineSet, Snapshot } from "../../snapshot/types.js";
import { groupBy, unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { limitToLines, toContentFile } from "./content-file.js";
import { followsMoves, loadEditedFiles, loadHistory } from "./file-history.js";
import { checksChangedLinesOnly, lookUpAttributes, type ScanJob, type Scanner } from "./jobs.js";

/** Receives the problems that one scanner found in one file. */
export type OnProblems = (
  job: ScanJob,
  scanner: Scanner,
  file: ContentFile,
  problems: Iterable<ContentProblem>,
) => void;

const maxRetainedBytes = maxReadableSize;

/**
 * Runs the jobs, and reads each distinct blob once. Diffs, attributes and base versions cost far
 * more than a scan. So every file is first scanned without them, and only a file with a problem is
 * scanned again, from memory if it fits. Returns a function that reads the blobs again.
 */
export async function scanAll(
  snapshot: Pick<Snapshot, "blobs" | "addedLines">,
  jobs: ScanJob[],
  onProblems: OnProblems,
  onProgress: (done: number) => void,
): Promise<ReadBlobs> {
  const retained = new Map<string, Buffer>();
  let retainedBytes = 0;

  const readBlobs: ReadBlobs = async (items, onContent) => {
    const byBlob = groupBy(items, ({ change }) => change.oid);
    const deliver = (oid: string, bytes: Buffer): void => {
      for (const item of present(byBlob.get(oid))) onContent(item, bytes);
    };
    for (const oid of byBlob.keys())
      if (retained.has(oid)) deliver(oid, present(retained.get(oid)));
    const absent = items.map(({ change }) => change).filter(({ oid }) => !retained.has(oid));
    await snapshot.blobs.stream(absent, deliver);
  };

  const flaggedJobs: ScanJob[] = [];
  const blobsToRetain = new Map<string, Buffer>();
  let done = 0;
  await readBlobs(jobs, (job, bytes) => {
    const file = toContentFile(job.change, bytes, job.settings);
    const withProblems = job.scanners.filter(({ scan }) => hasAny(scan(file)));
    onProgress(++done);
    if (withProblems.length === 0) return;
    flaggedJobs.push({ ...job, scanners: withProblems });
    if (!blobsToRetain.has(job.change.oid) && retainedBytes + bytes.length <= maxRetainedBytes) {
      blobsToRetain.set(job.change.oid, bytes);
      retainedBytes += bytes.length;
    }
  });
  for (const [oid, bytes] of blobsToRetain) retained.set(oid, bytes);

  const scoped = flaggedJobs.filter(({ change, scanners }) =>
    scanners.some(({ rule }) => checksChangedLinesOnly(rule, change)),
  );
  const changes = unique(scoped.map(({ change }) => change));
  const [added] = await Promise.all([snapshot.addedLines(changes), lookUpAttributes(flaggedJobs)]);
  await loadHistory(snapshot.blobs, flaggedJobs);
  const addedLinesByChange = new Map(
    changes.map((change, index) => [change, present(added[index])]),
  );
  const findProblems = (
    { change }: ScanJob,
    scanner: Scanner,
    whole: ContentFile,
  ): Iterable<ContentProblem> =>
    checksChangedLinesOnly(scanner.rule, change)
      ? problemsWithin(scanner, whole, present(addedLinesByChange.get(change)))
      : scanner.scan(whole);
  const report = (job: ScanJob, scanners: Scanner[], whole: ContentFile): void => {
    const limit = createFileLimit();
    for (const scanner of scanners)
      onProblems(job, scanner, whole, limit(findProblems(job, scanner, whole)));
  };

  // Looking for moved text means reading every edited file, so it waits until a problem remains.
  const maybeMoved: ScanJob[] = [];
  await readBlobs(flaggedJobs, (job, bytes) => {
    const whole = toContentFile(job.change, bytes, job.settings);
    const scanners = job.scanners.filter(
      (scanner) => !followsMoves(job, scanner) || hasAny(findProblems(job, scanner, whole)),
    );
    if (scanners.some((scanner) => followsMoves(job, scanner)))
      maybeMoved.push({ ...job, scanners });
    else report(job, scanners, whole);
  });
  await loadEditedFiles(maybeMoved);
  await readBlobs(maybeMoved, (job, bytes) =>
    report(job, job.scanners, toContentFile(job.change, bytes, job.settings)),
  );
  return readBlobs;
}

/** Returns a filter for one file, which lets only the first problem with `standsForFile` through. */
function createFileLimit(): (problems: Iterable<ContentProblem>) => Iterable<ContentProblem> {
  let isReported = false;
  return function* (problems) {
    for (const problem of problems) {
      if (!problem.standsForFile || !isReported) yield problem;
      isReported ||= problem.standsForFile === true;
    }
  };
}

function hasAny(problems: Iterable<ContentProblem>): boolean {
  return !problems[Symbol.iterator]().next().done;
}

function* problemsWithin(
  { scan }: Scanner,
  whole: ContentFile,
  lines: LineSet,
): Generator<ContentProblem> {
  // The filter and the check each get their own line locators, because the check may read ahead of
  // the problems that it yields.
  const filter = limitToLines(whole, lines);
  for (const problem of scan(limitToLines(whole, lines))) {
    if (problem.offset === undefined || filter.inScope(problem.offset, problem.lastOffset))
      yield problem;
  }
}
