// Defines `Finding`, the record of one problem that a check or a task found, and its suggestions.
import { compareText } from "../text/paths.js";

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
  /** Whether the policy makes the pre-commit hook fix the problem. */
  isFixedOnCommit?: boolean;
  suggestions: Suggestion[];
  /** The offending line, ready to print, and the position of the problem in that text. */
  excerpt?: { text: string; caret: number };
  /** What a task printed. */
  output?: string;
  /** `output` in the tool's own colours, if it used any. */
  colouredOutput?: string;
  /** Whether the output was already printed on stderr, at the moment when the task failed. */
  isOutputShown?: boolean;
  /**
   * Whether the task itself crashed, so that nothing is known about the files that it was to check.
   */
  isCrash?: boolean;
  /**
   * Suggestions that fix the task's setup and not the commit, and so are the same in every hook.
   */
  setupSuggestions?: Suggestion[];
  /** Whether the problem existed before, in a file that the change does not touch. */
  isInUntouchedFile?: boolean;
  /** A note that the problem is only in the index, and not in the working file. */
  advice?: string;
  /** The command that rewrites the commit with the problem. */
  rewrite?: string;
}

export function countLevel(findings: Finding[], level: Level): number {
  return findings.reduce((count, finding) => count + Number(finding.level === level), 0);
}

export function hasErrors(findings: Finding[]): boolean {
  return findings.some(({ level }) => level === "error");
}

/** The step that takes the finding's file or folder out of git, if that solves it. */
export function findRemoval({ level, suggestions }: Finding): Suggestion | undefined {
  const removals = ["ignore", "untrack", "unstage", "purge"];
  return level === "error"
    ? suggestions.find(({ action }) => removals.includes(action))
    : undefined;
}

/** Sorts in place by path, commit and position, and returns the same array. */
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

/**
 * One step towards fixing a problem. report/suggestions.ts turns it into a command. An `allow` or
 * `lfs` that follows another step is an alternative to it.
 */
export interface Suggestion {
  action:
    | "fix"
    | "edit"
    | "stage"
    | "unstage"
    | "untrack"
    | "ignore"
    | "purge"
    | "lfs"
    | "allow"
    | "allow-committed"
    | "readd"
    | "run"
    | "fix-committed"
    | "commit"
    | "amend"
    | "rebase"
    | "reword"
    | "retry"
    | "trial";
  /** What the action applies to: a path, or a command for `run`. By default, the finding's path. */
  target?: string;
  /** For `ignore`: a pattern for all files of this kind, in place of a rule for the one path. */
  pattern?: string;
  /** For `allow`: the file's size, if that is the problem. */
  size?: number;
  /** For taking a file out: the size limit that it exceeds, if smaller versions may stay. */
  limit?: number;
  /** For `purge`: the branch to rewrite, if it is not the current one. */
  branch?: string;
}
