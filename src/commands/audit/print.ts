// Formats the result of `stagegate audit` as text or JSON, with commands that fix what it found.
import { wrap, type Paint } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { sum } from "../../system/collections.js";
import { formatSize } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { adviceLines } from "../ignore/print.js";
import { truncatedList, titledSection } from "../sections.js";
import type { Audit } from "./audit.js";
import type { FolderSize, LargeBlob } from "./history-size.js";
import { suggestedCommands, type SuggestionContext, type Topic } from "./suggestions.js";

const barWidth = 24;
const maxFolders = 10;

export function auditJson(audit: Audit, context: SuggestionContext): object {
  const junk = audit.advice.groups.flatMap(({ rules, isDoubtful }) =>
    rules.map((rule) => ({ ...rule, doubtful: isDoubtful })),
  );
  const remedies = suggestedCommands(audit, context);
  return { version: 1, ...audit, advice: undefined, tree: undefined, junk, remedies };
}

export function auditLines(
  audit: Audit,
  { paint, verbose, ...context }: SuggestionContext & { paint: Paint; verbose?: boolean },
): string[] {
  const { storedSize, budget, largest, trackedIgnored, deadRules, largeUntracked } = audit;
  const suggestions = suggestedCommands(audit, context);
  const share = storedSize / budget;
  const topic = <Item>(
    key: Topic,
    title: string,
    items: Item[],
    show: (item: Item) => string | string[],
  ): string[] =>
    titledSection(paint, title, [
      ...truncatedList(items, show, verbose || key === "largest"),
      ...suggestions[key].flatMap((step) => [
        "",
        ...wrap(step.title, "  "),
        ...step.commands.map((command) => `    ${paint("bold", command)}`),
      ]),
    ]);
  const isTidy = trackedIgnored.length + deadRules.length + largeUntracked.length === 0;
  return [
    paint(
      "bold",
      `All versions of all files take ${formatSize(storedSize)}, of a budget of ${formatSize(budget)}`,
    ),
    `  ${paint(share > 1 ? "red" : share > 0.5 ? "yellow" : "green", bar(share))} ${Math.round(share * 100)}%`,
    ...titledSection(
      paint,
      `${"By folder".padEnd(barWidth + 2)}${"stored".padStart(10)}${"now".padStart(10)}`,
      folderRows(audit, verbose),
    ),
    ...topic(
      "largest",
      "Largest blobs in history, with the first commit of each",
      largest,
      (blob) => blobRow(blob, paint),
    ),
    ...(context.root === undefined
      ? []
      : adviceLines(audit.advice, context.program, paint, verbose)),
    ...topic(
      "trackedIgnored",
      "Tracked files that are ignored",
      trackedIgnored.filter(
        ({ path }) => context.root === undefined || !audit.advice.covered.has(path),
      ),
      ({ path, rule }) =>
        `  ${visible(path)} ${paint("dim", visible(`("${rule.pattern}" at ${rule.source}:${rule.line})`))}`,
    ),
    ...topic("deadRules", "Ignore rules that cannot work", deadRules, ({ path, line, message }) =>
      wrap(visible(`${path}${line ? `:${line}` : ""}: ${message}`), "  ", "    "),
    ),
    ...topic(
      "largeUntracked",
      `Untracked files over ${formatSize(audit.large)} that are not ignored`,
      largeUntracked,
      ({ path, size }) => `  ${formatSize(size).padStart(9)}  ${visible(path)}`,
    ),
    ...(isTidy
      ? [
          "",
          paint(
            "green",
            "No ignored file is tracked, every ignore rule works, and no large file is untracked.",
          ),
        ]
      : []),
    ...audit.notices.flatMap((notice) => noticeLines(notice, paint)),
  ];
}

function bar(share: number): string {
  const filled = Math.min(barWidth, Math.ceil(share * barWidth) || 0);
  return "█".repeat(filled) + "░".repeat(barWidth - filled);
}

function folderRows({ folders, storedSize }: Audit, isVerbose = false): string[] {
  const rest = isVerbose || folders.length <= maxFolders + 1 ? [] : folders.slice(maxFolders);
  const total = (key: "storedSize" | "currentSize"): number => sum(rest.map((row) => row[key]));
  const others: FolderSize[] =
    rest.length > 0
      ? [
          {
            folder: `(${rest.length} more)`,
            storedSize: total("storedSize"),
            currentSize: total("currentSize"),
          },
        ]
      : [];
  return [...folders.slice(0, folders.length - rest.length), ...others].map(
    (row) =>
      `  ${bar(row.storedSize / storedSize)}${formatSize(row.storedSize).padStart(10)}${formatSize(row.currentSize).padStart(10)}  ${visible(row.folder)}`,
  );
}

function blobRow(
  { size, commit = "", path, present, pathPresent, onBranch, overGithubLimit }: LargeBlob,
  paint: Paint,
): string {
  const state = present
    ? "present"
    : pathPresent
      ? "replaced"
      : onBranch
        ? "on a branch"
        : "deleted";
  const mark = overGithubLimit ? ` ${paint("red", "(over GitHub's 100 MB limit)")}` : "";
  return `  ${formatSize(size).padStart(9)}  ${paint("dim", commit.slice(0, 10).padEnd(10))}  ${state.padEnd(11)}  ${visible(path)}${mark}`;
}
