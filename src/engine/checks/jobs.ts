// Plans the content scan: one job for each changed file, with the checks that are to scan it.
import type { Check, CheckContext, Scan } from "../../checks/support/check.js";
import type { Rule } from "../../policy/types.js";
import { hasNewContent, isRegularFile, type Change, type Snapshot } from "../../snapshot/types.js";
import type { FileSettings } from "./content-file.js";

/** A check as one rule of the policy configures it, with the changes that it applies to. */
export interface CheckInstance {
  check: Check;
  rule: Rule;
  context: CheckContext<Rule["options"]>;
}

/** A configured check, with its function for scanning a file's content. */
export interface Scanner {
  check: Check;
  rule: Rule;
  scan: Scan;
}

/** One changed file, and all the scanners to run on it. */
export interface ScanJob {
  change: Change;
  snapshot: Snapshot;
  /** `settings.attributes` may stay empty until the file turns out to have a problem. */
  settings: FileSettings;
  scanners: Scanner[];
}

const notLookedUp = {};

export async function planScanJobs(instances: CheckInstance[]): Promise<ScanJob[]> {
  const jobs = new Map<Change, ScanJob>();
  let needsAttributes = false;
  for (const { check, rule, context } of instances) {
    if (!check.scanner) continue;
    const { snapshot } = context;
    const changes = context.changes.filter(
      (change) =>
        isRegularFile(change) &&
        (hasNewContent(change) || !checksChangedLinesOnly(rule, change)) &&
        (check.reads?.(change, rule.options) ?? true),
    );
    if (changes.length === 0) continue;
    const [scan, editorConfigFor, isStricter] = await Promise.all([
      check.scanner({ ...context, changes }),
      snapshot.editorConfig(),
      check.stricterWith !== undefined && snapshot.mentionsAttribute(check.stricterWith),
    ]);
    needsAttributes ||= isStricter;
    const scanner: Scanner = {
      check,
      rule,
      scan: rule.options.lines === "all" ? withoutBases(scan) : scan,
    };
    for (const change of changes) {
      const job = jobs.get(change);
      if (job) job.scanners.push(scanner);
      else
        jobs.set(change, {
          change,
          snapshot,
          settings: { attributes: notLookedUp, editorConfig: editorConfigFor(change) },
          scanners: [scanner],
        });
    }
  }
  if (needsAttributes) await lookUpAttributes([...jobs.values()]);
  return [...jobs.values()];
}

/**
 * Hides a file's base versions from the scan. Under `lines: all`, old problems count too, even if
 * the bases were loaded for another check.
 */
function withoutBases(scan: Scan): Scan {
  const hidden = { baseTexts: [], editedFiles: undefined };
  return (file) => scan(file.history ? { ...file, history: { ...file.history, ...hidden } } : file);
}

/** Fills in each job's git attributes. */
export async function lookUpAttributes(jobs: ScanJob[]): Promise<void> {
  for (const { change, snapshot, settings } of jobs)
    settings.attributes = (await snapshot.attributes())(change);
}

/** Whether the rule looks only at the changed lines of this file. A new file is checked whole. */
export function checksChangedLinesOnly(rule: Rule, change: Change): boolean {
  return rule.options.lines === "changed" && change.bases.length > 0;
}
