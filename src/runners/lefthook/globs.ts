// Converts the values of lefthook's `glob` and `exclude` keys into policy patterns.
import type { Pattern } from "../../text/path-patterns.js";
import { globToExpression, type Wildcards } from "../glob-expression.js";
import { fromPython } from "../python-expression.js";

/** The pattern for a `glob` value. lefthook ignores case there, and stagegate's globs never do. */
export function includePattern(glob: string, wildcards: Wildcards): Pattern {
  if (!/\p{L}/u.test(glob)) return excludePattern(glob, wildcards);
  return { regex: `(?i)${globToExpression(glob, wildcards)}` };
}

/** The pattern for an `exclude` value, which is case-sensitive. */
export function excludePattern(glob: string, wildcards: Wildcards): Pattern {
  const anyName = wildcards === "flat" ? /^\*+(?=[^*]*$)/ : /^\*\*\/\*(?=[^*]*$)/;
  const ending = glob.replace(anyName, "");
  if (ending !== glob && /^([\w.-]|\{[\w-]+(,[\w-]+)+\})*$/.test(ending)) return `*${ending}`;
  const folder = /^((?:\w[\w.-]*\/|\.\w[\w.-]*\/)+)\*+$/.exec(glob)?.[1];
  if (folder && wildcards === "flat") return `/${folder}`;
  return { regex: globToExpression(glob, wildcards) };
}

/** Before lefthook 2, an `exclude` that was not a list was a regular expression. */
export function legacyExcludePattern(exclude: unknown): Pattern | undefined {
  const isExpression = typeof exclude === "string" && /\\\.|^\^|\$$|\|/.test(exclude);
  return isExpression ? { regex: fromPython(exclude) } : undefined;
}
