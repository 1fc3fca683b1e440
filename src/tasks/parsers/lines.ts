// Parses `format: lines`, where a diagnostic starts with a file name and a line number:
//   src/a.py:3:1: E302 expected 2 blank lines
//   src/a.py:3:1:3:9: error: Name "b" is not defined              mypy --show-error-end
//   README.md:3 MD022 Headings should be surrounded by blank lines
//   src/a.ts:3:7 - error TS2322: Type 'string' is not…           tsc --pretty
//   src/a.ts(3,7): error TS2322: Type 'A' is not assignable…     tsc
//     Property 'b' is missing in type 'A'.
import { toPosition } from "./json.js";
import type { Locate, Parser, Diagnostic } from "./types.js";

const afterColons = /:(\d+)(?::(\d+))?(?::\d+:\d+(?=: (?:error|note)))?(?::| - | (?=\s*\S))/g;
const inBrackets = /\((\d+)(?:,(\d+))?(?:,\d+,\d+)?\): /g;
const longestName = 1000;
const maxPositions = 4;
// A note explains another line, or gives advice. Only ShellCheck fails because of a note.
const note = /^note: (?!.*\[SC\d+\]$)/;

export const parseLines: Parser = (text, locate) => {
  const diagnostics: Diagnostic[] = [];
  const rest: string[] = [];
  let open: Diagnostic | undefined;
  for (const line of text.split(/\r*\n/)) {
    if (open && /^ {2,}\S/.test(line)) {
      open.message += ` ${line.trim()}`;
      continue;
    }
    open = /^\S/.test(line) ? parseDiagnostic(line, inBrackets, locate) : undefined;
    const diagnostic = open ?? parseDiagnostic(line, afterColons, locate);
    if (diagnostic) diagnostics.push(diagnostic);
    else rest.push(line);
  }
  return { diagnostics, rest };
};

/**
 * Tries several splits, since a file name may start with a space or hold something that looks like
 * a line number.
 */
function parseDiagnostic(line: string, position: RegExp, locate: Locate): Diagnostic | undefined {
  const positions = [...line.slice(0, longestName).matchAll(position)].slice(0, maxPositions);
  for (const { 0: whole, 1: row, 2: column, index } of positions) {
    const name = line.slice(0, index);
    const path = locate(name) ?? locate(name.trimStart());
    if (path === undefined) continue;
    const message = line.slice(index + whole.length).trim();
    return { path, ...toPosition(row, column), message, isWarning: note.test(message) };
  }
  return undefined;
}
