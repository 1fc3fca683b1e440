// The first and the last lines of the text report, which say whether the run passed, and if not, why.
import { countLevel, findRemoval, type Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { groupBy } from "../system/collections.js";
import { plural } from "../text/units.js";
import { visible } from "../text/visible.js";
import type { Paint } from "./terminal.js";

export interface ResultOptions {
  paint: Paint;
  /** What an error blocks, when a hook is running. */
  action?: "commit" | "push";
  /** Whether the fixes are only shown. The result is then what it would be after them. */
  isPreview?: boolean;
}

const maxUncounted = 5;

/** Names the first error. Empty unless a hook blocks. */
export function headlineLines(findings: Finding[], { paint, action }: ResultOptions): string[] {
  const first = findings.find(findRemoval) ?? findings.find(({ level }) => level === "error");
  if (!action || !first) return [];
  const { path, line, message, check } = first;
  const place =
    path === undefined
      ? message.startsWith("failed ")
        ? `${check} `
        : ""
      : `${path}${line === undefined ? "" : `, line ${line}`}: `;
  const others = countLevel(findings, "error") - 1;
  const rest = others > 0 ? `, and ${plural(others, "more error")}` : "";
  const cause = visible(`${place}${message.replace(/^error:? /, "")} [${check}]${rest}`);
  return [`stagegate: ${paint("red", `${action} blocked:`)} ${cause}`, ""];
}

/** The result, and after a failure, how many findings each check has. */
export function resultLines(outcome: Outcome, options: ResultOptions): string[] {
  const { findings } = outcome;
  const counts = (["error", "warn"] as const).flatMap((wanted) => {
    const own = findings.filter(({ level }) => level === wanted);
    return [...groupBy(own, ({ check }) => check)]
      .sort(([, left], [, right]) => right.length - left.length)
      .map(
        ([check, { length }]) =>
          `${check}: ${plural(length, wanted === "warn" ? "warning" : wanted)}`,
      );
  });
  const isWorthCounting = countLevel(findings, "error") > 0 || findings.length > maxUncounted;
  return [resultLine(outcome, options), ...(isWorthCounting ? fillLines(counts.map(visible)) : [])];
}

/** Joins the items with commas, and breaks lines only between them. */
function fillLines(items: string[]): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.pop();
    if (last === undefined) lines.push(`  ${item}`);
    else if (last.length + item.length < 78) lines.push(`${last}, ${item}`);
    else lines.push(`${last},`, `  ${item}`);
  }
  return lines;
}

function resultLine(outcome: Outcome, { paint, action, isPreview }: ResultOptions): string {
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
