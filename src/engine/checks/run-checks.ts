// Runs the policy's built-in checks on a snapshot, and returns their findings and repairs.
import { maxReadableSize } from "../../checks/support/check.js";
import type { Finding } from "../../findings/finding.js";
import type { AppliedAllowEntry } from "../../findings/outcome.js";
import type { Progress } from "../../findings/progress.js";
import type { Repair, ReadBlobs } from "../../findings/repair.js";
import { selectAllowed } from "../../policy/allow.js";
import type { Rule } from "../../policy/types.js";
import type { Change } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { formatSize, plural } from "../../text/units.js";
import { createCollector, type FlaggedFile } from "./collector.js";
import { inspectAll, type Sources } from "./inspect.js";
import { changeKey, withoutOversized } from "./oversized.js";
import { scanAll } from "./scan.js";

export interface CheckRequest extends Sources {
  wantsRepair?: (rule: Rule) => boolean;
  progress?: Progress;
}

export interface CheckResult {
  findings: Finding[];
  flaggedFiles: FlaggedFile[];
  repairs: Repair[];
  /** The paths that must leave the commit, such as those in `node_modules/`. */
  refusedPaths: Set<string>;
  /** The files that must leave it for their size. No other check has read them. */
  oversized: Change[];
  allowed: AppliedAllowEntry[];
  readBlobs: ReadBlobs;
  details: string[];
}

export async function runChecks(request: CheckRequest): Promise<CheckResult> {
  const { snapshot, wantsRepair = () => false, progress } = request;
  const inspection = await withoutOversized(await inspectAll(request), snapshot, wantsRepair);
  const collector = createCollector(wantsRepair);
  const { findings, flaggedFiles, repairs, onProblems } = collector;
  for (const { instance, problem } of inspection.found) collector.onProblem(instance, problem);

  const jobs = inspection.jobs.filter(({ change }) => change.size <= maxReadableSize);
  const unread = inspection.jobs.filter(({ change }) => change.size > maxReadableSize);
  for (const { change } of new Map(unread.map((job) => [changeKey(job.change), job])).values()) {
    findings.push(unreadFinding(change));
  }
  const readBlobs = await scanAll(snapshot, jobs, onProblems, (done) =>
    progress?.update(() => `reading files: ${done} of ${jobs.length}`),
  );
  for (const job of jobs) {
    const file = flaggedFiles.get(job.change);
    if (file) file.job = job;
  }
  return {
    findings,
    flaggedFiles: [...flaggedFiles.values()],
    repairs: [...repairs.values()],
    refusedPaths: inspection.refusedPaths,
    oversized: inspection.oversized,
    allowed: listAllowed(request),
    readBlobs,
    details: inspection.instances.map(
      ({ check, context }) => `${check.id}: ${plural(context.changes.length, "file")}`,
    ),
  };
}

function listAllowed({ policy, snapshot, history }: Sources): AppliedAllowEntry[] {
  return (policy.allow ?? []).map((entry) => {
    const changes = selectAllowed(snapshot.changes.concat(history?.changes ?? []), entry);
    return { ...entry, paths: unique(changes.map(({ path }) => path)) };
  });
}

function unreadFinding({ path, commit, size }: Change): Finding {
  return {
    check: "content-limit",
    level: "warn",
    path,
    commit,
    message: `not read by the content checks: ${formatSize(size)} is over their limit of 64 MB`,
    hint: "Store it with Git LFS, or list it under exclude in the policy.",
    fixable: false,
    suggestions: [],
  };
}
