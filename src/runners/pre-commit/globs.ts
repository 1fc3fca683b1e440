// Converts the globs of prek, a rewrite of pre-commit, into policy patterns. prek matches a glob
// against the whole path, and its * and ? match a slash too. So src/*.py matches src/a/b.py, a.py
// matches only the file at the root, and docs does not match the contents of that folder.
import { escapeExpression } from "../../text/regex.js";
import type { Pattern } from "../../text/path-patterns.js";

// Globs such as *.py, **/*.{js,ts} and src/** mean the same in a policy, and are easier to read
// unchanged.
const compatibleGlob = /^((\*\*\/)?\*(\.\w+)*\.(\w+|\{\w+(,\w+)+\})|(\w[\w.-]*\/)+\*\*)$/;
const pieces = /\\[^]|\[[!^]?\]?[^\]]*\]|(?<=^|[/{,])(?:\*\*\/)+|\*+|[^]/gu;
const wildcards: Record<string, string> = { "?": "[^]", "{": "(?:", "}": ")" };

/** Globs that need translating become one expression, since only a single one can be negated. */
export function fromPrekGlobs(globs: string[]): Pattern[] {
  if (globs.length > 0 && globs.every((glob) => compatibleGlob.test(glob))) return globs;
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
