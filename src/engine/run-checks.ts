import { checkNamed } from "../checks/registry.js";
import { maskSecrets } from "../checks/secrets/find.js";
import {
  largestReadable,
  type ContentFault,
  type Context,
  type Fault,
} from "../checks/support/check.js";
import type { Finding } from "../findings/finding.js";
import type { Progress } from "../findings/progress.js";
import type { Remedy } from "../findings/remedy.js";
import type { Repair, Revisit } from "../findings/repair.js";
import type { Policy, Rule } from "../policy/types.js";
import { selectTypes } from "../snapshot/file-types.js";
import type { Change, Snapshot } from "../snapshot/types.js";
import { createLocator } from "../text/lines.js";
import { selectPaths } from "../text/patterns.js";
import { formatSize, plural } from "../text/units.js";
import { planJobs, type Instance, type Job } from "./jobs.js";
import { scanAll, type OnFaults } from "./scan.js";

export interface CheckRequest {
  snapshot: Snapshot;
  /** For a range: what the lasting checks judge in place of `snapshot`. */
  history?: Snapshot;
  policy: Policy;
  wantsRepair?: (rule: Rule) => boolean;
  progress?: Progress;
}

/** A changed file with findings, and what is needed to look at it again. */
export interface FaultyFile {
  change: Change;
  job?: Job;
  findings: Finding[];
  sizeLimits: Map<Finding, number>;
}

export interface CheckResult {
  findings: Finding[];
  faultyFiles: FaultyFile[];
  repairs: Repair[];
  /** Whether a file was refused for its size. */
  hasRefused: boolean;
  revisit: Revisit;
  details: string[];
}

const byFix: Remedy[] = [{ action: "fix" }];
const byEditing: Remedy[] = [{ action: "edit" }];

export async function runChecks(request: CheckRequest): Promise<CheckResult> {
  const { snapshot, policy, wantsRepair, progress } = request;
  const instances = await Promise.all(policy.rules.map((rule) => instantiate(rule, request)));
  const findings: Finding[] = [];
  const faultyFiles = new Map<Change, FaultyFile>();
  const repairs = new Map<Change, Repair>();
  const refused = new Set<string>();

  function record(finding: Finding, change?: Change): FaultyFile | undefined {
    findings.push(finding);
    if (!change) return undefined;
    const file: FaultyFile = faultyFiles.get(change) ?? {
      change,
      findings: [],
      sizeLimits: new Map(),
    };
    file.findings.push(finding);
    faultyFiles.set(change, file);
    return file;
  }

  const onFaults: OnFaults = (job, scanner, { bytes }, faults) => {
    const { change } = job;
    const locate = createLocator(bytes);
    const isWanted = wantsRepair?.(scanner.rule) ?? false;
    let shared: { fault: ContentFault; finding: Finding } | undefined;
    for (const fault of faults) {
      const fixable = (fault.edits ?? fault.newMode) !== undefined;
      if (!shared || shared.finding.fixable !== fixable || !readsAlike(shared.fault, fault)) {
        shared = {
          fault,
          finding: toFinding(scanner, fault, change, fixable ? byFix : byEditing, fixable),
        };
      }
      const position = fault.offset === undefined ? undefined : locate(fault.offset);
      // There may be a million that differ only in position, so the rest is inherited.
      const finding = Object.assign(Object.create(shared.finding) as Finding, position);
      // What is repaired is judged again, and these findings are shown only if that never ends.
      if (!fixable || !isWanted || (repairs.get(change)?.edits.length ?? 0) < 1000)
        record(finding, change);
      if (!fixable || !isWanted) continue;
      const repair: Repair = repairs.get(change) ?? { change, edits: [], checks: new Set() };
      for (const edit of fault.edits?.() ?? []) repair.edits.push(edit);
      repair.newMode ??= fault.newMode;
      repairs.set(change, repair);
      repair.checks.add(scanner.check.id);
    }
  };

  const [planned] = await Promise.all([
    planJobs(instances),
    ...instances.map(async (instance) => {
      for (const fault of (await instance.check.inspect?.(instance.context)) ?? []) {
        if (fault.level === "off") continue;
        const finding = { ...toFinding(instance, fault, fault, [], false), line: fault.line };
        const file = record(finding, fault.change);
        if (!file || fault.sizeLimit === undefined) continue;
        file.sizeLimits.set(finding, fault.sizeLimit);
        if (finding.level === "error") refused.add(identify(file.change));
      }
    }),
  ]);

  const allowed = planned.filter(({ change }) => !refused.has(identify(change)));
  const jobs = allowed.filter(({ change }) => change.size <= largestReadable);
  const unread = allowed.filter(({ change }) => change.size > largestReadable);
  for (const { change } of new Map(unread.map((job) => [identify(job.change), job])).values()) {
    record(unreadFinding(change));
  }
  const revisit = await scanAll(snapshot, jobs, onFaults, (done) =>
    progress?.update(() => `reading files: ${done} of ${jobs.length}`),
  );
  for (const job of jobs) {
    const file = faultyFiles.get(job.change);
    if (file) file.job = job;
  }
  return {
    findings,
    faultyFiles: [...faultyFiles.values()],
    repairs: [...repairs.values()],
    hasRefused: refused.size > 0,
    revisit,
    details: instances.map(
      ({ check, context }) => `${check.id}: ${plural(context.changes.length, "file")}`,
    ),
  };
}

async function instantiate(rule: Rule, request: CheckRequest): Promise<Instance> {
  const check = checkNamed(rule.check);
  const snapshot = (check.lasting && request.history) || request.snapshot;
  const select: Context<unknown>["select"] = (items) =>
    selectPaths(selectPaths(items, { exclude: request.policy.exclude }), rule.options);
  const changes = await selectTypes(
    select(snapshot.changes),
    rule.options,
    snapshot,
    largestReadable,
  );
  const context = { snapshot, changes, options: rule.options, select };
  return { check, rule, context };
}

function toFinding(
  { check, rule }: Pick<Instance, "check" | "rule">,
  fault: Fault | ContentFault,
  place: Pick<Fault, "path" | "commit">,
  remedies: Remedy[],
  fixable: boolean,
): Finding {
  return {
    check: check.id,
    level: fault.level === "error" || fault.level === "warn" ? fault.level : rule.options.level,
    path: place.path,
    line: undefined,
    column: undefined,
    commit: place.commit,
    message: maskSecrets(fault.message),
    hint: rule.options.message ?? fault.hint ?? check.hint,
    fixable,
    isFixedOnCommit: fixable && rule.options.fix,
    remedies: fault.remedies ?? remedies,
  };
}

function readsAlike(left: ContentFault, right: ContentFault): boolean {
  return (
    left.message === right.message &&
    left.hint === right.hint &&
    left.level === right.level &&
    left.remedies === right.remedies
  );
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
    remedies: [],
  };
}

/** The same in a range's history and in its net change. */
function identify({ oid, path }: Change): string {
  return `${oid} ${path}`;
}
