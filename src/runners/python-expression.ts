// Translates Python regular expressions, as pre-commit configs have them, into the JavaScript
// syntax that a policy uses.
import { errorMessage } from "../system/errors.js";
import { compileExpression } from "../text/regex.js";

/** Thrown for an expression that JavaScript cannot express. */
export class Untranslatable extends Error {}

const escapes: Record<string, string> = { A: "(?<![^])", Z: "(?![^])", z: "(?![^])", a: "\\x07" };
const token =
  /\\[^]?|\[\^?\]?(?:\\[^]|[^\\\]])*\]?|\(\?#[^)]*\)|\(\?P=\w+\)|\(\?P<|\(\?[a-zA-Z-]+[:)]|\{,\d+\}|[^]/y;

/** Translates an expression. `flags` and the expression's own flags go in front, as in `(?i)`. */
export function fromPython(source: string, flags = ""): string {
  const outer = new Set(flags);
  // Flags on a group around the whole expression mean the same as flags in front.
  const whole = /^\(\?([imsx]+):([^()]*)\)$/.exec(source);
  const text = whole ? (whole[2] ?? "") : source;
  for (const flag of whole?.[1] ?? /^\s*\(\?([a-zA-Z]+)\)/.exec(text)?.[1] ?? "") outer.add(flag);
  const verbose = [outer.has("x")];
  let result = "";

  for (let at = 0; at < text.length;) {
    token.lastIndex = at;
    const [piece = ""] = token.exec(text) ?? [];
    at += piece.length;
    const [, inner, ending] = /^\(\?([a-zA-Z-]+)([:)])$/.exec(piece) ?? [];
    const isVerbose = verbose.at(-1) ?? false;
    if (isVerbose && piece === "#") at = text.indexOf("\n", at) + 1 || text.length;
    else if ((isVerbose && /^[ \t\n\r\f\v]$/.test(piece)) || piece.startsWith("(?#")) continue;
    else if (inner && ending === ")") {
      for (const flag of inner) outer.add(flag);
      verbose.fill(outer.has("x"));
    } else if (inner) {
      if (!/^-?x$/.test(inner)) throw new Untranslatable(`flags on a group, as in ${piece}…)`);
      verbose.push(inner === "x");
      result += "(?:";
    } else {
      if (piece === "(" || piece === "(?P<") verbose.push(isVerbose);
      else if (piece === ")" && verbose.length > 1) verbose.pop();
      result += translate(piece);
    }
  }
  if ([...outer].some((flag) => !"imsxau".includes(flag)))
    throw new Untranslatable(`the flags ${[...outer].join("")}`);
  const kept = [..."ims"].filter((flag) => outer.has(flag)).join("");
  return requireValid((kept && `(?${kept})`) + (result || "(?:)"));
}

/** An expression that matches exactly the texts in which `source` finds no match. */
export function negated(source: string): string {
  const [flags = ""] = /^\(\?[ims]+\)/.exec(source) ?? [];
  return `${flags}(?<![^])(?![^]*?(?:${source.slice(flags.length)}))`;
}

function translate(piece: string): string {
  if (/\\[NU]|\[:\w+:\]/.test(piece.replaceAll("\\\\", ""))) throw new Untranslatable(piece);
  if (piece.startsWith("\\")) return escapes[piece.charAt(1)] ?? piece;
  // In Python, a ] that comes first is a member of the class.
  if (piece.startsWith("[")) return piece.replace(/^(\[\^?)\]/, "$1\\]");
  return piece
    .replace("(?P<", "(?<")
    .replace(/^\(\?P=(\w+)\)/, "\\k<$1>")
    .replace(/^\{,/, "{0,");
}

function requireValid(source: string): string {
  try {
    compileExpression(source);
    return source;
  } catch (error) {
    throw new Untranslatable(errorMessage(error).replace(/^.*: /s, "").toLowerCase());
  }
}
