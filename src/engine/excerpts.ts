// Cuts out the piece of a line that the text report shows under a finding.
import { maskSecrets } from "../checks/secrets/mask.js";
import type { Finding } from "../findings/finding.js";
import { iterateLines, type Line } from "../text/lines.js";
import { decodeName } from "../text/paths.js";
import { visible } from "../text/visible.js";
import { decodeLatin1 } from "./checks/content-file.js";

const charactersBefore = 40;
const charactersShown = 64;

/** The lines of `text` that the findings point at, by line number. */
export function linesWithFindings(text: string, findings: Finding[]): Map<number, Line> {
  const wanted = new Set(findings.flatMap(({ line }) => line ?? []));
  const lines = new Map<number, Line>();
  let number = 0;
  for (const line of iterateLines(text)) {
    if (lines.size === wanted.size) break;
    if (wanted.has(++number)) lines.set(number, line);
  }
  return lines;
}

/** Sets `excerpt` on each finding that has a line. A binary file gets no excerpts. */
export function addExcerpts(content: Buffer, path: string, findings: Finding[]): void {
  if (content.includes(0)) return;
  // Secrets are always masked, even if the policy has no secrets check or the finding is about
  // something else.
  const text = maskSecrets(decodeLatin1(content), path);
  const bytes = text === decodeLatin1(content) ? content : Buffer.from(text, "latin1");
  const lines = linesWithFindings(text, findings);
  for (const finding of findings) {
    const line = lines.get(finding.line ?? 0);
    if (line) finding.excerpt = createExcerpt(bytes, line, finding.column ?? 1);
  }
}

function createExcerpt(bytes: Buffer, line: Line, column: number): Finding["excerpt"] {
  const advance = (from: number, characters: number): number => {
    let at = from;
    for (let count = 0; count < characters && at < line.end; count++) {
      do at++;
      while (at < line.end && (bytes.readUInt8(at) & 0xc0) === 0x80);
    }
    return at;
  };
  const skipped = column > charactersShown - 8 ? column - 1 - charactersBefore : 0;
  const start = advance(line.start, skipped);
  const problem = advance(start, column - 1 - skipped);
  const end = advance(start, charactersShown);
  const show = (from: number, to: number): string => decodeName(bytes.subarray(from, to));

  const before = visible(
    ((start > line.start ? "…" : "") + show(start, problem)).replaceAll("\t", "→"),
  );
  const rest = show(problem, end).replace(/^ [ \t]*|[ \t]+$/g, (run) => run.replaceAll(" ", "·"));
  const ending =
    end < line.end ? "…" : problem === line.end && line.next - line.end === 2 ? "\\r" : "";
  return { text: before + visible(rest.replaceAll("\t", "→")) + ending, caret: [...before].length };
}
