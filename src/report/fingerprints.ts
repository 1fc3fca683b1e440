// Gives each finding the fingerprint by which SARIF and GitLab follow it from one run to the next.
import { createHash } from "node:crypto";
import type { Finding } from "../findings/finding.js";

/** A fingerprint must never change, so a reworded message is hashed in its first wording. */
const firstWordings = new Map([
  ["final-newline:no newline at the end of the file", "no line end at the end of the file"],
]);

/**
 * Returns a function that fingerprints the findings of one report. The line number is left out, so
 * that a fingerprint survives edits above it. Equal findings in a file are told apart by their order.
 */
export function createFingerprinter(): (finding: Finding) => string {
  const counts = new Map<string, number>();
  return ({ check, path, message }) => {
    const wording = firstWordings.get(`${check}:${message}`) ?? message;
    // A size or a count may change while the problem stays.
    const withoutNumbers = wording.replace(/(?<![\w-])\d[\d.,]*( [KMGT]?B)?(?!\w)/g, "#");
    const hash = createHash("sha256")
      .update(JSON.stringify([check, path, withoutNumbers]))
      .digest("hex")
      .slice(0, 16);
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    return `${hash}:${count}`;
  };
}
