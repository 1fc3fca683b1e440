// The `large-files` check: reports added or modified files above a size limit.
import type { Suggestion } from "../findings/finding.js";
import { hasNewContent, modes, type Change } from "../snapshot/types.js";
import { describeExcess } from "../text/units.js";
import { isLockFile } from "./file-kinds/lock-files.js";
import { defineCheck, problemAt, unstageSuggestion, type Problem } from "./support/check.js";

const lockHint =
  "A lock file belongs in git. Raise max-lock-file in the policy, or allow this one.";
const lfsHint =
  ".gitattributes gives this file to Git LFS, which was not active when it was staged.";
const existingHint =
  "Each change to it makes every clone larger. Consider storing it with Git LFS, or allow it.";

export const largeFiles = defineCheck({
  id: "large-files",
  summary: "An added or modified file above a size limit.",
  hint: "Git keeps every version of a file for ever. Take it out of the commit and ignore it, allow it in the policy, or store it with Git LFS.",
  caveats: [
    "The staged content is measured, so a file that Git LFS stores counts as its small pointer.",
    "Moving a file passes. Changing one that was already over the limit is a warning, unless the option `existing` sets another level.",
    "Lock files, such as `package-lock.json`, `uv.lock` and `go.sum`, have a limit of their own. A `max` that the policy sets holds for them too, unless it also sets `max-lock-file`.",
    "No other check reports on a file that this one refuses. A file that a fix of the policy brings under the limit is measured after that fix.",
    "To let one file pass, use [`stagegate allow`](commands.md#allow).",
  ],
  recommended: "error",
  checksEachCommit: true,
  options: {
    max: { type: "size", default: 500 * 1024, description: "The largest size that passes." },
    "max-lock-file": {
      type: "size",
      default: 10 * 1024 * 1024,
      description: "The same for lock files. Where `max` is set, that is the default.",
    },
    existing: {
      type: "level",
      default: "warn",
      description: "The level for a change to a file that was already over the limit.",
    },
    "added-only": {
      type: "boolean",
      default: false,
      description: "Check new files only, and let tracked ones grow.",
    },
  },

  impliedOptions: ({ max }) => (max === undefined ? {} : { "max-lock-file": max }),

  async inspect({ snapshot, changes, options, allowedSize }) {
    const { max, "max-lock-file": maxLockFile, existing, "added-only": addedOnly } = options;
    const limitFor = ({ path }: Change): number =>
      Math.max(isLockFile(path) ? maxLockFile : max, allowedSize(path) ?? 0);
    const over = changes.filter(
      (change) =>
        change.size > Math.min(max, maxLockFile) &&
        change.size > limitFor(change) &&
        hasNewContent(change) &&
        !(addedOnly && change.bases[0] && allowedSize(change.path) === undefined),
    );
    const bases = over.flatMap((change) => change.bases).filter((b) => b.mode !== modes.submodule);
    const sizes = await snapshot.blobs.sizes(bases);
    const sizeBefore = new Map(bases.map((base, index) => [base, sizes[index]]));

    const mayBeLfs = over.length > 0 && (await snapshot.mentionsAttribute("filter=lfs"));
    const attributesFor = mayBeLfs ? await snapshot.attributes() : undefined;

    return over.map((change): Problem => {
      const sizeLimit = limitFor(change);
      const isLock = isLockFile(change.path);
      const wasOver = change.bases.some((base) => (sizeBefore.get(base) ?? 0) > sizeLimit);
      const mayStay = isLock || (wasOver && existing !== "error");
      const allow: Suggestion = { action: "allow", size: change.size };
      const isForLfs = attributesFor?.(change).filter === "lfs";
      const ways: Suggestion[] = mayStay
        ? [allow]
        : [{ ...removalSuggestion(change), limit: sizeLimit }, allow, { action: "lfs" }];
      return problemAt(change, {
        message:
          describeExcess(change.size, sizeLimit) +
          (wasOver ? ", as it was before this change" : ""),
        hint: isForLfs ? lfsHint : isLock ? lockHint : wasOver ? existingHint : undefined,
        level: wasOver ? existing : undefined,
        sizeLimit,
        suggestions: isForLfs ? [{ action: "readd" }] : ways,
      });
    });
  },
});

function removalSuggestion(change: Change): Suggestion {
  return change.bases.length === 0 ? { action: "ignore" } : unstageSuggestion(change);
}
