// Keeps the whitespace checks from changing what a line of `.gitignore`, `.gitattributes` or a
// similar file means. A tab, a CR or an escaped space can be part of a pattern there.
import type { Edit } from "../../findings/repair.js";
import { lineAt } from "../../text/lines.js";
import type { Scan } from "./check.js";

/** Returns the part of a line that has an effect. It is empty for a comment or a blank line. */
type RuleReader = (line: string) => string;

// Many tools copy git's format, as for .dockerignore. Templates have names like macOS.gitignore.
const ignoreFileName = /(\.[\w-]*ignore|(^|\/)gitignore)([._-](global|local))?$/i;
const attributesFileName = /(\.|^|\/)gitattributes([._-](global|local))?$|(^|\/)CODEOWNERS$/i;

/** The entry for `caveats` that describes this file. */
export const ruleLinesCaveat =
  "In `.gitignore`, `.gitattributes`, `CODEOWNERS` and ignore files such as `.dockerignore`, whitespace that is part of a rule passes, and no fix touches it.";

/** Whether each line of this file is a rule that matches paths. */
export function isRuleFile(path: string): boolean {
  return ruleReaderFor(path) !== undefined;
}

/** Wraps a scan to drop each problem whose fix would change a rule. */
export function keepingRules(scan: Scan): Scan {
  return (file) => {
    const readRule = ruleReaderFor(file.path);
    if (!readRule) return scan(file);
    return [...scan(file)].filter(
      ({ edits }) => !edits?.().some((edit) => changesRule(file.text, edit, readRule)),
    );
  };
}

function ruleReaderFor(path: string): RuleReader | undefined {
  if (ignoreFileName.test(path)) return readIgnoreRule;
  return attributesFileName.test(path) ? readAttributesRule : undefined;
}

function changesRule(text: string, edit: Edit, readRule: RuleReader): boolean {
  const { start } = lineAt(text, edit.start);
  const { next } = lineAt(text, edit.end);
  const edited = text.slice(start, edit.start) + edit.text + text.slice(edit.end, next);
  const rulesIn = (lines: string): string =>
    (start === 0 ? lines.replace(/^\xef\xbb\xbf/, "") : lines)
      .split("\n")
      .map(readRule)
      .filter(Boolean)
      .join("\n");
  return rulesIn(text.slice(start, next)) !== rulesIn(edited);
}

/** Git drops one CR from the end of the line, then the spaces that no backslash escapes. */
function readIgnoreRule(line: string): string {
  return line.startsWith("#") ? "" : trimUnescaped(line.replace(/\r$/, ""), " ");
}

/** Spaces, tabs and CRs only separate the pattern from the fields that follow it. */
function readAttributesRule(line: string): string {
  const rule = trimUnescaped(line.replace(/^[ \t\r]+|\r$/g, ""), " \t\r");
  return rule.startsWith("#") ? "" : rule;
}

/** Removes these characters from the end of the line, up to one that a backslash escapes. */
function trimUnescaped(line: string, blanks: string): string {
  let end = 0;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === "\\") end = ++at + 1;
    else if (!blanks.includes(line.charAt(at))) end = at + 1;
  }
  return line.slice(0, end);
}
