// The wording that the machine formats share.
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";

export function fullHint({ hint, commit, rewrite }: Finding): string {
  return rewrite
    ? `${hint} It is in commit ${commit?.slice(0, 10)}, and a later commit does not remove it. Rewrite it: ${rewrite}`
    : hint;
}

/** A finding on its own, for formats that have one field for all of it. */
export function fullText(finding: Finding): string {
  return [finding.message, ...(finding.output ? [finding.output] : []), fullHint(finding)].join(
    "\n",
  );
}

export function skippedNotice({ skipped }: Outcome): string[] {
  return skipped.length > 0 ? [`Skipped: ${skipped.join(", ")}`] : [];
}
