import { linesOf } from "../../text/lines.js";
import type { ContentFile } from "./check.js";

/** Whether the file had such a fault before the change. */
export function anyBase({ history }: ContentFile, hasProblem: (text: string) => boolean): boolean {
  return history?.baseTexts.some(hasProblem) ?? false;
}

/**
 * Tells which lines end in blanks as they did before: a line that was moved or repeated, or one
 * that took the place of its like with other numbers, as when a tool raises a version.
 */
export function oldEndingsOf(file: ContentFile): (line: string) => boolean {
  const old = file.history?.baseTexts.flatMap(linesWithBlanks) ?? [];
  if (old.length === 0) return () => false;
  const known = new Set(old);
  const room = new Map<string, number>();
  const count = (lines: string[], step: number): void => {
    for (const shape of lines.map(shapeOf)) room.set(shape, (room.get(shape) ?? 0) + step);
  };
  count(old, 1);
  count(linesWithBlanks(file.text), -1);
  return (line) => known.has(line) || (room.get(shapeOf(line)) ?? -1) >= 0;
}

/** A blank line or a lone bracket is like too many others to prove anything. */
function linesWithBlanks(text: string): string[] {
  const lines: string[] = [];
  for (const { start, end } of linesOf(text))
    if (text[end - 1] === " " || text[end - 1] === "\t") lines.push(text.slice(start, end));
  return lines.filter((line) => /\w/.test(line));
}

function shapeOf(line: string): string {
  return line.replace(/\d+/g, "0");
}
