// Streams the changed files' blobs through the content checks.
import {
  largestReadable,
  type ContentProblem,
  type ContentFile,
} from "../../checks/support/check.js";
import type { Revisit } from "../../findings/repair.js";
import type { LineSet, Snapshot } from "../../snapshot/types.js";
import { groupBy, unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { narrowTo, openFile } from "./content-file.js";
import { loadHistory } from "./file-history.js";
import { isScoped, lookUpAttributes, type Job, type Scanner } from "./jobs.js";

/** Receives the problems that one scanner found in one file. */
export type OnProblems = (
  job: Job,
  scanner: Scanner,
  file: ContentFile,
  problems: Iterable<ContentProblem>,
) => void;

const retentionBudget = largestReadable;

/**
 * Runs the jobs, and reads each distinct blob once. Diffs, attributes and base versions cost far
 * more than a scan. So every file is first scanned without them, and only a file with a problem is
 * scanned again, from memory if it fits. Returns a function that reads the blobs again.
 */
export async function scanAll(
  snapshot: Pick<Snapshot, "blobs" | "addedLines">,
  jobs: Job[],
  onProblems: OnProblems,
  onProgress: (done: number) => void,
): Promise<Revisit> {
  const retained = new Map<string, Buffer>();
  let retainedBytes = 0;

  const revisit: Revisit = async (items, onContent) => {
    const byBlob = groupBy(items, ({ change }) => change.oid);
    const deliver = (oid: string, bytes: Buffer): void => {
      for (const item of present(byBlob.get(oid))) onContent(item, bytes);
    };
    for (const oid of byBlob.keys())
      if (retained.has(oid)) deliver(oid, present(retained.get(oid)));
    const absent = items.map(({ change }) => change).filter(({ oid }) => !retained.has(oid));
    await snapshot.blobs.stream(absent, deliver);
  };

  const suspects: Job[] = [];
  const flagged = new Map<string, Buffer>();
  let done = 0;
  await revisit(jobs, (job, bytes) => {
    const file = openFile(job.change, bytes, job.settings);
    const withProblems = job.scanners.filter(
      ({ scan }) => !scan(file)[Symbol.iterator]().next().done,
    );
    onProgress(++done);
    if (withProblems.length === 0) return;
    suspects.push({ ...job, scanners: withProblems });
    if (!flagged.has(job.change.oid) && retainedBytes + bytes.length <= retentionBudget) {
      flagged.set(job.change.oid, bytes);
      retainedBytes += bytes.length;
    }
  });
  for (const [oid, bytes] of flagged) retained.set(oid, bytes);

  const scoped = suspects.filter(({ change, scanners }) =>
    scanners.some(({ rule }) => isScoped(rule, change)),
  );
  const changes = unique(scoped.map(({ change }) => change));
  const [added] = await Promise.all([snapshot.addedLines(changes), lookUpAttributes(suspects)]);
  await loadHistory(snapshot.blobs, suspects);
  const linesOf = new Map(changes.map((change, index) => [change, present(added[index])]));
  await revisit(suspects, (job, bytes) => {
    const whole = openFile(job.change, bytes, job.settings);
    for (const scanner of job.scanners) {
      const lines = isScoped(scanner.rule, job.change) && present(linesOf.get(job.change));
      onProblems(
        job,
        scanner,
        whole,
        lines ? problemsWithin(scanner, whole, lines) : scanner.scan(whole),
      );
    }
  });
  return revisit;
}

function* problemsWithin(
  { scan }: Scanner,
  whole: ContentFile,
  lines: LineSet,
): Generator<ContentProblem> {
  // The filter and the check each get their own line locators, because the check may read ahead of
  // the problems that it yields.
  const filter = narrowTo(whole, lines);
  for (const problem of scan(narrowTo(whole, lines))) {
    if (problem.offset === undefined || filter.inScope(problem.offset, problem.lastOffset))
      yield problem;
  }
}
