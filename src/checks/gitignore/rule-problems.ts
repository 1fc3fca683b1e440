// Finds the lines of one .gitignore that cannot work.
import type { Tree } from "../../snapshot/types.js";
import { encodeName, fromLatin1, parentFolder } from "../../text/paths.js";
import { replaceRange, type ContentFile, type ContentProblem } from "../support/check.js";
import type { ExcludingRule } from "./excluded-folders.js";
import { findOverruled } from "./overruled.js";
import { matchesFile, parsePattern } from "./patterns.js";
import { longestRule, readRules, type RuleLine } from "./rules.js";
import { findBackslashAfterFolder, findSyntaxProblem } from "./syntax.js";

const folderHint =
  "Git never looks inside an excluded folder. Exclude its contents instead, as in build/* rather than build/.";
const orderHint =
  "The last line that matches a path decides. Put the narrower rule after the wider one, or delete it.";

export function findRuleProblems(
  file: ContentFile,
  tree: Tree,
  findExcluding: ExcludingRule,
): ContentProblem[] {
  const rules = readRules(file.text);
  const overruled = findOverruled(rules);
  const duplicates = findDuplicates(rules);
  return rules.flatMap((rule): ContentProblem | ContentProblem[] => {
    if (rule.text.length > longestRule) return [];
    const syntax = syntaxProblem(file, tree, rule);
    if (syntax) return syntax;
    const parent = findExcluding(file.path, rule.text);
    if (parent) {
      const message = `has no effect: "${parent.pattern}" at ${parent.source}:${parent.line} excludes its folder`;
      const cause = rules.find(({ line }) => line === parent.line && parent.source === file.path);
      return blame(file, rule, cause, { message, hint: folderHint });
    }
    if (duplicates.has(rule)) {
      return {
        offset: rule.start,
        message: "a duplicate rule",
        hint: "An earlier line says the same. Delete this one, then stage the file again.",
        edits: replaceRange(rule.start, rule.next, ""),
      };
    }
    const later = overruled.get(rule);
    if (!later) return [];
    const message = `has no effect: ${describe(later)} always overrules it`;
    return blame(file, rule, later, { message, hint: orderHint });
  });
}

function syntaxProblem(file: ContentFile, tree: Tree, rule: RuleLine): ContentProblem | undefined {
  const { text, start, end, next } = rule;
  const problem =
    findSyntaxProblem(text, file.text.slice(end, next).replace(/^\r?$/, "\n")) ??
    findBackslashAfterFolder(text, (name) => tree.hasFolder(parentFolder(file.path) + name));
  if (!problem || matchesTrackedFile(tree, parentFolder(file.path), text)) return undefined;
  const { message, hint, fixed } = problem;
  const edits = fixed === undefined ? undefined : replaceRange(start, end, fixed);
  return { offset: start, message, hint, edits };
}

/** A rule that looks mistyped works after all if a file has such a name. */
function matchesTrackedFile(tree: Tree, folder: string, rule: string): boolean {
  const pattern = parsePattern(rule);
  if (!pattern) return false;
  for (const { path } of tree.below(folder))
    if (matchesFile(pattern, encodeName(path.slice(folder.length)).toString("latin1"))) return true;
  return false;
}

/** Reports a rule without effect on its own line, or on that of its cause if only that is new. */
function blame(
  file: ContentFile,
  rule: RuleLine,
  cause: RuleLine | undefined,
  problem: ContentProblem,
): ContentProblem {
  if (!cause || file.inScope(rule.start)) return { ...problem, offset: rule.start };
  return { ...problem, offset: cause.start, message: `leaves ${describe(rule)} without effect` };
}

/**
 * Duplicates are looked for only within a run of `!` rules or a run of plain rules. After a rule of
 * the other kind, which may have undone the first copy, a repeat has an effect.
 */
function findDuplicates(rules: RuleLine[]): Set<RuleLine> {
  const duplicates = new Set<RuleLine>();
  const run = new Set<string>();
  for (const [index, rule] of rules.entries()) {
    if (rule.isException !== rules[index - 1]?.isException) run.clear();
    if (run.has(rule.text)) duplicates.add(rule);
    run.add(rule.text);
  }
  return duplicates;
}

function describe({ text, line }: RuleLine): string {
  return `"${fromLatin1(text)}" on line ${line}`;
}
