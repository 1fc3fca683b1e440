// Finds the ignore rules that a later line of the same file always overrules.
import { groupBy } from "../../system/collections.js";
import { covers, parsePattern } from "./patterns.js";
import type { RuleLine } from "./rules.js";

/**
 * Maps each such rule to the line that overrules it. Git obeys the last line that matches. If the
 * last line that covers a rule agrees with it, the rule is only redundant, and is left out.
 */
export function findOverruled(rules: RuleLine[]): Map<RuleLine, RuleLine> {
  const overruled = new Map<RuleLine, RuleLine>();
  // The rules at the end of the file that are all of one kind have nothing to overrule them.
  const lastOpposed = rules.findLast(
    ({ isException }) => isException !== rules.at(-1)?.isException,
  );
  if (!lastOpposed) return overruled;
  const parsed = rules.flatMap((rule) => {
    const pattern = parsePattern(rule.text);
    return pattern ? [{ rule, pattern }] : [];
  });
  const byName = groupBy(parsed, ({ pattern }) => pattern.fixedName);
  for (const { rule, pattern } of parsed) {
    if (rule.line > lastOpposed.line) break;
    const later = [
      ...(byName.get(undefined) ?? []),
      ...(pattern.fixedName === undefined ? [] : (byName.get(pattern.fixedName) ?? [])),
    ].filter((other) => other.rule.line > rule.line);
    const findLast = (isException: boolean): RuleLine | undefined =>
      later
        .filter((other) => other.rule.isException === isException && covers(other.pattern, pattern))
        .sort((left, right) => left.rule.line - right.rule.line)
        .at(-1)?.rule;
    const opposing = findLast(!rule.isException);
    if (opposing && opposing.line > (findLast(rule.isException)?.line ?? 0))
      overruled.set(rule, opposing);
  }
  return overruled;
}
