// Builds the `Outcome` of a run from the results of its checks and tasks.
import { sortFindings } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { LoadedPolicy } from "../policy/types.js";
import { sum, unique } from "../system/collections.js";
import type { TaskReport } from "../tasks/types.js";
import type { CheckResult } from "./checks/run-checks.js";
import type { FilteredPolicy } from "./filter-policy.js";

export interface OutcomeParts {
  loaded: LoadedPolicy;
  chosen: FilteredPolicy;
  checked: Pick<CheckResult, "findings" | "allowed" | "details">;
  tasks: TaskReport;
  files: number;
}

export function toOutcome({ loaded, chosen, checked, tasks, files }: OutcomeParts): Outcome {
  return {
    findings: sortFindings(checked.findings.concat(tasks.findings)),
    files,
    policyFile: loaded.file,
    checks: unique(chosen.policy.rules.map(({ check }) => check)),
    tasks: tasks.ran,
    cached: tasks.cached,
    skipped: [...chosen.skipped, ...tasks.skipped],
    fixed: [],
    allowed: checked.allowed,
    notices: [...loaded.notices, ...chosen.notices, ...tasks.notices],
    details: [
      `policy: ${loaded.file ?? "none, so the recommended preset"}`,
      ...checked.details,
      ...tasks.details,
    ],
  };
}

export function emptyOutcome(): Outcome {
  return {
    findings: [],
    files: 0,
    commits: 0,
    checks: [],
    tasks: [],
    cached: [],
    skipped: [],
    fixed: [],
    allowed: [],
    notices: [],
    details: [],
  };
}

/** Merges the outcomes of several pushed refs. A finding that they share is listed once. */
export function combineOutcomes(outcomes: Outcome[]): Outcome {
  const [only] = outcomes;
  if (only && outcomes.length === 1) return only;
  const all = (key: "checks" | "tasks" | "cached" | "skipped" | "notices" | "details"): string[] =>
    unique(outcomes.flatMap((outcome) => outcome[key]));
  const findings = new Map(
    outcomes
      .flatMap((outcome) => outcome.findings)
      .map((finding) => [
        JSON.stringify([
          finding.check,
          finding.path,
          finding.line,
          finding.commit,
          finding.message,
          finding.output,
        ]),
        finding,
      ]),
  );
  return {
    ...emptyOutcome(),
    findings: sortFindings([...findings.values()]),
    files: sum(outcomes.map(({ files }) => files)),
    commits: sum(outcomes.map(({ commits = 0 }) => commits)),
    checks: all("checks"),
    tasks: all("tasks"),
    cached: all("cached"),
    skipped: all("skipped"),
    allowed: outcomes.flatMap(({ allowed }) => allowed),
    notices: all("notices"),
    details: all("details"),
  };
}
