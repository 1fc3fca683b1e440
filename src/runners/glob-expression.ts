// Translates another runner's glob into a regular expression, for globs that mean something else in
// a stagegate policy.
import { escapeExpression } from "../text/regex.js";
import { Unsupported } from "./conversion.js";

/** `flat`: every wildcard matches a slash too. `folders`: only `**` as a whole segment does. */
export type Wildcards = "flat" | "folders";

const token = /\\[^]|\[(?:\\[^]|[^\]])+\]|\*\*\/|\/\*\*$|\*+|[^]/gu;

/**
 * A regular expression for a glob with `*`, `?`, `[…]` and `{…}` that must match a whole path.
 * Its groups are plain ones, so that people and `grep -E` can read it too.
 */
export function globToExpression(glob: string, wildcards: Wildcards): string {
  let depth = 0;
  const body = glob.replace(token, (text: string, offset: number) => {
    if (text === "{") depth++;
    if (text === "{") return "(";
    if (text === "," && depth > 0) return "|";
    if (text === "}" && depth > 0) {
      depth--;
      return ")";
    }
    if (text === "[") throw new Unsupported(`the glob ${glob} has a [ that is not closed`);
    if (text.startsWith("[")) return translateClass(text);
    if (text.startsWith("\\")) return escapeExpression(text.slice(1));
    if (!/[*?]/.test(text)) return escapeExpression(text);
    if (wildcards === "flat") return text === "?" ? "." : text.replace(/\*+/, ".*");
    return translateWildcard(text, glob.slice(0, offset), glob.slice(offset + text.length));
  });
  if (depth > 0) throw new Unsupported(`the glob ${glob} has a { that is not closed`);
  return `^${body}$`
    .replace(/^\^\(\.\*\/\)\?\[\^\/\]\*(?=[^/]*$)/, (start) => (glob.includes("[") ? start : ""))
    .replace(/^\^\(\.\*\/\)\?/, "(^|/)")
    .replace(/^\^\.\*(?!\$$)|(?<!\\|^\^)\.\*\$$/g, "");
}

function translateWildcard(text: string, before: string, after: string): string {
  if (text === "?") return "[^/]";
  if (text === "/**") return "(/.*)?";
  const startsSegment = /(^|\/)$|(^|\/)\{([^{}]*,)?$/.test(before);
  if (text === "**/") return startsSegment ? "(.*/)?" : "[^/]*/";
  return text === "**" && startsSegment && /^($|[,}])/.test(after) ? ".*" : "[^/]*";
}

function translateClass(text: string): string {
  return text.replace(/^\[!/, "[^").replace(/\\(\w)/g, "$1");
}
