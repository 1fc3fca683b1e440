// Helps a scanner tell whether a file already had a problem before the change.
import { iterateLines } from "../../text/lines.js";
import type { ContentFile } from "./check.js";

/** Whether `hasProblem` holds for any old version of the file. False until `history` is loaded. */
export function hadProblemBefore(
  { history }: ContentFile,
  hasProblem: (text: string) => boolean,
): boolean {
  return history?.baseTexts.some(hasProblem) ?? false;
}

/**
 * Returns a test of whether a line's trailing whitespace was there before the change. It was if the
 * line is only moved or repeated, or if it replaces a line that differs only in its numbers, as
 * when a tool raises a version.
 */
export function createOldWhitespaceTest(file: ContentFile): (line: string) => boolean {
  const old = file.history?.baseTexts.flatMap(linesWithTrailingWhitespace) ?? [];
  if (old.length === 0) return () => false;
  const known = new Set(old);
  const surplus = new Map<string, number>();
  const count = (lines: string[], step: number): void => {
    for (const shape of lines.map(withoutNumbers))
      surplus.set(shape, (surplus.get(shape) ?? 0) + step);
  };
  count(old, 1);
  count(linesWithTrailingWhitespace(file.text), -1);
  return (line) => known.has(line) || (surplus.get(withoutNumbers(line)) ?? -1) >= 0;
}

/** Leaves out lines without a word: a blank line or a lone bracket is too common to identify. */
function linesWithTrailingWhitespace(text: string): string[] {
  const lines: string[] = [];
  for (const { start, end } of iterateLines(text))
    if (text[end - 1] === " " || text[end - 1] === "\t") lines.push(text.slice(start, end));
  return lines.filter((line) => /\w/.test(line));
}

function withoutNumbers(line: string): string {
  return line.replace(/\d+/g, "0");
}
