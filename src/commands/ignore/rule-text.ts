// Writes rules into the text of a .gitignore. The text is handled as one character per byte, so
// that no encoding is assumed or damaged.
import { ignoreLine } from "../../shell/quote.js";
import { encodeName } from "../../text/paths.js";

const byteOrderMark = /^\xef\xbb\xbf/;

/** The rule for exactly this path, in the style of the file's other rules. */
export function ignoreRuleForPath(path: string, file: Buffer): string {
  const rule = ignoreLine(path);
  // A slash in the middle also anchors a rule, so there the leading slash is a matter of style.
  const nested = linesIn(file).filter((line) => /^\/?\w[^/]*\/./.test(line));
  const omitsLeadingSlash = nested.length > 0 && !nested.some((line) => line.startsWith("/"));
  return omitsLeadingSlash && /^\/[\w.][^/]*\/./.test(rule) ? rule.slice(1) : rule;
}

/** The file with the rules at its end, where no `!` rule can undo them. */
export function appendRules(file: Buffer, rules: string[]): Buffer {
  const lines = linesIn(file);
  const inForce = new Set(lines.slice(lines.findLastIndex((line) => line.startsWith("!")) + 1));
  const missing = rules
    .map((rule) => encodeName(rule).toString("latin1"))
    .filter((rule) => !inForce.has(rule));
  if (missing.length === 0) return file;
  const text = file.toString("latin1");
  const newline = text.match(/\r?\n/g)?.at(-1) ?? "\n";
  const closing = lines.at(-1) === "" ? "" : newline;
  const added = missing.map((rule) => rule + newline).join("");
  return Buffer.from(text + (text.endsWith("\r") ? "\n" : closing) + added, "latin1");
}

/** The file without the last line that holds each of these rules. */
export function removeRules(file: Buffer, rules: string[]): Buffer {
  const lines = file.toString("latin1").split(/(?<=\n)/);
  for (const rule of rules.map((text) => encodeName(text).toString("latin1"))) {
    const index = lines.findLastIndex((line) => line.replace(/\r?\n$/, "") === rule);
    if (index >= 0) lines.splice(index, 1);
  }
  return Buffer.from(lines.join(""), "latin1");
}

function linesIn(file: Buffer): string[] {
  return file.toString("latin1").replace(byteOrderMark, "").split(/\r?\n/);
}
