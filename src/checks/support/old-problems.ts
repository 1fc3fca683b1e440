// Helps a scanner tell whether a file already had a problem before the change.
import { once } from "../../system/collections.js";
import { iterateLines } from "../../text/lines.js";
import type { ContentFile } from "./check.js";
import { findMovedLines, hasWord, type KeyedLine } from "./moved-lines.js";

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
export function createOldWhitespaceTest(
  file: ContentFile,
): (start: number, end: number) => boolean {
  const moved = once(() => findMovedLines(file, listTrailingWhitespace));
  const isKnown = createKnownLineTest(file);
  return (start, end) =>
    isKnown(file.text.slice(start, end)) || (file.inScope(start) && moved().has(start));
}

/**
 * Lists the lines with trailing whitespace. A line without a word goes by the nearest line that has
 * one, either above or below it.
 */
function* listTrailingWhitespace(text: string): Generator<KeyedLine> {
  let above = "";
  let waiting: { offset: number; line: string }[] = [];
  const identify = (below: string): KeyedLine[] =>
    waiting.map(({ offset, line }) => ({
      offset,
      keys: [`after ${above}\n${line}`, `before ${below}\n${line}`],
    }));
  for (const { start, end } of iterateLines(text)) {
    const line = text.slice(start, end);
    const hasWhitespace = line.endsWith(" ") || line.endsWith("\t");
    if (hasWord(line)) {
      // The length is limited, since any number of keys may repeat this line.
      const neighbour = line.slice(0, 200);
      yield* identify(neighbour);
      if (hasWhitespace) yield { offset: start, keys: [line] };
      [above, waiting] = [neighbour, []];
    } else if (hasWhitespace) waiting.push({ offset: start, line });
  }
  yield* identify("");
}

/** Returns a test of whether the file had the same line of text, or one with other numbers. */
function createKnownLineTest(file: ContentFile): (line: string) => boolean {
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

/** Leaves out lines without a word. */
function linesWithTrailingWhitespace(text: string): string[] {
  const lines: string[] = [];
  for (const { start, end } of iterateLines(text))
    if (text[end - 1] === " " || text[end - 1] === "\t") lines.push(text.slice(start, end));
  return lines.filter(hasWord);
}

function withoutNumbers(line: string): string {
  return line.replace(/\d+/g, "0");
}
