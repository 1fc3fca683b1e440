// Formats the output of `stagegate purge`.
import { maxTargets, pathArgument } from "../../report/suggestions.js";
import type { Paint } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { pathspec } from "../../shell/quote.js";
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
    ...listNotices(plan, program).flatMap((notice) => noticeLines(notice, paint)),
    isDryRun
      ? "Nothing was changed."
      : `No file on disk was removed. To undo this: ${program} purge --undo`,
  ];
}

export function undoneLines(record: PurgeRecord): string[] {
  return [
    `stagegate: undid the purge, and ${visible(branchName(record))} is at ${short(record.from)} again`,
  ];
}

function listNotices({ record, rewritten, ...plan }: PurgePlan, program: string): string[] {
  const about = (names: string[], text: (list: string) => string): string[] =>
    names.length > 0 ? [text(listSome(names, 10))] : [];
  return [
    ...about(plan.otherNames, (list) => `It also goes under its other names: ${list}.`),
    ...about(plan.reverted, (list) => `The version from before stays: ${list}.`),
    ...about(
      plan.notOnDisk,
      (list) =>
        `Not on disk, so only the old commits have this version of ${list}, and git deletes those in time. To write it to disk: git restore --source=${short(record.from)} -- ${plan.notOnDisk.slice(0, maxTargets).map(pathspec).join(" ")}`,
    ),
    ...about(plan.stillStaged, (list) => `Your staged edits are still staged: ${list}.`),
    ...about(
      plan.notIgnored,
      (list) =>
        `A ! rule keeps git from ignoring ${list}. To overrule it: ${program} ignore ${plan.notIgnored.map(pathArgument).join(" ")}`,
    ),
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
