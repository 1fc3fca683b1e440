// Formats the output of `stagegate ignore` and `stagegate ignore --suggest`.
import { maxTargets, pathArgument, type SuggestedStep } from "../../report/suggestions.js";
import type { Paint } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { ignoreLine } from "../../shell/quote.js";
import { chunks } from "../../system/collections.js";
import { listSome, plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { titledSection, truncatedList } from "../sections.js";
import type { IgnoreResult } from "./apply.js";
import type { Advice, AdviceGroup } from "./suggest.js";

export function ignoredLines(
  { additions, covered, untracked, names, notices }: IgnoreResult,
  paint: Paint,
): string[] {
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
    ...(untracked.length > 0
      ? [
          `took ${plural(untracked.length, "file")} out of git, not off the disk: ${listSome(names, 3)}`,
        ]
      : []),
  ];
  return [
    ...done.map((line) => `stagegate: ${visible(line)}`),
    ...notices.flatMap((notice) => noticeLines(notice, paint)),
  ];
}

/** Each list starts with a blank line. */
export function adviceLines(
  advice: Advice,
  program: string,
  paint: Paint,
  isVerbose = false,
): string[] {
  return advice.groups.flatMap((group) => {
    const rules = group.rules.map(({ path, pattern }) => visible(pattern ?? ignoreLine(path)));
    const width = Math.min(40, Math.max(...rules.map(({ length }) => length)));
    const rows = group.rules.map(({ reason, tracked }, index) => {
      const note = tracked > 0 ? `; ${plural(tracked, "file")} in git` : "";
      return `  ${rules[index]?.padEnd(width)}  ${paint("dim", visible(reason) + note)}`;
    });
    const { title, commands } = adviceStep(group, program);
    return titledSection(
      paint,
      group.isDoubtful
        ? "Rules for what some projects commit on purpose:"
        : "Rules that this project needs:",
      [
        ...truncatedList(rows, (row) => row, isVerbose),
        "",
        title,
        ...commands.map((command) => `  ${paint("bold", command)}`),
      ],
    );
  });
}

export function adviceStep(
  { isDoubtful, rules, options, paths }: AdviceGroup,
  program: string,
): SuggestedStep {
  const untracks = rules.some(({ tracked }) => tracked > 0)
    ? ", and take their files out of git (not off the disk)"
    : "";
  // The rules come first, so that the paths which they cover get no line of their own.
  const [first = [], ...rest] = chunks(paths.map(pathArgument), maxTargets);
  return {
    title: `${isDoubtful ? "If yours does not, add them" : "To add them"}${untracks}:`,
    commands: [[...options, ...first], ...rest].map(
      (words) => `${program} ignore ${words.join(" ")}`,
    ),
  };
}

/** The lines with which other commands point to `ignore --suggest`. */
export function suggestionTip(program: string): string[] {
  return ["", "To see which ignore rules this project lacks:", `  ${program} ignore --suggest`];
}
