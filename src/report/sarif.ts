import { checks } from "../checks/registry.js";
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { unique } from "../system/collections.js";
import { packageVersion } from "../system/package-root.js";
import { encodeName } from "../text/names.js";
import { visibleLines } from "../text/visible.js";
import { jsonItems, toJson } from "./json.js";
import { fullText, skippedNotice } from "./prose.js";

/** SARIF 2.1.0. */
export function* formatSarif(outcome: Outcome): Generator<string> {
  const ids = unique([
    ...outcome.checks,
    ...outcome.tasks,
    ...outcome.findings.map(({ check }) => check),
  ]);
  const rules = ids.map((id) => {
    const check = outcome.tasks.includes(id)
      ? undefined
      : checks.find((candidate) => candidate.id === id);
    return {
      id,
      ...(check && { shortDescription: { text: check.summary }, help: { text: check.hint } }),
    };
  });
  const notes = [...outcome.notices, ...skippedNotice(outcome)].map((notice) => ({
    level: "note",
    message: asMessage(notice),
  }));
  const run = {
    tool: { driver: { name: "stagegate", version: packageVersion(), rules } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications: notes }],
    columnKind: "unicodeCodePoints",
  };
  yield `{\n  "$schema": "https://json.schemastore.org/sarif-2.1.0.json",\n  "version": "2.1.0",\n`;
  yield `  "runs": [${toJson(run).slice(0, -1)},\n  "results": [`;
  yield* jsonItems(outcome.findings, (finding) => toResult(finding, outcome.policyFile));
  yield "]}]\n}\n";
}

function toResult(finding: Finding, policyFile = ".stagegate.yaml"): object {
  const { check, level, path, line, column, commit } = finding;
  // GitHub refuses a result without a place, so one about a whole commit points at the policy.
  const artifactLocation = {
    uri: asUri(path ?? policyFile.replace(/^(\/|\w:).*[/\\]/, "")),
    uriBaseId: "%SRCROOT%",
  };
  return {
    ruleId: check,
    level: level === "error" ? "error" : "warning",
    message: asMessage(fullText(finding)),
    locations: [
      {
        physicalLocation: {
          artifactLocation,
          region: line && { startLine: line, startColumn: column },
        },
      },
    ],
    properties: commit && { commit },
  };
}

/** In a message, brackets would make a link and braces a placeholder. */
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
