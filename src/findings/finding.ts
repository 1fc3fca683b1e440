import type { Edit, Remedy } from "../checks/support/check.js";
import type { Level } from "../checks/support/options.js";
import type { Change } from "../snapshot/types.js";
import { compareText } from "../text/names.js";

export interface Finding {
  check: string;
  level: Level;
  path?: string;
  line?: number;
  column?: number;
  commit?: string;
  message: string;
  hint: string;
  fixable: boolean;
  /** The policy has the pre-commit hook mend it. */
  isFixedOnCommit?: boolean;
  remedies: Remedy[];
  /** The line, ready to be shown, and the place of the fault in it. */
  excerpt?: { text: string; caret: number };
  /** What a task printed. */
  output?: string;
  /** Says that the fault is in the index only. */
  advice?: string;
  /** The command that rewrites its commit. */
  rewrite?: string;
}

/** What would mend one file. */
export interface Repair {
  change: Change;
  edits: Edit[];
  newMode?: string;
  checks: Set<string>;
}

/** The result of a run, from which every format is made. */
export interface Outcome {
  findings: Finding[];
  files: number;
  /** Set when commits were judged. */
  commits?: number;
  /** Set when only a message was. */
  isMessage?: boolean;
  policyFile?: string;
  /** The checks and tasks that ran, and those that did not though the policy has them. */
  checks: string[];
  tasks: string[];
  skipped: string[];
  /** The files that were mended in the index, and by which checks and tasks. */
  fixed: { path: string; by: string[] }[];
  /** For a preview: the fixes as a patch. */
  patch?: string;
  notices: string[];
  /** Lines for `--verbose`. */
  details: string[];
}

export function countLevel(findings: Finding[], level: Level): number {
  return findings.reduce((count, finding) => count + Number(finding.level === level), 0);
}

export function hasErrors(findings: Finding[]): boolean {
  return findings.some(({ level }) => level === "error");
}

export function sortFindings(findings: Finding[]): Finding[] {
  return findings.sort(
    (left, right) =>
      compareText(left.path ?? "", right.path ?? "") ||
      compareText(left.commit ?? "", right.commit ?? "") ||
      (left.line ?? 0) - (right.line ?? 0) ||
      (left.column ?? 0) - (right.column ?? 0) ||
      compareText(left.check, right.check) ||
      compareText(left.message, right.message) ||
      compareText(left.level, right.level),
  );
}
