// The `commit-size` check: limits the new bytes and the number of files in one commit.
import { hasNewContent } from "../snapshot/types.js";
import { groupBy, sum } from "../system/collections.js";
import { describeExcess, formatSize, plural } from "../text/units.js";
import { heaviestFolders, type WeightedPath } from "./file-kinds/largest-folders.js";
import { defineCheck, type Problem } from "./support/check.js";

export const commitSize = defineCheck({
  id: "commit-size",
  summary: "Too many new bytes or files in one commit.",
  hint: "If a folder was added by accident, take it out of the commit and ignore it. Otherwise, split the commit.",
  caveats: [
    "Changing one line of a 3 MB file counts as 3 MB: each added or modified file counts whole, and identical files count once. Moves add no bytes, and deletions count as neither bytes nor files.",
    "The finding names up to three of the largest folders.",
    "`check --all` is not a commit, so it passes.",
  ],
  recommended: "warn",
  checksEachCommit: true,
  options: {
    max: { type: "size", default: 10 * 1024 * 1024, description: "The most new bytes." },
    "max-files": { type: "count", description: "The most added, modified or moved files." },
  },

  inspect({ snapshot, changes, options: { max, "max-files": maxFiles = Infinity } }) {
    if (snapshot.kind === "whole" || snapshot.kind === "net") return [];
    const problems: Problem[] = [];
    for (const [commit, files] of groupBy(changes, (change) => change.commit)) {
      const blobs = new Map(
        files.filter(hasNewContent).map(({ oid, path, size }) => [oid, { path, weight: size }]),
      );
      const newBlobs = [...blobs.values()];
      const bytes = sum(newBlobs.map(({ weight }) => weight));
      if (bytes > max) {
        const where = describeFolders(newBlobs, formatSize);
        problems.push({ commit, message: `the commit adds ${describeExcess(bytes, max)}${where}` });
      }
      if (files.length <= maxFiles) continue;
      const where = describeFolders(
        files.map(({ path }) => ({ path, weight: 1 })),
        String,
      );
      problems.push({
        commit,
        message: `the commit changes ${plural(files.length, "file")}, over the limit of ${maxFiles}${where}`,
      });
    }
    return problems;
  },
});

/** The end of the message, which names the largest folders. Empty if no file is in a folder. */
function describeFolders(files: WeightedPath[], format: (weight: number) => string): string {
  if (!files.some(({ path }) => path.includes("/"))) return "";
  const parts = heaviestFolders(files).map(
    ({ path, weight }) => `${format(weight)} in ${path || "the top folder"}`,
  );
  return `: ${parts.join(", ")}`;
}
