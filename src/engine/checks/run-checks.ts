// Runs the policy's built-in checks on a snapshot, and returns their findings and repairs.
import { checkNamed } from "../../checks/registry.js";
import { maxReadableSize, type CheckContext } from "../../checks/support/check.js";
import type { Finding } from "../../findings/finding.js";
import type { Progress } from "../../findings/progress.js";
import type { Repair, ReadBlobs } from "../../findings/repair.js";
import type { Policy, Rule } from "../../policy/types.js";
import { selectTypes } from "../../snapshot/file-types.js";
import type { Change, Snapshot } from "../../snapshot/types.js";
import { selectPaths } from "../../text/path-patterns.js";
import { formatSize, plural } from "../../text/units.js";
import { createCollector, type FlaggedFile } from "./collector.js";
import { planScanJobs, type CheckInstance } from "./jobs.js";
import { scanAll } from "./scan.js";

export interface CheckRequest {
  snapshot: Snapshot;
  /** For a range: the snapshot that checks with `checksEachCommit` get in place of `snapshot`. */
  history?: Snapshot;
  policy: Policy;
  wantsRepair?: (rule: Rule) => boolean;
  progress?: Progress;
}

export interface CheckResult {
  findings: Finding[];
  flaggedFiles: FlaggedFile[];
  repairs: Repair[];
  /** Whether a file is over a size limit at the level `error`. Such a file is not read. */
  hasOversizedFile: boolean;
  readBlobs: ReadBlobs;
  details: string[];
}

export async function runChecks(request: CheckRequest): Promise<CheckResult> {
  const { snapshot, policy, wantsRepair, progress } = request;
  const instances = await Promise.all(policy.rules.map((rule) => instantiate(rule, request)));
  const collector = createCollector(wantsRepair);
  const { findings, flaggedFiles, repairs, onProblems } = collector;
  const [planned] = await Promise.all([
    planScanJobs(instances),
    ...instances.map(async (instance) => {
      for (const problem of (await instance.check.inspect?.(instance.context)) ?? [])
        collector.onProblem(instance, problem);
    }),
  ]);

  const oversized = new Set(
    [...flaggedFiles.values()].filter(isBlockedForSize).map(({ change }) => changeKey(change)),
  );
  const allowed = planned.filter(({ change }) => !oversized.has(changeKey(change)));
  const jobs = allowed.filter(({ change }) => change.size <= maxReadableSize);
  const unread = allowed.filter(({ change }) => change.size > maxReadableSize);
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
    hasOversizedFile: oversized.size > 0,
    readBlobs,
    details: instances.map(
      ({ check, context }) => `${check.id}: ${plural(context.changes.length, "file")}`,
    ),
  };
}

async function instantiate(rule: Rule, request: CheckRequest): Promise<CheckInstance> {
  const check = checkNamed(rule.check);
  const snapshot = (check.checksEachCommit && request.history) || request.snapshot;
  const select: CheckContext<unknown>["select"] = (items) =>
    selectPaths(selectPaths(items, { exclude: request.policy.exclude }), rule.options);
  const changes = await selectTypes(
    select(snapshot.changes),
    rule.options,
    snapshot,
    maxReadableSize,
  );
  const context = { snapshot, changes, options: rule.options, select };
  return { check, rule, context };
}

/** Whether the file is over a size limit at the level `error`, and so must not be read. */
function isBlockedForSize({ sizeLimits }: FlaggedFile): boolean {
  return [...sizeLimits.keys()].some(({ level }) => level === "error");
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

/**
 * Identifies a version of a file. The key is the same in a range's history and in its net change.
 */
function changeKey({ oid, path }: Change): string {
  return `${oid} ${path}`;
}
