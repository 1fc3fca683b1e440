// Decides what becomes of the files that are over a size limit. One that a fix brings under the limit
// is checked like any other. The rest must leave the commit, and are kept from the other checks.
import { maxReadableSize } from "../../checks/support/check.js";
import type { Edit } from "../../findings/repair.js";
import { applyEdits } from "../../fix/store-repairs.js";
import type { Rule } from "../../policy/types.js";
import type { Change, Snapshot } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { levelOf } from "./collector.js";
import { inspect, refusingChecks, type Found, type Inspection } from "./inspect.js";
import type { ScanJob } from "./jobs.js";
import { scanAll } from "./scan.js";

export interface SizedInspection extends Inspection {
  /** The files that are too large, and that no built-in fix can help. */
  oversized: Change[];
}

export async function withoutOversized(
  inspection: Inspection,
  snapshot: Snapshot,
  wantsRepair: (rule: Rule) => boolean,
): Promise<SizedInspection> {
  const excesses = inspection.found.filter(
    ({ instance, problem }) =>
      problem.sizeLimit !== undefined && levelOf(problem, instance.rule) === "error",
  );
  if (excesses.length === 0) return { ...inspection, oversized: [] };

  // A fix cannot change what is committed already.
  const isCommitted = excesses.some(({ problem }) => problem.commit !== undefined);
  const fixable = await findFixable(
    isCommitted ? [] : inspection.jobs,
    excesses,
    snapshot,
    wantsRepair,
  );
  const remaining = excesses.filter(({ problem }) => !fixable.has(problem.change));
  const oversized = remaining.flatMap(({ problem }) => problem.change ?? []);
  const keys = new Set(oversized.map(changeKey));
  const isOversized = (change: Change): boolean => keys.has(changeKey(change));
  return {
    ...inspection,
    oversized,
    jobs: inspection.jobs.filter(({ change }) => !isOversized(change)),
    found: await inspectRest(inspection, remaining, (one) => isOversized(one) || fixable.has(one)),
  };
}

/**
 * Identifies a version of a file. The key is the same in a range's history and in its net change.
 */
export function changeKey({ oid, path }: Change): string {
  return `${oid} ${path}`;
}

/**
 * Finds the files that fixes bring under every limit. Only a fix that this run makes counts, or one
 * for an error, which blocks in the size's place. So no file gets in at its present size.
 */
async function findFixable(
  jobs: ScanJob[],
  excesses: Found[],
  snapshot: Snapshot,
  wantsRepair: (rule: Rule) => boolean,
): Promise<Set<Change | undefined>> {
  const byChange = groupBy(excesses, ({ problem }) => problem.change);
  const trials = jobs
    .filter(({ change }) => byChange.has(change) && change.size <= maxReadableSize)
    .map((job) => ({
      ...job,
      scanners: job.scanners.filter(
        ({ check, rule }) =>
          "fix" in check.options && (rule.options.fix || check.shrinksFiles || wantsRepair(rule)),
      ),
    }))
    .filter(({ scanners }) => scanners.length > 0);
  const fixable = new Set<Change>();
  const edits = new Map(trials.map(({ change }): [Change, Edit[]] => [change, []]));
  await scanAll(
    snapshot,
    trials,
    ({ change }, { rule }, { bytes }, problems) => {
      const own = edits.get(change) ?? [];
      for (const problem of problems)
        if (wantsRepair(rule) || levelOf(problem, rule) === "error")
          for (const edit of problem.edits?.() ?? []) own.push(edit);
      const { length } = applyEdits(bytes, own);
      if (byChange.get(change)?.every(({ problem }) => length <= (problem.sizeLimit ?? 0)))
        fixable.add(change);
    },
    () => undefined,
  );
  return fixable;
}

/** The size errors, and what the other checks find once the files that are too large are gone. */
async function inspectRest(
  { instances, found }: Inspection,
  excesses: Found[],
  isLeftOut: (change: Change) => boolean,
): Promise<Found[]> {
  const isAboutWholeCommit = ({ problem }: Found): boolean => problem.path === undefined;
  const counting = new Set(found.filter(isAboutWholeCommit).map(({ instance }) => instance));
  const recounted = await inspect(
    instances.filter((instance) => counting.has(instance)),
    isLeftOut,
  );
  const others = found.filter(
    ({ instance, problem: { change } }) =>
      refusingChecks.includes(instance.check.id) ||
      (!counting.has(instance) && !(change && isLeftOut(change))),
  );
  return [...excesses, ...others, ...recounted];
}
