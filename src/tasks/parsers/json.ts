// Helpers for the parsers of JSON output. They find JSON amid other text, and assume nothing about
// its shape.
import { fieldAt } from "../../system/collections.js";
import type { Diagnostic } from "./types.js";

const maxFalseStarts = 50;

/**
 * The JSON values that start where `opening` matches and that pass `isWanted`, and the lines around
 * them.
 */
export function findJson(
  text: string,
  opening: RegExp,
  isWanted: (value: unknown) => boolean,
): { values: unknown[]; rest: string[] } {
  const starts = new RegExp(opening, "g");
  const [values, between]: [unknown[], string[]] = [[], []];
  let [taken, falseStarts] = [0, 0];
  for (let start; falseStarts < maxFalseStarts && (start = starts.exec(text));) {
    const end = endOfValue(text, start.index);
    const value = parse(text.slice(start.index, end));
    if (value === undefined) falseStarts++;
    else starts.lastIndex = end;
    if (value === undefined || !isWanted(value)) continue;
    values.push(value);
    between.push(text.slice(taken, start.index));
    taken = end;
  }
  return { values, rest: [...between, text.slice(taken)].join("\n").split(/\r*\n/) };
}

function endOfValue(text: string, start: number): number {
  let [depth, isQuoted] = [0, false];
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === "\\") at++;
    else if (character === '"') isQuoted = !isQuoted;
    else if (isQuoted) continue;
    else if (character === "{" || character === "[") depth++;
    else if ((character === "}" || character === "]") && --depth === 0) return at + 1;
  }
  return start;
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function textAt(value: unknown, ...keys: string[]): string | undefined {
  const found = fieldAt(value, ...keys);
  return typeof found === "string" ? found : undefined;
}

export function listAt(value: unknown, ...keys: string[]): unknown[] {
  const found = fieldAt(value, ...keys);
  return Array.isArray(found) ? found : [];
}

/**
 * A valid line and column, if any. Tools give 0, or nothing, for a diagnostic about a whole file or
 * line.
 */
export function toPosition(row: unknown, offset: unknown): Pick<Diagnostic, "line" | "column"> {
  const [line, column] = [row, offset]
    .map(Number)
    .map((number) => (Number.isSafeInteger(number) && number > 0 ? number : undefined));
  return { line, column: line && column };
}

/**
 * Builds a diagnostic. A file outside the project has no `path`, so its `name` goes into the
 * message.
 */
export function createDiagnostic(
  name: string | undefined,
  path: string | undefined,
  text: string,
  rule?: string,
): Diagnostic {
  const file = path === undefined && name ? `${name}: ` : "";
  return { path, message: `${file}${text}${rule ? ` (${rule})` : ""}` };
}
