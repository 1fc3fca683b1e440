// The `lfs-pointers` check: a file must be staged as a Git LFS pointer if, and only if,
// `.gitattributes` gives it to LFS.
import type { Suggestion } from "../findings/finding.js";
import { hasNewContent, isRegularFile } from "../snapshot/types.js";
import { describeExcess } from "../text/units.js";
import { defineCheck, problemAt } from "./support/check.js";

// The LFS specification keeps a pointer below this size, so a larger blob need not be read.
const pointerLimit = 1024;
const pointer =
  /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\r?\n(?:ext-.*\r?\n)*oid sha256:[0-9a-f]{64}\r?\nsize (\d+)\s*$/;

const fullContent = {
  message: "full content on a path that .gitattributes gives to Git LFS",
  suggestions: [{ action: "readd" }] satisfies Suggestion[],
};

export const lfsPointers = defineCheck({
  id: "lfs-pointers",
  summary: "A Git LFS file staged as full content, or a pointer staged outside LFS.",
  hint: "Git LFS was not active when this was staged. Run git lfs install, then git add --renormalize on the file.",
  caveats: [
    "A path is an LFS path when the staged attributes give it `filter=lfs`. An empty file passes.",
  ],
  recommended: "error",
  checksEachCommit: true,
  stricterWith: "filter=lfs",
  options: {
    max: { type: "size", description: "The largest file that may be stored in Git LFS." },
  },

  async inspect({ snapshot, changes }) {
    const large = changes.filter((change) => isRegularFile(change) && change.size >= pointerLimit);
    if (large.length === 0 || !(await snapshot.mentionsAttribute("filter=lfs"))) return [];
    const attributesFor = await snapshot.attributes();
    return large
      .filter((change) => attributesFor(change).filter === "lfs")
      .map((change) => problemAt(change, fullContent));
  },

  reads: ({ size }) => size > 0 && size < pointerLimit,

  scanner({ changes, options: { max } }) {
    const unchanged = new Set(
      changes.filter((change) => !hasNewContent(change)).map(({ path }) => path),
    );
    return function* ({ path, text, attributes }) {
      const size = pointer.exec(text)?.[1];
      if (attributes.filter !== "lfs") {
        if (size === undefined) return;
        yield {
          message: "a Git LFS pointer on a path that .gitattributes does not give to LFS",
          hint: "Others would check out the pointer, not the file. Track the path with git lfs track, and stage .gitattributes too.",
          suggestions: [{ action: "lfs" }],
        };
      } else if (size === undefined) yield fullContent;
      else if (max !== undefined && Number(size) > max && !unchanged.has(path)) {
        yield {
          message: `its LFS object is ${describeExcess(Number(size), max)}`,
          hint: "LFS storage is limited too. Take it out of the commit, and keep it somewhere else.",
          suggestions: [{ action: "unstage" }],
        };
      }
    };
  },
});
