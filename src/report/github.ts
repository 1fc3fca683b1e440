// Formats an outcome as workflow commands, which GitHub Actions shows as annotations.
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { visibleLines } from "../text/visible.js";
import { fullText, cachedNotice, skippedNotice } from "./finding-text.js";

/** Errors come first, because GitHub shows only a few annotations. */
export function* formatGithub(outcome: Outcome): Generator<string> {
  for (const level of ["error", "warn"]) {
    for (const finding of outcome.findings) if (finding.level === level) yield annotation(finding);
  }
  for (const notice of [...outcome.notices, ...skippedNotice(outcome), ...cachedNotice(outcome)])
    yield `::notice title=stagegate::${escapeData(notice)}\n`;
}

function annotation(finding: Finding): string {
  const { check, level, path, line, column } = finding;
  const properties = Object.entries({ file: path, line, col: column, title: check })
    .filter(([, value]) => value !== undefined)
    .map(
      ([name, value]) =>
        `${name}=${escapeData(String(value)).replaceAll(":", "%3A").replaceAll(",", "%2C")}`,
    );
  // The job log shows only the text, so the text repeats the location.
  const place = path === undefined ? "" : `${path}${line ? `:${line}` : ""}: `;
  return `::${level === "error" ? "error" : "warning"} ${properties.join(",")}::${escapeData(place + fullText(finding))}\n`;
}

function escapeData(text: string): string {
  return visibleLines(text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A"));
}
