// Formats an outcome as a GitLab Code Quality report.
import type { Outcome } from "../findings/outcome.js";
import { visibleLines } from "../text/visible.js";
import { fullText, reportedPath } from "./finding-text.js";
import { createFingerprinter } from "./fingerprints.js";
import { jsonItems } from "./json.js";

/** Code Quality is used because GitLab's test reports have no warnings, and show one as a pass. */
export function* formatGitlab({ findings, policyFile }: Outcome): Generator<string> {
  const fingerprint = createFingerprinter();
  yield "[";
  yield* jsonItems(findings, (finding) => ({
    check_name: finding.check,
    description: visibleLines(`${finding.level === "warn" ? "warning: " : ""}${fullText(finding)}`),
    severity: finding.level === "error" ? "blocker" : "minor",
    fingerprint: fingerprint(finding),
    location: { path: reportedPath(finding, policyFile), lines: { begin: finding.line ?? 1 } },
  }));
  yield "]\n";
}
