// Formats an outcome as SARIF 2.1.0, with all the fields that GitHub's code scanning requires.
import { checks } from "../checks/registry.js";
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { unique } from "../system/collections.js";
import { packageVersion } from "../system/package-root.js";
import { encodeName } from "../text/paths.js";
import { visibleLines } from "../text/visible.js";
import { fullText, reportedPath, cachedNotice, skippedNotice } from "./finding-text.js";
import { createFingerprinter } from "./fingerprints.js";
import { jsonItems, toJson } from "./json.js";

// GitHub rejects the whole upload if it is over either limit. The size limit applies after gzip.
const maxResults = 25_000;
const maxUploadBytes = 10_000_000;

/** Halves the number of findings until the report fits GitHub's limits. */
export function formatSarif(outcome: Outcome): string {
  const { gzipSync } = process.getBuiltinModule("node:zlib");
  for (let limit = maxResults; ; limit = Math.floor(limit / 2)) {
    const text = [...toDocument(outcome, firstFindings(outcome.findings, limit))].join("");
    if (limit === 0 || text.length < maxUploadBytes / 3 || gzipSync(text).length < maxUploadBytes)
      return text;
  }
}

/** Keeps at most `limit` findings. Warnings are dropped before errors. */
function firstFindings(findings: Finding[], limit: number): Finding[] {
  if (findings.length <= limit) return findings;
  return ["error", "warn"]
    .flatMap((wanted) => findings.filter(({ level }) => level === wanted))
    .slice(0, limit);
}

function* toDocument(outcome: Outcome, shown: Finding[]): Generator<string> {
  const { findings, tasks } = outcome;
  const ids = unique([...outcome.checks, ...tasks, ...shown.map(({ check }) => check)]);
  const notes = [...outcome.notices, ...skippedNotice(outcome), ...cachedNotice(outcome)].map(
    (notice) => ({
      level: "note",
      message: asMessage(notice),
    }),
  );
  if (shown.length < findings.length) {
    const cut = `This report is cut to ${shown.length} of ${findings.length} findings, to fit GitHub's limits. --format json has them all.`;
    notes.unshift({ level: "warning", message: asMessage(cut) });
  }
  const rules = ids.map((id) => toRule(id, outcome));
  const run = {
    tool: { driver: { name: "stagegate", version: packageVersion(), rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notes }],
    columnKind: "unicodeCodePoints",
  };
  const fingerprint = createFingerprinter();
  yield `{\n  "$schema": "https://json.schemastore.org/sarif-2.1.0.json",\n  "version": "2.1.0",\n`;
  yield `  "runs": [${toJson(run).slice(0, -1)},\n  "results": [`;
  yield* jsonItems(shown, (finding) => toResult(finding, fingerprint(finding), outcome.policyFile));
  yield "]}]\n}\n";
}

function toRule(id: string, { tasks, findings }: Outcome): object {
  const isTask = tasks.includes(id);
  const check = isTask ? undefined : checks.find((candidate) => candidate.id === id);
  const summary =
    check?.summary ?? (isTask ? `The policy's task ${id}.` : `stagegate's ${id} finding.`);
  const help = check?.hint ?? findings.find((finding) => finding.check === id)?.hint ?? summary;
  const description = { text: summary.slice(0, 1000) };
  return { id, shortDescription: description, fullDescription: description, help: { text: help } };
}

function toResult(finding: Finding, fingerprint: string, policyFile?: string): object {
  const { check, level, line = 1, column = 1, commit } = finding;
  const artifactLocation = {
    uri: asUri(reportedPath(finding, policyFile)),
    uriBaseId: "%SRCROOT%",
  };
  const region = { startLine: line, startColumn: column, endLine: line, endColumn: column + 1 };
  return {
    ruleId: check,
    level: level === "error" ? "error" : "warning",
    message: asMessage(fullText(finding)),
    locations: [{ physicalLocation: { artifactLocation, region } }],
    partialFingerprints: { primaryLocationLineHash: fingerprint },
    properties: commit && { commit },
  };
}

/** Escapes a SARIF message, in which brackets would make a link and braces a placeholder. */
function asMessage(text: string): { text: string } {
  return {
    text: visibleLines(text)
      .replace(/\\(?=[\\[\]])|[[\]]/g, "\\$&")
      .replace(/[{}]/g, "$&$&"),
  };
}

function asUri(path: string): string {
  return encodeName(path)
    .toString("latin1")
    .replace(
      /[^\w/.~-]/g,
      (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
    );
}
