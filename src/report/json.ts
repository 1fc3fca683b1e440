// Formats an outcome as the JSON report, and has the JSON helpers that other formats share.
import { countLevel, type Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { fullHint } from "./finding-text.js";
import type { Report, ReportFinding, ReportSummary } from "./types.js";

export function toReport(outcome: Outcome): Report {
  const summary = summarize(outcome);
  const findings = outcome.findings.map(toReportFinding);
  const { notices, allowed } = outcome;
  const report = { version: 1, ok: summary.errors === 0, findings, summary, notices } as const;
  return allowed.length > 0 ? { ...report, allowed } : report;
}

/**
 * Yields the report one finding at a time, so that a million findings need not fit in one string.
 */
export function* formatJson(outcome: Outcome): Generator<string> {
  const summary = summarize(outcome);
  yield `{\n  "version": 1,\n  "ok": ${summary.errors === 0},\n  "findings": [`;
  yield* jsonItems(outcome.findings, toReportFinding);
  yield `],\n  "summary": ${toJson(summary)},\n  "notices": ${toJson(outcome.notices)}`;
  yield outcome.allowed.length > 0 ? `,\n  "allowed": ${toJson(outcome.allowed)}\n}\n` : "\n}\n";
}

/** Yields the items of a JSON array, one per line, without the brackets. */
export function* jsonItems<Item>(
  items: Item[],
  convert: (item: Item) => unknown,
): Generator<string> {
  for (const [index, item] of items.entries()) {
    yield `${index > 0 ? "," : ""}\n    ${toJson(convert(item))}`;
  }
  if (items.length > 0) yield "\n  ";
}

/** Like JSON.stringify, but also escapes the control characters that could affect a terminal. */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, undefined, indent).replace(
    /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function toReportFinding(finding: Finding): ReportFinding {
  const { check, level, path, line, column, commit, message, fixable, output } = finding;
  return {
    check,
    level,
    ...(path !== undefined && { path }),
    ...(line !== undefined && { line }),
    ...(column !== undefined && { column }),
    ...(commit !== undefined && { commit }),
    message,
    hint: fullHint(finding),
    fixable,
    ...(output !== undefined && { output }),
  };
}

export function summarize({ findings, files, commits, skipped, cached }: Outcome): ReportSummary {
  return {
    files,
    ...(commits !== undefined && { commits }),
    errors: countLevel(findings, "error"),
    warnings: countLevel(findings, "warn"),
    skipped,
    ...(cached.length > 0 && { remembered: cached }),
  };
}
