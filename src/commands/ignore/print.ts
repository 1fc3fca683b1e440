// Formats the output of `stagegate ignore` and `stagegate ignore --suggest`.
import { ignoreArgument } from "../../report/suggestions.js";
import type { Paint } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { ignoreLine } from "../../shell/quote.js";
import { listSome, plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import type { IgnoreResult } from "./apply.js";
import type { RuleSuggestion } from "./suggest.js";

export function ignoredLines(
  { additions, covered, untracked, notices }: IgnoreResult,
  paint: Paint,
): string[] {
  const paths = untracked.map(({ path }) => path);
  const done = [
    ...additions.map(({ entry, rules, isChanged }) =>
      isChanged
        ? `added ${listSome(rules)} to ${entry.path}, and staged that`
        : `${entry.path} has ${listSome(rules)} already`,
    ),
    ...covered.map(
      ({ path, rule }) =>
        `${path} is ignored already, by "${rule.pattern}" at ${rule.source}:${rule.line}`,
    ),
    ...(paths.length > 0
      ? [`took ${plural(paths.length, "file")} out of git, not off the disk: ${listSome(paths, 3)}`]
      : []),
  ];
  return [
    ...done.map((line) => `stagegate: ${visible(line)}`),
    ...notices.flatMap((notice) => noticeLines(notice, paint)),
  ];
}

export function suggestionLines(
  suggestions: RuleSuggestion[],
  program: string,
  paint: Paint,
): string[] {
  if (suggestions.length === 0)
    return ["stagegate: no staged manifest calls for a rule that the staged .gitignore lacks"];
  const rules = suggestions.map(({ path, pattern }) => visible(pattern ?? ignoreLine(path)));
  const width = Math.max(...rules.map(({ length }) => length));
  const words = suggestions.map(({ path, pattern }) => ignoreArgument(path, pattern));
  return [
    "Rules that this project lacks:",
    ...suggestions.map(
      ({ manifest }, index) =>
        `  ${rules[index]?.padEnd(width)}  ${paint("dim", `for ${visible(manifest)}`)}`,
    ),
    "",
    "To add them:",
    `  ${paint("bold", [program, "ignore", ...words].join(" "))}`,
  ];
}

/** The lines with which other commands point to `ignore --suggest`. */
export function suggestionTip(program: string): string[] {
  return ["", "To see which ignore rules this project lacks:", `  ${program} ignore --suggest`];
}
