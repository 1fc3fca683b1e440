// Formats an outcome as a JUnit XML report.
import { countLevel, type Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { visible, visibleLines } from "../text/visible.js";
import { fullText, cachedNotice } from "./finding-text.js";

const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Writes a test case for each finding, and for each check or task that passed or was skipped. */
export function* formatJunit({
  findings,
  checks,
  tasks,
  skipped,
  cached,
  notices,
}: Outcome): Generator<string> {
  const flagged = new Set(findings.map(({ check }) => check));
  const passed = [...checks, ...tasks].filter((name) => !flagged.has(name));
  const tests = findings.length + passed.length + skipped.length;
  const counts = `name="stagegate" tests="${tests}" failures="${countLevel(findings, "error")}" errors="0"`;
  yield `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${counts}>\n  <testsuite ${counts} skipped="${skipped.length}">\n`;
  const taken = new Map<string, number>();
  for (const finding of findings) yield findingCase(finding, taken);
  for (const name of passed) yield `    <testcase${attributes({ classname: name, name })}/>\n`;
  for (const name of skipped)
    yield `    <testcase${attributes({ classname: name, name })}><skipped/></testcase>\n`;
  const notes = [...notices, ...cachedNotice({ cached })];
  if (notes.length > 0) yield `    <system-out>${text(notes.join("\n"))}</system-out>\n`;
  yield "  </testsuite>\n</testsuites>\n";
}

/** `taken` counts the cases so far that would have had each name. */
function findingCase(finding: Finding, taken: Map<string, number>): string {
  const { check, level, path, line, column, commit, message } = finding;
  // Viewers merge test cases that have the same name, so the name includes the position.
  const place = [path, line, column].filter((part) => part !== undefined).join(":");
  // JUnit has no warnings, and viewers show only the name of a passed case, so the name says it.
  const mark = level === "warn" ? ["warning:"] : [];
  const title = [...mark, place || message, ...(commit ? [`in ${commit.slice(0, 10)}`] : [])].join(
    " ",
  );
  const count = (taken.get(`${check} ${title}`) ?? 0) + 1;
  taken.set(`${check} ${title}`, count);
  const name = count > 1 ? `${title} (${count})` : title;
  const body =
    level === "error"
      ? `<failure${attributes({ type: check, message })}>${text(fullText(finding))}</failure>`
      : `<system-out>${text(`warning: ${fullText(finding)}`)}</system-out>`;
  return `    <testcase${attributes({ classname: check, name, file: path, line: line?.toString() })}>${body}</testcase>\n`;
}

function attributes(values: Record<string, string | undefined>): string {
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${text(visible(value))}"`))
    .join("");
}

/**
 * Escapes text for XML. XML cannot hold most control characters at all, so they are spelled out.
 */
function text(value: string): string {
  return visibleLines(value).replace(
    /[&<>"\ufffe\uffff]/g,
    (character) => entities[character] ?? "\ufffd",
  );
}
