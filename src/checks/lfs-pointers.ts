// The `lfs-pointers` check: a file must be staged as a Git LFS pointer if, and only if,
// `.gitattributes` gives it to LFS.
import type { Suggestion } from "../findings/finding.js";
import { pathspec } from "../shell/quote.js";
import { hasNewContent, isRegularFile } from "../snapshot/types.js";
import { describeExcess } from "../text/units.js";
import { lfsObjectSize, pointerLimit } from "./file-kinds/lfs-pointer.js";
import { defineCheck, problemAt, type CheckContext, type Problem } from "./support/check.js";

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
    "When a `.gitattributes` file is added, edited, moved or deleted, the files that it takes into or out of LFS are checked too, at the level of `stranded`. In a range, only those still wrong at its end are reported.",
  ],
  recommended: "error",
  checksEachCommit: true,
  stricterWith: "filter=lfs",
  options: {
    max: { type: "size", description: "The largest file that may be stored in Git LFS." },
    stranded: {
      type: "level",
      default: "warn",
      description:
        "The level for committed files that a change of the LFS rules leaves stored the old way.",
    },
  },

  async inspect(context) {
    const level = context.options.stranded;
    const [large, stranded] = await Promise.all([
      findLargeContent(context),
      level === "off" ? [] : findStranded(context),
    ]);
    return [...large, ...stranded.map((problem) => ({ ...problem, level }))];
  },

  reads: ({ size }) => size > 0 && size < pointerLimit,

  scanner({ changes, options: { max } }) {
    const unchanged = new Set(
      changes.filter((change) => !hasNewContent(change)).map(({ path }) => path),
    );
    return function* ({ path, text, attributes }) {
      const size = lfsObjectSize(text);
      if (attributes.filter !== "lfs") {
        if (size === undefined) return;
        yield {
          message: "a Git LFS pointer on a path that .gitattributes does not give to LFS",
          hint: "Others would check out the pointer, not the file. Track the path with git lfs track, and stage .gitattributes too.",
          suggestions: [{ action: "lfs" }],
        };
      } else if (size === undefined) yield fullContent;
      else if (max !== undefined && size > max && !unchanged.has(path)) {
        yield {
          message: `its LFS object is ${describeExcess(size, max)}`,
          hint: "LFS storage is limited too. Take it out of the commit, and keep it somewhere else.",
          suggestions: [{ action: "unstage" }],
        };
      }
    };
  },
});

/** Finds the changed files on LFS paths that are too large to be pointers. */
async function findLargeContent({ snapshot, changes }: CheckContext<unknown>): Promise<Problem[]> {
  const large = changes.filter((change) => isRegularFile(change) && change.size >= pointerLimit);
  if (large.length === 0 || !(await snapshot.mentionsAttribute("filter=lfs"))) return [];
  const attributesFor = await snapshot.attributes();
  return large
    .filter((change) => attributesFor(change).filter === "lfs")
    .map((change) => problemAt(change, fullContent));
}

/** Finds the committed files whose LFS rule has changed while their content has not. */
async function findStranded({ snapshot, select }: CheckContext<unknown>): Promise<Problem[]> {
  const files = select(await snapshot.attributeChanges("filter", "lfs"));
  if (files.length === 0) return [];
  const sizes = await snapshot.blobs.sizes(files);
  const pointers = new Set<string>();
  await snapshot.blobs.stream(
    files.filter((_, index) => (sizes[index] ?? 0) < pointerLimit),
    (oid, content) => {
      if (lfsObjectSize(content.toString("latin1")) !== undefined) pointers.add(oid);
    },
  );
  return files
    .filter(({ oid, isSet }, index) => sizes[index] !== 0 && pointers.has(oid) !== isSet)
    .map(({ path, isSet }) => (isSet ? strandedContent(path) : strandedPointer(path)));
}

function strandedContent(path: string): Problem {
  return {
    path,
    message: "committed as full content, but .gitattributes now gives it to Git LFS",
    hint: "With Git LFS, every clone would show it as modified. Stage it again, so that it becomes a pointer.",
    suggestions: fullContent.suggestions,
  };
}

function strandedPointer(path: string): Problem {
  return {
    path,
    message: "committed as a Git LFS pointer, but .gitattributes no longer gives it to LFS",
    hint: "A clone would get the pointer, not the file. Stage its real content, or put the rule back.",
    suggestions: [{ action: "run", target: `git add --renormalize -- ${pathspec(path)}` }],
  };
}
