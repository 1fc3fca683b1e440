import { maskQuoted, maskSecrets } from "../checks/secrets/mask.js";
import type { ContentFault, Fault } from "../checks/support/check.js";
import type { Finding } from "../findings/finding.js";
import type { Remedy } from "../findings/remedy.js";
import type { Repair } from "../findings/repair.js";
import type { Rule } from "../policy/types.js";
import type { Change } from "../snapshot/types.js";
import { createLocator } from "../text/lines.js";
import type { Instance, Job, Scanner } from "./jobs.js";
import type { OnFaults } from "./scan.js";

/** A changed file with findings, and what is needed to look at it again. */
export interface FaultyFile {
  change: Change;
  job?: Job;
  findings: Finding[];
  sizeLimits: Map<Finding, number>;
}

/** Turns the faults of checks into findings and repairs, and sorts them by file. */
export interface Collector {
  findings: Finding[];
  faultyFiles: Map<Change, FaultyFile>;
  repairs: Map<Change, Repair>;
  /** For a fault that was found without reading the file. */
  onFault(instance: Instance, fault: Fault): void;
  onFaults: OnFaults;
}

const byFix: Remedy[] = [{ action: "fix" }];
const byEditing: Remedy[] = [{ action: "edit" }];

export function createCollector(wantsRepair?: (rule: Rule) => boolean): Collector {
  const findings: Finding[] = [];
  const faultyFiles = new Map<Change, FaultyFile>();
  const repairs = new Map<Change, Repair>();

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

  return {
    findings,
    faultyFiles,
    repairs,
    onFault(instance, fault) {
      if (fault.level === "off") return;
      const finding = { ...toFinding(instance, fault, fault, [], false), line: fault.line };
      const file = record(finding, fault.change);
      if (fault.sizeLimit !== undefined) file?.sizeLimits.set(finding, fault.sizeLimit);
    },
    onFaults({ change }, scanner, { bytes }, faults) {
      const isWanted = wantsRepair?.(scanner.rule) ?? false;
      const findingOf = createPlacer(scanner, change, bytes);
      for (const fault of faults) {
        const finding = findingOf(fault);
        const isRepaired = finding.fixable && isWanted;
        // What is repaired is judged again, and these findings are shown only if that never ends.
        if (!isRepaired || (repairs.get(change)?.edits.length ?? 0) < 1000) record(finding, change);
        if (isRepaired) addRepair(repairs, change, scanner.check.id, fault);
      }
    },
  };
}

/** A file may have a million findings that differ only in position, so the rest is inherited. */
function createPlacer(
  scanner: Scanner,
  change: Change,
  bytes: Buffer,
): (fault: ContentFault) => Finding {
  const locate = createLocator(bytes);
  let shared: { fault: ContentFault; finding: Finding } | undefined;
  return (fault) => {
    const fixable = (fault.edits ?? fault.newMode) !== undefined;
    if (!shared || shared.finding.fixable !== fixable || !readsAlike(shared.fault, fault)) {
      const remedies = fixable ? byFix : byEditing;
      const message = maskQuoted(fault.message, change.path, bytes, fault.offset ?? 0);
      const finding = toFinding(scanner, { ...fault, message }, change, remedies, fixable);
      shared = { fault, finding };
    }
    const position = fault.offset === undefined ? undefined : locate(fault.offset);
    return Object.assign(Object.create(shared.finding) as Finding, position);
  };
}

function addRepair(
  repairs: Map<Change, Repair>,
  change: Change,
  check: string,
  fault: ContentFault,
): void {
  const repair: Repair = repairs.get(change) ?? { change, edits: [], checks: new Set() };
  for (const edit of fault.edits?.() ?? []) repair.edits.push(edit);
  repair.newMode ??= fault.newMode;
  repair.checks.add(check);
  repairs.set(change, repair);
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
