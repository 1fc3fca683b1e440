// Formats the result of `stagegate status` as text or JSON.
import { countLevel, type Finding } from "../../findings/finding.js";
import type { Outcome } from "../../findings/outcome.js";
import { toReportFinding } from "../../report/json.js";
import { wrap, type Paint } from "../../report/terminal.js";
import { noticeLines } from "../../report/text.js";
import { groupBy, sum } from "../../system/collections.js";
import { formatSize, listSome, plural } from "../../text/units.js";
import { visible } from "../../text/visible.js";
import { truncatedList, titledSection } from "../sections.js";
import type { ChangedFile, StagedFile, Status } from "./status.js";

const maxFindingsPerFile = 3;
const labelWidth = 14;

export interface StatusOptions {
  paint: Paint;
  program: string;
  verbose?: boolean;
}

/** `outcome` is missing when merge conflicts kept the checks from running. */
export function statusJson(status: Status, outcome?: Outcome): object {
  return {
    version: 1,
    ok: outcome !== undefined && blockingFindings(outcome).length === 0,
    ...status,
    findings: outcome?.findings.map(toReportFinding) ?? [],
    skipped: outcome?.skipped ?? [],
    notices: outcome?.notices ?? [],
  };
}

export function statusLines(
  status: Status,
  outcome: Outcome | undefined,
  options: StatusOptions,
): string[] {
  const { paint, verbose } = options;
  const { staged, unstaged, untracked, unmerged, hidden } = status;
  const findings = groupBy(outcome?.findings ?? [], ({ path }) => path);
  const stagedPaths = new Set(staged.map(({ path }) => path));
  const elsewhere = (outcome?.findings ?? []).filter(
    ({ path }) => path === undefined || !stagedPaths.has(path),
  );
  const flaggedFirst = staged.toSorted(
    (left, right) => Number(findings.has(right.path)) - Number(findings.has(left.path)),
  );
  const list = <Item>(items: Item[], show: (item: Item) => string | string[]): string[] =>
    truncatedList(items, show, verbose);
  const row = (label: string, text: string): string =>
    `  ${label.padEnd(Math.max(labelWidth, label.length + 1))}${visible(text)}`;
  const size = formatSize(sum(staged.map((file) => file.size ?? 0)));

  return [
    visible(heading(status)),
    ...titledSection(
      paint,
      `In the next commit (${plural(staged.length, "file")}, ${size})`,
      list(flaggedFirst, (file) => [
        stagedRow(file, paint),
        ...findingRows(findings.get(file.path) ?? [], options),
      ]),
    ),
    ...titledSection(
      paint,
      "Other findings",
      list(elsewhere, (finding) => findingRows([finding], options, true)),
    ),
    ...titledSection(
      paint,
      "Unmerged: resolve, then git add",
      list(unmerged, ({ path, conflict }) => paint("red", row(`${conflict.padEnd(15)} `, path))),
    ),
    ...titledSection(
      paint,
      "Left out, not staged: use git add to include them",
      list(unstaged, (file) => row(file.change, displayName(file, true))),
    ),
    ...titledSection(
      paint,
      "Left out, untracked",
      list(untracked, (path) => `  ${visible(path)}`),
    ),
    ...titledSection(
      paint,
      "Hidden from git status: edits to these are left out",
      list(hidden, ({ path, by }) => `  ${visible(path)} ${paint("dim", `(${by})`)}`),
    ),
    "",
    ...(outcome?.notices ?? []).flatMap((notice) => noticeLines(notice, paint)),
    ...resultLines(status, outcome, options),
  ];
}

function heading({ branch, head, upstream, operation }: Status): string {
  const distance = [
    upstream?.ahead ? `${upstream.ahead} ahead of` : "",
    upstream?.behind ? `${upstream.behind} behind` : "",
  ]
    .filter(Boolean)
    .join(" and ");
  return [
    branch === null ? `Detached at ${head?.slice(0, 10)}` : `On ${branch}`,
    ...(head === null ? ["before the first commit"] : []),
    ...(distance ? [`${distance} ${upstream?.name}`] : []),
    ...(operation ? [`${operation} in progress`] : []),
  ].join(", ");
}

function displayName({ path, from, submodule }: ChangedFile, isWorkingSide = false): string {
  const states = [
    submodule?.commit && "new commits",
    submodule?.modified && "modified content",
    submodule?.untracked && "untracked content",
  ].filter(Boolean);
  return (
    (from === undefined ? path : `${from} -> ${path}`) +
    (submodule ? ` (${["submodule", ...(isWorkingSide ? states : [])].join(", ")})` : "")
  );
}

function stagedRow(file: StagedFile, paint: Paint): string {
  const size = file.size === undefined ? "" : formatSize(file.size);
  const partly = file.partly ? ` ${paint("yellow", "(partly staged)")}` : "";
  return `  ${paint("green", file.change.padEnd(labelWidth - 2))}${size.padStart(9)}  ${visible(displayName(file))}${partly}`;
}

function findingRows(
  findings: Finding[],
  { paint, verbose }: StatusOptions,
  withPath = false,
): string[] {
  const shown = verbose ? findings : findings.slice(0, maxFindingsPerFile);
  const indent = withPath ? "  " : "    ";
  const rows = shown.flatMap(({ check, level, path, line, message, isFixedOnCommit }) => {
    const label = isFixedOnCommit ? "will be fixed" : level === "error" ? "error" : "warning";
    const place = [withPath ? path : undefined, line && `line ${line}`].filter(Boolean).join(", ");
    const lines = wrap(
      visible(`${label}: ${place && `${place}: `}${message} [${check}]`),
      indent,
      `${indent}  `,
    );
    return lines.map((text, index) =>
      index > 0 ? text : text.replace(label, paint(label === "error" ? "red" : "yellow", label)),
    );
  });
  return shown.length < findings.length
    ? [...rows, `${indent}... and ${findings.length - shown.length} more`]
    : rows;
}

function blockingFindings({ findings }: Outcome): Finding[] {
  return findings.filter(({ level, isFixedOnCommit }) => level === "error" && !isFixedOnCommit);
}

function resultLines(
  { staged, operation }: Status,
  outcome: Outcome | undefined,
  { paint, program }: StatusOptions,
): string[] {
  if (!outcome)
    return [
      `stagegate: ${paint("red", "nothing can be committed until the conflicts are resolved")}`,
    ];
  if (staged.length === 0 && operation !== "merge") return ["stagegate: nothing is staged"];
  const errors = blockingFindings(outcome).length;
  const warnings = countLevel(outcome.findings, "warn");
  const summaryText =
    errors > 0
      ? paint("red", `the commit would be blocked by ${plural(errors, "error")}`)
      : paint(
          "green",
          `the checks pass${warnings > 0 ? ` with ${plural(warnings, "warning")}` : ""}`,
        );
  return [
    `stagegate: ${summaryText}`,
    ...(outcome.skipped.length > 0
      ? wrap(visible(`Not run here: ${listSome(outcome.skipped)}`), "", "  ")
      : []),
    ...(errors > 0 || outcome.skipped.length > 0
      ? [`For ${errors > 0 ? "how to fix these" : "the tasks too"}: ${program} check`]
      : []),
  ];
}
