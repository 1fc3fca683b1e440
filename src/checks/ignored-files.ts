// The `ignored-files` check: reports files that are committed although a `.gitignore` matches them.
import {
  isNewPath,
  pathToMatch,
  type Change,
  type IgnoreRule,
  type Snapshot,
} from "../snapshot/types.js";
import { groupBy, once, unique } from "../system/collections.js";
import { present } from "../system/errors.js";
import { baseName, foldersAbove, parentFolder } from "../text/paths.js";
import { plural } from "../text/units.js";
import { isLockFile } from "./file-kinds/lock-files.js";
import { defineCheck, type CheckContext, type Problem } from "./support/check.js";
import { groupByWholeFolder } from "./support/whole-folders.js";

interface Ignored {
  path: string;
  /** Absent for a file that does not change itself. */
  change?: Change;
  rule: IgnoreRule;
  /** How the message starts. */
  state: "ignored" | "tracked, but ignored" | "tracked, but now ignored";
}

const trackedHint =
  "Ignore rules do not affect tracked files. Stop tracking it with git rm --cached, or keep it with a ! line in the ignore file.";
const lockAdvice = {
  hint: "A lock file usually belongs in git. Delete that rule, or add a ! line for the file after it.",
  suggestions: [],
  refuses: undefined,
};

export const ignoredFiles = defineCheck({
  id: "ignored-files",
  summary: "A file that the repository's own ignore rules match.",
  hint: "Take it out of the commit. If it belongs here, add a ! line for it to the ignore file.",
  caveats: [
    "Git itself does the matching, on the staged `.gitignore` files. `.git/info/exclude` and your global ignore file are not used, and upper and lower case always differ.",
    "A folder whose files one rule ignores is reported once. No other check or task is given a new file that this one refuses.",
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
    const ignored = changes.flatMap((change, index): Ignored[] => {
      const rule = rules[index];
      const state = isNewPath(change) ? "ignored" : "tracked, but ignored";
      return rule ? [{ path: change.path, change, rule, state }] : [];
    });
    const reported = new Set(ignored.map(({ path }) => path));
    const all = ignored.concat(
      newlyIgnored
        .filter(({ path }) => !reported.has(path))
        .map(({ path, rule }) => ({ path, rule, state: "tracked, but now ignored" })),
    );
    // A lock file gets other advice than the files around it.
    const kinds = groupBy(all, ({ path, change, rule, state }) =>
      [
        change?.commit,
        describe(rule),
        state,
        isLockFile(path) && !rule.pattern.endsWith("/"),
      ].join(),
    );
    // In a history, a folder may have held other files that the last tree lacks.
    const others = once(() => snapshot.changes.filter(({ path }) => !reported.has(path)));
    const shared = once(() => new Set(others().flatMap(({ path }) => foldersAbove(path))));
    const isShared = (folder: string): boolean => shared().has(folder);
    const groups = [...kinds.values()].flatMap((files) => [
      ...groupByWholeFolder(files, snapshot.tree, isShared),
    ]);
    const folders = groups.map(([target]) => target).filter((target) => target.endsWith("/"));
    const folderRules = await snapshot.ignoreRules(folders.map((path) => ({ path })));
    const notIgnored = new Set(folders.filter((_, index) => !folderRules[index]));
    return groups.map(([target, files]) => {
      // `ignore` takes all accidents out in one command. But it would add a rule for a folder that
      // is not itself ignored, and it refuses a .gitignore.
      const isUnfit = notIgnored.has(target) || baseName(target) === ".gitignore";
      return toProblem(target, files, options.tracked, isUnfit ? "untrack" : "ignore");
    });
  },
});

/** One problem for a file, or for a folder all of whose files one rule ignores. */
function toProblem(
  target: string,
  files: Ignored[],
  trackedLevel: Problem["level"],
  action: "ignore" | "untrack",
): Problem {
  const { path, change, rule, state } = present(files[0]);
  const others =
    files.length > 1 ? `, with ${plural(files.length - 1, "other file")} in ${target}` : "";
  const details: Omit<Problem, "message"> =
    state === "ignored"
      ? {
          refuses: files.flatMap((file) => file.change ?? []),
          suggestions: [{ action, target }],
        }
      : {
          level: trackedLevel,
          hint: trackedHint,
          suggestions: [{ action: "untrack", target }],
        };
  return {
    ...details,
    ...(isLockFile(target) && lockAdvice),
    ...{ path, change, commit: change?.commit },
    message: `${state} by ${describe(rule)}${others}`,
  };
}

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
