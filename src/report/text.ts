// Formats an outcome as the text report for people: findings by file, hints, the result line and
// the suggested commands.
import { countLevel, hasErrors, type Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { ShownFailure } from "../findings/progress.js";
import { groupBy, unique } from "../system/collections.js";
import { listSome, plural } from "../text/units.js";
import { visible, visibleInColour, visibleLines } from "../text/visible.js";
import { suggestedSteps, type CommandContext } from "./suggestions.js";
import { wrap, type Paint } from "./terminal.js";

export interface TextOptions {
  paint: Paint;
  verbose?: boolean;
  /** What an error blocks, when a hook is running. */
  action?: "commit" | "push";
  /** Whether the fixes are only shown. The result is then what it would be after them. */
  isPreview?: boolean;
  /** Called only if the report may suggest a command. */
  commandContext: () => CommandContext;
  /** Whether the report follows the progress output, in which failures were already printed. */
  isBelowProgress?: () => boolean;
}

const maxFiles = 20;
const maxPerFile = 8;
const maxHints = 30;

export function formatText(outcome: Outcome, options: TextOptions): string[] {
  const { paint, verbose } = options;
  const untouched = verbose
    ? []
    : outcome.findings.filter(({ isInUntouchedFile }) => isInUntouchedFile);
  const isFolded = untouched.length > maxPerFile;
  const findings = isFolded
    ? outcome.findings.filter(({ isInUntouchedFile }) => !isInUntouchedFile)
    : outcome.findings;
  const lines = [
    ...(verbose ? outcome.details.map((line) => paint("dim", visibleLines(line))) : []),
    ...fixedLines(outcome, options),
    ...[...outcome.notices, ...(isFolded ? [untouchedFilesNotice(untouched)] : [])].flatMap(
      (notice) => noticeLines(notice, paint),
    ),
  ];
  if (findings.length === 0) return [...lines, resultLine(outcome, options)];

  const groups = [...groupBy(findings, groupHeading)];
  const blocking = groups.filter(([, group]) => hasErrors(group));
  const ordered = [...blocking, ...groups.filter(([, group]) => !hasErrors(group))];
  const shown = verbose ? ordered : ordered.slice(0, maxFiles);
  const body = shown.flatMap(([heading, group]) => {
    const block = groupLines(heading, group, options);
    return block.at(-1) === "" ? block : [...block, ""];
  });
  if (shown.length < ordered.length) {
    const more = plural(ordered.length - shown.length, "more file");
    body.push(`... and ${more}. stagegate check --verbose lists them all.`, "");
  }
  const steps = suggestedSteps(findings, options.commandContext()).flatMap(
    ({ title, commands }) => [
      "",
      title,
      ...commands.map((command) => `  ${paint("bold", command)}`),
    ],
  );
  return [...lines, ...(lines.length > 0 ? [""] : [])].concat(
    body,
    hintLines(findings, paint),
    "",
    resultLine(outcome, options),
    steps,
  );
}

function untouchedFilesNotice(untouched: Finding[]): string {
  const checks = listSome(unique(untouched.map(({ check }) => check)));
  return `${untouched.length} old findings of ${checks} are in files that this change does not touch. Before a commit, check --verbose lists them.`;
}

export function noticeLines(notice: string, paint: Paint): string[] {
  return wrap(visible(notice), "note: ").map((line) =>
    line.replace(/^note:/, paint("yellow", "$&")),
  );
}

function fixedLines(
  { fixed }: Outcome,
  { paint, verbose, isPreview, commandContext }: TextOptions,
): string[] {
  if (fixed.length === 0) return [];
  const shown = verbose ? fixed : fixed.slice(0, maxFiles);
  const verb = paint("green", isPreview ? "would fix" : "fixed");
  return [
    ...shown.map(
      ({ path, by }) => `${verb} ${visible(path)} ${paint("dim", `[${visible(by.join(", "))}]`)}`,
    ),
    ...(shown.length < fixed.length
      ? [`... and ${plural(fixed.length - shown.length, "more file")}`]
      : []),
    ...(isPreview ? [] : [paint("dim", `To undo that: ${commandContext().program} fix --undo`)]),
  ];
}

function groupHeading({ path, commit }: Finding): string {
  if (commit === undefined) return path ?? "";
  return `${path === undefined ? "" : `${path}, in `}commit ${commit.slice(0, 10)}`;
}

function groupLines(heading: string, findings: Finding[], options: TextOptions): string[] {
  const { paint, verbose } = options;
  const errors = findings.filter(({ level }) => level === "error");
  const isCut = !verbose && heading !== "" && findings.length > maxPerFile;
  const shown = isCut ? (errors.length > 0 ? errors : findings).slice(0, maxPerFile) : findings;
  const advice = unique(findings.map((finding) => finding.advice));
  const note = advice.length === 1 && advice[0] ? ` ${paint("yellow", `(${advice[0]})`)}` : "";
  return [
    ...(heading === "" ? [] : [paint("bold", visible(heading)) + note]),
    ...shown.flatMap((finding) =>
      findingLines(
        withoutShownOutput(finding, options),
        note === "",
        heading === "" ? "" : "  ",
        paint,
      ),
    ),
    ...(isCut ? [`  ... and ${plural(findings.length - shown.length, "more finding")}`] : []),
  ];
}

function withoutShownOutput(finding: Finding, { isBelowProgress }: TextOptions): Finding {
  if (!finding.isOutputShown || !finding.output || !isBelowProgress?.()) return finding;
  return { ...finding, message: `${finding.message}, as shown above`, output: undefined };
}

export function findingLines(
  finding: ShownFailure & Partial<Finding>,
  withAdvice: boolean,
  indent: string,
  paint: Paint,
): string[] {
  const { check, level, line, column, message, excerpt, output, colouredOutput, advice } = finding;
  const place = line === undefined ? "" : `${line}${column === undefined ? "" : `:${column}`} `;
  const label = level === "error" ? paint("red", "error") : paint("yellow", "warning");
  const note = withAdvice && advice ? ` (${advice})` : "";
  const lines = [
    `${indent}${place}${label}: ${visible(message.replace(/^error:? /, ""))}${note} ${paint("dim", `[${visible(check)}]`)}`,
  ];
  if (excerpt) {
    const bar = `${indent}  ${paint("dim", "|")}`;
    lines.push(
      `${bar} ${excerpt.text}`.trimEnd(),
      `${bar} ${" ".repeat(excerpt.caret)}${paint("red", "^")}`,
    );
  }
  // A task's output is not indented, so that terminals and editors still recognise the paths in it.
  if (!output) return lines;
  const hasColour = colouredOutput !== undefined && paint("red", "") !== "";
  return [...lines, hasColour ? visibleInColour(colouredOutput) : visibleLines(output), ""];
}

function hintLines(findings: Finding[], paint: Paint): string[] {
  const checksByHint = new Map<string, Set<string>>();
  for (const { hint, check } of findings) {
    checksByHint.set(hint, (checksByHint.get(hint) ?? new Set<string>()).add(check));
  }
  return [...checksByHint].slice(0, maxHints).flatMap(([hint, checks]) => {
    const label = visible(listSome([...checks], 3));
    const [first = "", ...rest] = wrap(
      `${label}: ${visible(hint.trim().replace(/\s*\n\s*/g, " "))}`,
      "",
      "  ",
    );
    return [first.replace(label, () => paint("bold", label)), ...rest];
  });
}

function resultLine(outcome: Outcome, { paint, action, isPreview }: TextOptions): string {
  const [errors, warnings] = [
    countLevel(outcome.findings, "error"),
    countLevel(outcome.findings, "warn"),
  ];
  const checked = [
    ...(outcome.commits === undefined ? [] : [plural(outcome.commits, "commit")]),
    outcome.isMessage ? "the message" : plural(outcome.files, "file"),
    plural(outcome.checks.length, "check"),
    ...(outcome.tasks.length > 0 ? [plural(outcome.tasks.length, "task")] : []),
  ];
  const counts = [
    ...(errors > 0 ? [plural(errors, "error")] : []),
    ...(warnings > 0 ? [plural(warnings, "warning")] : []),
  ].join(" and ");
  const result =
    errors > 0
      ? paint("red", `${action ? `${action} blocked by` : "failed with"} ${counts}`)
      : paint("green", counts ? `passed with ${counts}` : "passed");
  const lists = (["cached", "skipped"] as const)
    .filter((key) => outcome[key].length > 0)
    .map((key) => `; ${key}: ${visible(outcome[key].join(", "))}`);
  const condition = isPreview && outcome.fixed.length > 0 ? "with those fixes, " : "";
  return `stagegate: ${condition}${result} (${checked.join(", ")}${lists.join("")})`;
}
