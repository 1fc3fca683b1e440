import { compareText } from "../text/names.js";

export type Level = "error" | "warn";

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
  suggestions: Suggestion[];
  /** The line, ready to be shown, and the place of the fault in it. */
  excerpt?: { text: string; caret: number };
  /** What a task printed. */
  output?: string;
  /** The same in the tool's own colours, if it used any. */
  colouredOutput?: string;
  /** The output was printed on stderr when the task failed. */
  isOutputShown?: boolean;
  /** The task itself broke, so nothing is known about what it was to judge. */
  isCrash?: boolean;
  /** Steps that mend the task's set-up and not the commit, and so are the same in every hook. */
  setupSuggestions?: Suggestion[];
  /** It is an old one, in a file that the change does not touch. */
  isInUntouchedFile?: boolean;
  /** Says that the fault is in the index only. */
  advice?: string;
  /** The command that rewrites its commit. */
  rewrite?: string;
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

/** A step that mends a fault. The report turns it into a command. */
export interface Suggestion {
  action:
    | "fix"
    | "edit"
    | "stage"
    | "unstage"
    | "untrack"
    | "ignore"
    | "lfs"
    | "allow"
    | "readd"
    | "run"
    | "fix-committed"
    | "commit"
    | "amend"
    | "rebase"
    | "reword"
    | "retry"
    | "copy"
    | "link"
    | "add"
    | "fresh";
  /** The path, for `run` the command, and for `allow` a pattern in JSON. By default, the fault's path. */
  target?: string;
  /** For `ignore`: a line for the whole kind of file, in place of a rule for the one path. */
  pattern?: string;
}
