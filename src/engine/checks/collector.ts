// Collects the problems that the built-in checks report, and turns them into findings and repairs.
import { maskQuoted, maskSecrets } from "../../checks/secrets/mask.js";
import type { ContentProblem, Problem } from "../../checks/support/check.js";
import type { Finding, Level, Suggestion } from "../../findings/finding.js";
import type { Repair } from "../../findings/repair.js";
import type { Rule } from "../../policy/types.js";
import type { Change } from "../../snapshot/types.js";
import { createLocator } from "../../text/lines.js";
import type { CheckInstance, ScanJob, Scanner } from "./jobs.js";
import type { OnProblems } from "./scan.js";

/** A changed file with findings, and what is needed to scan it again. */
export interface FlaggedFile {
  change: Change;
  job?: ScanJob;
  findings: Finding[];
  sizeLimits: Map<Finding, number>;
}

/** Receives the checks' problems, and keeps the resulting findings and repairs by file. */
export interface Collector {
  findings: Finding[];
  flaggedFiles: Map<Change, FlaggedFile>;
  repairs: Map<Change, Repair>;
  /** Records a problem that was found without reading the file. */
  onProblem(instance: CheckInstance, problem: Problem): void;
  onProblems: OnProblems;
}

const fixSuggestions: Suggestion[] = [{ action: "fix" }];
const editSuggestions: Suggestion[] = [{ action: "edit" }];

/** `wantsRepair` selects the rules whose fixable problems also become repairs. */
export function createCollector(wantsRepair?: (rule: Rule) => boolean): Collector {
  const findings: Finding[] = [];
  const flaggedFiles = new Map<Change, FlaggedFile>();
  const repairs = new Map<Change, Repair>();

  function record(finding: Finding, change?: Change): FlaggedFile | undefined {
    findings.push(finding);
    if (!change) return undefined;
    const file: FlaggedFile = flaggedFiles.get(change) ?? {
      change,
      findings: [],
      sizeLimits: new Map(),
    };
    file.findings.push(finding);
    flaggedFiles.set(change, file);
    return file;
  }

  return {
    findings,
    flaggedFiles,
    repairs,
    onProblem(instance, problem) {
      if (problem.level === "off") return;
      const finding = { ...toFinding(instance, problem, problem, [], false), line: problem.line };
      const file = record(finding, problem.change);
      if (problem.sizeLimit !== undefined) file?.sizeLimits.set(finding, problem.sizeLimit);
    },
    onProblems({ change }, scanner, { bytes }, problems) {
      const isWanted = wantsRepair?.(scanner.rule) ?? false;
      const createFinding = createFindingFactory(scanner, change, bytes);
      for (const problem of problems) {
        const finding = createFinding(problem);
        const isRepaired = finding.fixable && isWanted;
        // A repaired file is checked again, so these findings are shown only if the fixes never
        // converge. Keeping those of the first 1000 edits is enough for that.
        if (!isRepaired || (repairs.get(change)?.edits.length ?? 0) < 1000) record(finding, change);
        if (isRepaired) addRepair(repairs, change, scanner.check.id, problem);
      }
    },
  };
}

/**
 * Returns a function that turns a problem in this file into a finding. A file may have a million
 * findings that differ only in position, so they share their other fields through a prototype.
 */
function createFindingFactory(
  scanner: Scanner,
  change: Change,
  bytes: Buffer,
): (problem: ContentProblem) => Finding {
  const locate = createLocator(bytes);
  let shared: { problem: ContentProblem; finding: Finding } | undefined;
  return (problem) => {
    const fixable = (problem.edits ?? problem.newMode) !== undefined;
    if (!shared || shared.finding.fixable !== fixable || !hasSameWording(shared.problem, problem)) {
      const suggestions = fixable ? fixSuggestions : editSuggestions;
      const message = maskQuoted(problem.message, change.path, bytes, problem.offset ?? 0);
      const finding = toFinding(scanner, { ...problem, message }, change, suggestions, fixable);
      shared = { problem, finding };
    }
    const position = problem.offset === undefined ? undefined : locate(problem.offset);
    return Object.assign(Object.create(shared.finding) as Finding, position);
  };
}

function addRepair(
  repairs: Map<Change, Repair>,
  change: Change,
  check: string,
  problem: ContentProblem,
): void {
  const repair: Repair = repairs.get(change) ?? { change, edits: [], checks: new Set() };
  for (const edit of problem.edits?.() ?? []) repair.edits.push(edit);
  repair.newMode ??= problem.newMode;
  repair.checks.add(check);
  repairs.set(change, repair);
}

/** A problem's own level, or else the one that the policy gives its check. */
export function levelOf({ level }: Problem | ContentProblem, { options }: Rule): Level | "off" {
  return level ?? options.level;
}

function toFinding(
  { check, rule }: Pick<CheckInstance, "check" | "rule">,
  problem: Problem | ContentProblem,
  location: Pick<Problem, "path" | "commit">,
  suggestions: Suggestion[],
  fixable: boolean,
): Finding {
  return {
    check: check.id,
    level: levelOf(problem, rule) === "error" ? "error" : "warn",
    path: location.path,
    line: undefined,
    column: undefined,
    commit: location.commit,
    message: maskSecrets(problem.message),
    hint: rule.options.message ?? problem.hint ?? check.hint,
    fixable,
    isFixedOnCommit: fixable && rule.options.fix,
    suggestions: problem.suggestions ?? suggestions,
  };
}

function hasSameWording(left: ContentProblem, right: ContentProblem): boolean {
  return (
    left.message === right.message &&
    left.hint === right.hint &&
    left.level === right.level &&
    left.suggestions === right.suggestions
  );
}
