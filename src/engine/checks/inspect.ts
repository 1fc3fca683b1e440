// Runs the checks that look at paths and sizes, and plans the content scan. A file that must leave
// the commit gets one finding, and is kept from every later check.
import { checkNamed } from "../../checks/registry.js";
import { maxReadableSize, type CheckContext, type Problem } from "../../checks/support/check.js";
import { entriesForCheck, findAllowedSize, withoutAllowed } from "../../policy/allow.js";
import type { Policy, Rule } from "../../policy/types.js";
import { selectTypes } from "../../snapshot/file-types.js";
import type { Change, Snapshot } from "../../snapshot/types.js";
import { selectPaths } from "../../text/path-patterns.js";
import { levelOf } from "./collector.js";
import { planScanJobs, type CheckInstance, type ScanJob } from "./jobs.js";

export interface Sources {
  snapshot: Snapshot;
  /** For a range: the snapshot that checks with `checksEachCommit` get in place of `snapshot`. */
  history?: Snapshot;
  policy: Policy;
  /** Limits the checks to these paths. The other changes are still part of the snapshot. */
  isWanted?: (path: string) => boolean;
}

/** A problem, and the configured check that found it. */
export interface Found {
  instance: CheckInstance;
  problem: Problem;
}

export interface Inspection {
  instances: CheckInstance[];
  found: Found[];
  jobs: ScanJob[];
  /** The paths that must leave the commit, whatever their content. */
  refusedPaths: Set<string>;
}

/** The checks that refuse paths. A path that one refuses is no matter for the next. */
export const refusingChecks = ["junk-files", "ignored-files"];

/**
 * Nearly every commit has nothing to refuse, so all checks start at once. Only after a refusal do
 * the later ones run again, without the refused paths.
 */
export async function inspectAll(sources: Sources): Promise<Inspection> {
  const refusedPaths = new Set<string>();
  const done: CheckInstance[] = [];
  const kept: Found[] = [];
  for (let rules = sources.policy.rules; ;) {
    const instances = await Promise.all(
      rules.map((rule) => instantiate(rule, sources, refusedPaths)),
    );
    const [jobs, found] = await Promise.all([planScanJobs(instances), inspect(instances)]);
    const refusals = found.filter(
      ({ instance, problem }) => problem.refuses && levelOf(problem, instance.rule) === "error",
    );
    const first = refusingChecks.findIndex((id) =>
      refusals.some(({ instance }) => instance.check.id === id),
    );
    if (first < 0)
      return { instances: [...done, ...instances], found: kept.concat(found), jobs, refusedPaths };

    const isDone = ({ check }: Rule): boolean => refusingChecks.slice(0, first + 1).includes(check);
    for (const { instance, problem } of refusals)
      if (isDone(instance.rule))
        for (const { path } of problem.refuses ?? []) refusedPaths.add(path);
    for (const item of found) if (isDone(item.instance.rule)) kept.push(item);
    done.push(...instances.filter(({ rule }) => isDone(rule)));
    rules = rules.filter((rule) => !isDone(rule));
  }
}

/** Runs `inspect` of each check. With `isLeftOut`, the checks do not see those changes. */
export async function inspect(
  instances: CheckInstance[],
  isLeftOut?: (change: Change) => boolean,
): Promise<Found[]> {
  const lists = await Promise.all(
    instances.map(async (instance) => {
      const { context } = instance;
      const changes = isLeftOut
        ? context.changes.filter((one) => !isLeftOut(one))
        : context.changes;
      const problems = (await instance.check.inspect?.({ ...context, changes })) ?? [];
      return problems.map((problem) => ({ instance, problem }));
    }),
  );
  return lists.flat();
}

async function instantiate(
  rule: Rule,
  { policy, isWanted, ...sources }: Sources,
  refusedPaths: Set<string>,
): Promise<CheckInstance> {
  const check = checkNamed(rule.check);
  const snapshot = (check.checksEachCommit && sources.history) || sources.snapshot;
  const entries = entriesForCheck(policy, rule.check);
  const select: CheckContext<unknown>["select"] = (items) => {
    const left =
      isWanted || refusedPaths.size > 0
        ? items.filter(({ path }) => (isWanted?.(path) ?? true) && !refusedPaths.has(path))
        : items;
    const selected = selectPaths(selectPaths(left, { exclude: policy.exclude }), rule.options);
    return withoutAllowed(selected, entries);
  };
  const changes = await selectTypes(
    select(snapshot.changes),
    rule.options,
    snapshot,
    maxReadableSize,
  );
  const allowedSize = (path: string): number | undefined =>
    entries.length > 0 ? findAllowedSize(entries, path) : undefined;
  return {
    check,
    rule,
    context: { snapshot, changes, options: rule.options, select, allowedSize },
  };
}
