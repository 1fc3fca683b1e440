// prek matches a glob against the whole path, and its * and ? match a slash too. So src/*.py has
// src/a/b.py, while a.py is only the one at the root, and docs is not what that folder holds.
import { escapeExpression } from "../../text/expressions.js";
import type { Pattern } from "../../text/patterns.js";

// Such as *.py, **/*.{js,ts} and src/**, which mean the same here and are easier to read as they are.
const alike = /^((\*\*\/)?\*(\.\w+)*\.(\w+|\{\w+(,\w+)+\})|(\w[\w.-]*\/)+\*\*)$/;
const pieces = /\\[^]|\[[!^]?\]?[^\]]*\]|(?<=^|[/{,])(?:\*\*\/)+|\*+|[^]/gu;
const wildcards: Record<string, string> = { "?": "[^]", "{": "(?:", "}": ")" };

/** Several globs become one expression, since only one can be negated as a whole. */
export function fromPrekGlobs(globs: string[]): Pattern[] {
  if (globs.length > 0 && globs.every((glob) => alike.test(glob))) return globs;
  return [{ regex: `^(?:${globs.map(toExpression).join("|")})$` }];
}

function toExpression(glob: string): string {
  let depth = 0;
  return glob.replace(pieces, (piece) => {
    if (piece === "{") depth++;
    if (piece === "}") depth--;
    if (piece === ",") return depth > 0 ? "|" : piece;
    if (piece.startsWith("*")) return piece.endsWith("/") ? "(?:[^]*/)?" : "[^]*";
    if (piece.length > 2 && piece.startsWith("[")) return toClass(piece.slice(1, -1));
    return wildcards[piece] ?? escapeExpression(piece.replace(/^\\/, ""));
  });
}

function toClass(body: string): string {
  const members = body.replace(/^[!^]/, "");
  return `[${members === body ? "" : "^"}${members.replace(/[\\\][]/g, "\\$&")}]`;
}
