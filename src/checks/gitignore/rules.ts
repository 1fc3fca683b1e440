// Splits the text of a .gitignore into its rules, as git does.
import { iterateLines } from "../../text/lines.js";

/** One line of a .gitignore that is neither blank nor a comment. */
export interface RuleLine {
  /** The line without its newline, one character per byte. */
  text: string;
  /** From 1. */
  line: number;
  start: number;
  end: number;
  /** Where the following line starts. */
  next: number;
  /** Whether the rule starts with `!`. */
  isException: boolean;
}

/** A longer rule is not examined, which keeps the expressions that test it quick. */
export const longestRule = 4096;

export function readRules(file: string): RuleLine[] {
  const rules: RuleLine[] = [];
  let line = 0;
  for (const span of iterateLines(file)) {
    line++;
    const start = span.start === 0 && file.startsWith("\xef\xbb\xbf") ? 3 : span.start;
    // Git drops one CR from each line, even from a last line without a newline.
    const end = span.end === file.length && file.endsWith("\r") ? span.end - 1 : span.end;
    const text = file.slice(start, end);
    if (/^[ \t]*(#|$)/.test(text)) continue;
    rules.push({ text, line, start, end, next: span.next, isException: text.startsWith("!") });
  }
  return rules;
}
