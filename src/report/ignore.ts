import type { Ignored } from "../ignore/ignore.js";
import { listSome, plural } from "../text/units.js";
import { visible } from "../text/visible.js";
import type { Paint } from "./terminal.js";
import { noticeLines } from "./text.js";

export function ignoredLines(
  { additions, covered, untracked, notices }: Ignored,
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
