// Formats an outcome as the text report for people: findings by file, hints, the suggested
// commands and the result.
import { findRemoval, hasErrors, type Finding } from "../findings/finding.js";
import type { AppliedAllowEntry, Outcome } from "../findings/outcome.js";
import type { ShownFailure } from "../findings/progress.js";
import { allowEntryText } from "../policy/snippets.js";
import { quote } from "../shell/quote.js";
import { groupBy, unique } from "../system/collections.js";
import { withProgramName } from "../system/program-name.js";
import { listSome, plural } from "../text/units.js";
import { visible, visibleInColour, visibleLines } from "../text/visible.js";
import { foldDoubtfulFolders } from "./doubtful-folders.js";
import { headlineLines, resultLines, type ResultOptions } from "./result.js";
import { lowerFirst, suggestedSteps, trialAdvice, type CommandContext } from "./suggestions.js";
import { wrap, type Paint } from "./terminal.js";

export interface TextOptions extends ResultOptions {
  verbose?: boolean;
  /** Called only if the report may suggest a command. */
  commandContext: () => CommandContext;
  /** Whether the report follows the progress output, in which failures were already printed. */
  isBelowProgress?: () => boolean;
}

const maxFiles = 20;
const maxRemovals = 8;
const maxPerFile = 8;
const maxHints = 30;

/** A report in its parts, so that the reports of two hooks can be joined. */
export interface TextReport {
  /** For a hook that blocks: the line that says so and why, as VS Code shows only the first. */
  headline: string[];
  /** The files that were fixed. */
  fixed: string[];
  body: string[];
  /** The result and its causes. They come last, as lazygit shows only the last lines. */
  result: string[];
}

export function formatText(outcome: Outcome, options: TextOptions): TextReport {
  const { paint, verbose } = options;
  const untouched = verbose
    ? []
    : outcome.findings.filter(({ isInUntouchedFile }) => isInUntouchedFile);
  const isFolded = untouched.length > maxPerFile;
  const listed = isFolded
    ? outcome.findings.filter(({ isInUntouchedFile }) => !isInUntouchedFile)
    : outcome.findings;
  const findings = verbose ? listed : foldDoubtfulFolders(listed);
  const details = verbose ? [...outcome.details, ...outcome.allowed.map(allowedLine)] : [];
  const notes = [
    ...details.map((line) => paint("dim", visibleLines(line))),
    ...[...outcome.notices, ...(isFolded ? [untouchedFilesNotice(untouched)] : [])].flatMap(
      (notice) => noticeLines(notice, paint),
    ),
  ];
  const fixed = fixedLines(outcome, options);
  if (findings.length === 0)
    return { headline: [], fixed, body: notes, result: resultLines(outcome, options) };

  const context = options.commandContext();
  const sections = [
    notes,
    findingList(findings, options, context),
    hintLines(findings, paint),
    ...stepSections(findings, context, paint),
  ].filter((lines) => lines.length > 0);
  return {
    headline: headlineLines(findings, options),
    fixed: fixed.length > 0 && notes.length === 0 ? [...fixed, ""] : fixed,
    body: sections.flatMap((lines) => [...lines, ""]),
    result: resultLines(outcome, options),
  };
}

function findingList(findings: Finding[], options: TextOptions, context: CommandContext): string[] {
  const groups = [...groupBy(findings, groupHeading)];
  // What must leave git comes first, so that no list of small problems can push it out of sight.
  const rank = ([, group]: [string, Finding[]]): number =>
    group.some(findRemoval) ? 0 : hasErrors(group) ? 1 : 2;
  const ranked = groupBy(groups, rank);
  const ordered = [0, 1, 2].flatMap((place) => ranked.get(place) ?? []);
  // One command takes them all out, so a few of them are enough to show.
  const unlisted = new Set(ranked.get(0)?.slice(maxRemovals));
  const shown = options.verbose
    ? ordered
    : ordered.filter((group) => !unlisted.has(group)).slice(0, maxFiles);
  const blocks = shown.map(([heading, group]) => groupLines(heading, group, options));
  if (shown.length < ordered.length) {
    const more = plural(ordered.length - shown.length, "more file");
    const command = [
      "check --verbose",
      ...[...(context.range ?? []), ...context.fixOptions].map(quote),
    ];
    // No command repeats the check of a push.
    const way =
      options.action === "push" ? "" : ` To list them all: ${context.program} ${command.join(" ")}`;
    blocks.push([`... and ${more}.${way}`]);
  }
  // Blocks of one line each need no blank line between them.
  const lines = blocks.flatMap((block, index) =>
    block.at(-1) === "" || block.length + (blocks[index + 1]?.length ?? 0) === 2
      ? block
      : [...block, ""],
  );
  return lines.slice(0, lines.findLastIndex((line) => line !== "") + 1);
}

/** What the errors need comes first, then the alternatives, and then what only the warnings need. */
function stepSections(findings: Finding[], context: CommandContext, paint: Paint): string[][] {
  const errors = findings.filter(({ level }) => level === "error");
  const steps = suggestedSteps(errors.length > 0 ? errors : findings, context);
  const printed = new Set(steps.flatMap(({ commands }) => commands));
  const warnings = errors.length > 0 ? findings.filter(({ level }) => level === "warn") : [];
  const optional = suggestedSteps(warnings, context)
    .filter((step) => !step.isAlternative && step.commands.some((line) => !printed.has(line)))
    .map(({ title, commands }) => ({ title: `For the warnings, ${lowerFirst(title)}`, commands }));
  return [...steps, ...optional].map(({ title, commands }) =>
    // This command fixes nothing, so it is kept out of the lists of commands to paste.
    title.endsWith(trialAdvice.slice(1))
      ? [`${title} ${paint("bold", commands.join())}`]
      : [title, ...commands.map((command) => `  ${paint("bold", command)}`)],
  );
}

function allowedLine({ paths, ...entry }: AppliedAllowEntry): string {
  const covered = paths.length > 0 ? listSome(paths) : "no changed file";
  return `allow: ${allowEntryText(entry)} covers ${covered}`;
}

function untouchedFilesNotice(untouched: Finding[]): string {
  const checks = listSome(unique(untouched.map(({ check }) => check)));
  return `${untouched.length} old findings of ${checks} are in files that this change does not touch. Before a commit, check --verbose lists them.`;
}

export function noticeLines(notice: string, paint: Paint): string[] {
  return wrap(visible(withProgramName(notice)), "note: ").map((line) =>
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
  const [only] = findings;
  if (only && findings.length === 1 && heading !== "" && !(only.line ?? only.output ?? only.advice))
    return findingLines(only, false, `${paint("bold", visible(heading))}  `, paint);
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
      `${label}: ${visible(
        withProgramName(hint)
          .trim()
          .replace(/\s*\n\s*/g, " "),
      )}`,
      "",
      "  ",
    );
    return [first.replace(label, () => paint("bold", label)), ...rest];
  });
}
