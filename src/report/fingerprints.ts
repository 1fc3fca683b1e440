import { createHash } from "node:crypto";
import type { Finding } from "../findings/finding.js";

/**
 * Returns what names a finding from one run to the next. Its line is left out, so that it survives
 * edits above it, and twins in a file are told apart by their order.
 */
export function createFingerprinter(): (finding: Finding) => string {
  const counts = new Map<string, number>();
  return ({ check, path, message }) => {
    // A size or a count may change while the fault stays.
    const gist = message.replace(/(?<![\w-])\d[\d.,]*( [KMGT]?B)?(?!\w)/g, "#");
    const hash = createHash("sha256")
      .update(JSON.stringify([check, path, gist]))
      .digest("hex")
      .slice(0, 16);
    const count = (counts.get(hash) ?? 0) + 1;
    counts.set(hash, count);
    return `${hash}:${count}`;
  };
}
