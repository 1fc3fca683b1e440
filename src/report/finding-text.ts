// The wording of findings and notices that the machine-readable formats share.
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { quote } from "../shell/quote.js";
import { trialAdvice } from "./suggestions.js";

/** The finding's hint, plus the advice that the text report shows as commands. */
export function fullHint({ check, hint: own, commit, rewrite, setupSuggestions }: Finding): string {
  const hint = setupSuggestions
    ? `${own} ${trialAdvice} stagegate doctor --tasks ${quote(check)}`
    : own;
  return rewrite
    ? `${hint} It is in commit ${commit?.slice(0, 10)}, and a later commit does not remove it. Rewrite it: ${rewrite}`
    : hint;
}

/** A finding's message, output and hint as one text, for formats that have a single field. */
export function fullText(finding: Finding): string {
  return [finding.message, ...(finding.output ? [finding.output] : []), fullHint(finding)].join(
    "\n",
  );
}

/**
 * The path to report a finding at. GitHub and GitLab need a file for each finding, so a finding
 * about a whole commit points at the policy file.
 */
export function reportedPath({ path }: Finding, policyFile = ".stagegate.yaml"): string {
  return path ?? policyFile.replace(/^(\/|\w:).*[/\\]/, "");
}

export function skippedNotice({ skipped }: Outcome): string[] {
  return skipped.length > 0 ? [`Skipped: ${skipped.join(", ")}`] : [];
}

export function cachedNotice({ cached }: Pick<Outcome, "cached">): string[] {
  return cached.length > 0 ? [`Cached from an earlier run: ${cached.join(", ")}`] : [];
}
