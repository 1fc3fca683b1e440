import { hasNewContent } from "../snapshot/types.js";
import { groupBy, sum } from "../system/collections.js";
import { describeExcess, plural } from "../text/units.js";
import { defineCheck, type Fault } from "./support/check.js";

export const commitSize = defineCheck({
  id: "commit-size",
  summary: "Too many new bytes or files in one commit.",
  hint: "Look at git status for a folder that was added by accident. Otherwise, split the commit.",
  caveats: [
    "Changing one line of a 3 MB file counts as 3 MB: each added or modified file counts whole, and identical files count once. Moves add no bytes, and deletions count as neither bytes nor files.",
    "`check --all` is not a commit, so it passes.",
  ],
  lasting: true,
  options: {
    max: { type: "size", default: 10 * 1024 * 1024, description: "The most new bytes." },
    "max-files": { type: "count", description: "The most added, modified or moved files." },
  },

  inspect({ snapshot, changes, options: { max, "max-files": maxFiles = Infinity } }) {
    if (snapshot.kind === "whole" || snapshot.kind === "net") return [];
    const faults: Fault[] = [];
    for (const [commit, files] of groupBy(changes, (change) => change.commit)) {
      const sizes = new Map(files.filter(hasNewContent).map(({ oid, size }) => [oid, size]));
      const bytes = sum([...sizes.values()]);
      if (bytes > max)
        faults.push({ commit, message: `the commit adds ${describeExcess(bytes, max)}` });
      if (files.length <= maxFiles) continue;
      faults.push({
        commit,
        message: `the commit changes ${plural(files.length, "file")}, over the limit of ${maxFiles}`,
      });
    }
    return faults;
  },
});
