// The `ignored-files` check: reports files that are committed although a `.gitignore` matches them.
import type { Suggestion } from "../findings/finding.js";
import { isNewPath, pathToMatch, type IgnoreRule, type Snapshot } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { baseName, parentFolder } from "../text/paths.js";
import { isLockFile } from "./file-kinds/lock-files.js";
import { defineCheck, problemAt, type CheckContext, type Problem } from "./support/check.js";

const untrack: Suggestion[] = [{ action: "untrack" }];
const trackedHint =
  "Ignore rules do not affect tracked files. Stop tracking it with git rm --cached, or keep it with a ! line in the ignore file.";
const lockAdvice = {
  hint: "A lock file usually belongs in git. Delete that rule, or add a ! line for the file after it.",
  suggestions: [],
};

export const ignoredFiles = defineCheck({
  id: "ignored-files",
  summary: "A file that the repository's own ignore rules match.",
  hint: "Take it out of the commit with git rm --cached. If it belongs here, add a ! line for it to the ignore file.",
  caveats: [
    "Git itself does the matching, on the staged `.gitignore` files. `.git/info/exclude` and your global ignore file are not used, and upper and lower case always differ.",
    "`check --all` treats every file as new, so a tracked file that is ignored gets the check's own `level` there, and not that of `tracked`.",
  ],
  recommended: "error",
  checksEachCommit: true,
  options: {
    tracked: {
      type: "level",
      default: "warn",
      description:
        "The level for tracked files that a new rule covers, or that are changed while ignored.",
    },
  },

  async inspect(context) {
    const { snapshot, changes, options } = context;
    const [rules, newlyIgnored] = await Promise.all([
      snapshot.ignoreRules(changes.map((change) => ({ ...change, path: pathToMatch(change) }))),
      options.tracked === "off" ? [] : findNewlyIgnored(context),
    ]);
    const trackedDetails = { level: options.tracked, hint: trackedHint, suggestions: untrack };
    const problems = changes.flatMap((change, index): Problem[] => {
      const rule = rules[index];
      if (!rule) return [];
      const details = isNewPath(change)
        ? { message: `ignored by ${describe(rule)}`, suggestions: untrack }
        : { message: `tracked, but ignored by ${describe(rule)}`, ...trackedDetails };
      return [problemAt(change, details)];
    });
    const reported = new Set(problems.map(({ path }) => path));
    const all = problems.concat(
      newlyIgnored
        .filter(({ path }) => !reported.has(path))
        .map(({ path, rule }) => ({
          path,
          message: `tracked, but now ignored by ${describe(rule)}`,
          ...trackedDetails,
        })),
    );
    return all.map((problem) =>
      isLockFile(problem.path ?? "") ? { ...problem, ...lockAdvice } : problem,
    );
  },
});

/** Finds tracked files that the changed `.gitignore` files ignore and the old ones did not. */
async function findNewlyIgnored({
  snapshot,
  select,
}: CheckContext<unknown>): Promise<{ path: string; rule: IgnoreRule }[]> {
  if (snapshot.kind === "whole") return [];
  // Changed files have been checked already. In a range's history they are checked again here,
  // because each was checked against the rules of its own commit, and later rules may differ.
  const checked = new Set(
    snapshot.kind === "history" ? [] : snapshot.changes.map(({ path }) => path),
  );
  const entries = select(
    changedRuleFolders(snapshot).flatMap((at) => [...snapshot.tree.below(at)]),
  ).filter(({ path }) => !checked.has(path));
  const rules = await snapshot.ignoreRules(entries.map((entry) => ({ path: pathToMatch(entry) })));
  const ignored = entries.flatMap((entry, index) => {
    const rule = rules[index];
    return rule ? [{ ...entry, rule }] : [];
  });
  const before = await snapshot.wasIgnored(ignored.map(pathToMatch));
  return ignored.filter((_, index) => !before[index]);
}

/** The outermost folders whose ignore rules change. */
function changedRuleFolders({ changes, removed }: Snapshot): string[] {
  const files = [...changes, ...removed].filter(({ path }) => baseName(path) === ".gitignore");
  const outermost: string[] = [];
  for (const folder of unique(files.map(({ path }) => parentFolder(path))).sort()) {
    const outer = outermost.at(-1);
    if (outer === undefined || !folder.startsWith(outer)) outermost.push(folder);
  }
  return outermost;
}

function describe({ source, line, pattern }: IgnoreRule): string {
  return `the rule "${pattern}" at ${source}:${line}`;
}
