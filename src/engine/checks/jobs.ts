import type { Check, Context, Scan } from "../../checks/support/check.js";
import type { Rule } from "../../policy/types.js";
import { hasNewContent, isRegularFile, type Change, type Snapshot } from "../../snapshot/types.js";
import type { FileSettings } from "./content-file.js";

/** One instance of a check, with the changes that it is to judge. */
export interface Instance {
  check: Check;
  rule: Rule;
  context: Context<Rule["options"]>;
}

/** One instance of a check, ready to scan. */
export interface Scanner {
  check: Check;
  rule: Rule;
  scan: Scan;
}

/** One file, and all that is to scan it. */
export interface Job {
  change: Change;
  snapshot: Snapshot;
  /** Its attributes may be left empty until it has a fault. */
  settings: FileSettings;
  scanners: Scanner[];
}

const notLookedUp = {};

export async function planJobs(instances: Instance[]): Promise<Job[]> {
  const jobs = new Map<Change, Job>();
  let needsAttributes = false;
  for (const { check, rule, context } of instances) {
    if (!check.scanner) continue;
    const { snapshot } = context;
    const changes = context.changes.filter(
      (change) =>
        isRegularFile(change) &&
        (hasNewContent(change) || !isScoped(rule, change)) &&
        (check.reads?.(change, rule.options) ?? true),
    );
    if (changes.length === 0) continue;
    const [scan, editorConfigOf, isStricter] = await Promise.all([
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
          settings: { attributes: notLookedUp, editorConfig: editorConfigOf(change) },
          scanners: [scanner],
        });
    }
  }
  if (needsAttributes) await lookUpAttributes([...jobs.values()]);
  return [...jobs.values()];
}

/** Under `lines: all` old faults count, even if another check had the bases read. */
function withoutBases(scan: Scan): Scan {
  return (file) =>
    scan(file.history ? { ...file, history: { ...file.history, baseTexts: [] } } : file);
}

export async function lookUpAttributes(jobs: Job[]): Promise<void> {
  for (const { change, snapshot, settings } of jobs)
    settings.attributes = (await snapshot.attributes())(change);
}

export function isScoped(rule: Rule, change: Change): boolean {
  return rule.options.lines === "changed" && change.bases.length > 0;
}
