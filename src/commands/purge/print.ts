// Formats the output of `stagegate purge`.
import type { Paint } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { listSome, plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import type { PurgePlan } from "./plan.js";
import type { PurgeRecord } from "./record.js";

interface PrintOptions {
  isDryRun: boolean;
  program: string;
  paint: Paint;
}

export function purgedLines(plan: PurgePlan, { isDryRun, program, paint }: PrintOptions): string[] {
  const { record, rewritten, targets } = plan;
  const commits = `${plural(rewritten.ids.size, "commit")} of ${branchName(record)}`;
  const done = [
    `${isDryRun ? "would rewrite" : "rewrote"} ${commits} without ${listSome(targets, 5)}`,
    ...(record.rules.length > 0
      ? [`${isDryRun ? "would add" : "added"} ${listSome(record.rules, 5)} to .gitignore on disk`]
      : []),
  ];
  return [
    ...done.map((line) => `stagegate: ${visible(line)}`),
    ...listNotices(plan).flatMap((notice) => noticeLines(notice, paint)),
    isDryRun
      ? "Nothing was changed."
      : `Your files on disk stay. To undo this: ${program} purge --undo`,
  ];
}

export function undoneLines(record: PurgeRecord): string[] {
  return [
    `stagegate: undid the purge, and ${visible(branchName(record))} is at ${short(record.from)} again`,
  ];
}

function listNotices({ rewritten, ...plan }: PurgePlan): string[] {
  const about = (names: string[], text: (list: string) => string): string[] =>
    names.length > 0 ? [text(listSome(names, 10))] : [];
  return [
    ...about(plan.otherNames, (list) => `It also goes under its other names: ${list}.`),
    ...about(plan.reverted, (list) => `The version that is pushed already stays: ${list}.`),
    ...(rewritten.emptied > 0
      ? [`That leaves ${plural(rewritten.emptied, "commit")} with a message, but no change.`]
      : []),
    ...about(
      rewritten.signed.map(short),
      (list) => `These commits lose their signatures: ${list}.`,
    ),
    ...about(plan.copies, (list) => `The commits still have a copy of it: ${list}.`),
    ...about(plan.holders, (list) => `These still hold it, and are not changed: ${list}.`),
    ...about(
      plan.silent,
      (list) => `No answer came from ${list}, so the last fetch or push was trusted.`,
    ),
  ];
}

function branchName({ ref }: PurgeRecord): string {
  return ref.replace(/^refs\/heads\//, "");
}

function short(id: string): string {
  return id.slice(0, 10);
}
