import { hasNewContent, modes } from "../snapshot/types.js";
import { describeExcess } from "../text/units.js";
import { defineCheck, faultAt, takeOut, type Fault } from "./support/check.js";

export const largeFiles = defineCheck({
  id: "large-files",
  summary: "An added or modified file above a size limit.",
  hint: "Git keeps every version of a file for ever. Take it out of the commit and ignore it, or store it with Git LFS.",
  caveats: [
    "The staged content is measured, so a file that Git LFS stores counts as its small pointer.",
    "Moving a file passes. Changing one that was already over the limit is a warning, unless the option `existing` sets another level.",
    "No other check reads a file that this one refuses.",
  ],
  recommended: "error",
  lasting: true,
  options: {
    max: { type: "size", default: 500 * 1024, description: "The largest size that passes." },
    existing: {
      type: "level",
      default: "warn",
      description: "The level for a change to a file that was already over the limit.",
    },
    "added-only": {
      type: "boolean",
      default: false,
      description: "Judge new files only, and let tracked ones grow.",
    },
  },

  async inspect({ snapshot, changes, options: { max, existing, "added-only": addedOnly } }) {
    const over = changes.filter(
      (change) => change.size > max && hasNewContent(change) && !(addedOnly && change.bases[0]),
    );
    const bases = over.flatMap((change) => change.bases).filter((b) => b.mode !== modes.submodule);
    const sizes = await snapshot.blobs.sizes(bases);
    const overBefore = new Set(bases.filter((_, index) => (sizes[index] ?? 0) > max));

    return over.map((change): Fault => {
      const message = describeExcess(change.size, max);
      if (change.bases.some((base) => overBefore.has(base))) {
        return faultAt(change, {
          message: `${message}, as it was before this change`,
          hint: "Each change to it makes every clone larger. Consider storing it with Git LFS.",
          level: existing,
          sizeLimit: max,
          remedies: existing === "error" ? [takeOut(change), { action: "lfs" }] : [],
        });
      }
      const ignore = change.bases.length === 0 ? [{ action: "ignore" } as const] : [];
      const remedies = [takeOut(change), ...ignore, { action: "lfs" } as const];
      return faultAt(change, { message, sizeLimit: max, remedies });
    });
  },
});
