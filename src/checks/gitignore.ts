// The `gitignore` check: reports lines in `.gitignore` files that cannot work, rule files that cannot
// be read, and paths that the policy requires to be ignored but no rule covers.
import { modes, type Change, type Snapshot } from "../snapshot/types.js";
import { baseName } from "../text/paths.js";
import { findExcludedFolders } from "./gitignore/excluded-folders.js";
import { findRuleProblems } from "./gitignore/rule-problems.js";
import { findUnreadable, ruleFileReaders } from "./gitignore/unreadable.js";
import { defineCheck, problemAt, type Problem } from "./support/check.js";
import { fixOption, linesOption } from "./support/options.js";

export const gitignore = defineCheck({
  id: "gitignore",
  summary: "Ignore rules that cannot work, and rule files that cannot be read.",
  hint: "Git accepts such a line silently, but it ignores nothing. Fix it, then stage the file again.",
  caveats: [
    "Finds rules such as `./build`, `build\\out` and `build # output`, leading spaces, trailing tabs, and duplicates. It also finds `!build/keep` after `build/`, since git cannot take a file back out of an ignored folder.",
    "Finds a rule that a later line of the same file always overrules, such as `!.env.example` before `.env*`. If only the later line is new, that line is reported.",
    "Finds syntax that git lacks: `*.{jpg,png}`, `@(a|b)`, regular expressions such as `^build` and `\\d+`, several patterns on a line, quotes, `../` and an unclosed `[`. A rule passes if a tracked file has such a name. For any other name, put a backslash before the special character.",
    "Finds a `.gitignore`, `.gitattributes` or `.editorconfig` that is UTF-16, is stored in Git LFS or has only CR between its lines. For git's two, it also finds a symbolic link, and for `.gitattributes` a byte-order mark before the first rule.",
    "The fix deletes duplicates, corrects `./`, backslashes, comments and stray whitespace, and converts a `.gitignore` to UTF-8. It leaves every working rule as it is. The other findings have no fix, since only you know what was meant.",
  ],
  recommended: "warn",
  options: {
    ...fixOption,
    ...linesOption,
    require: {
      type: "texts",
      default: [],
      description:
        "Paths that the staged rules must ignore, whether or not they exist. End a folder with a slash.",
    },
  },

  validate: ({ require }) =>
    require.some((path) => /(^|\/)\.\.?(\/|$)|^\/*$|\/\//.test(path))
      ? "require takes paths from the repository root, without . or .."
      : undefined,

  inspect: async ({ snapshot, changes, options }) => [
    ...findLinkedRuleFiles(changes),
    ...(await findNotIgnored(snapshot, options.require)),
  ],

  reads: ({ path }) => ruleFileReaders.has(baseName(path)),

  async scanner(context) {
    const findExcluding = await findExcludedFolders(context);
    return (file) => {
      const unreadable = findUnreadable(file);
      if (unreadable) return [unreadable];
      if (baseName(file.path) !== ".gitignore") return [];
      return findRuleProblems(file, context.snapshot.tree, findExcluding);
    };
  },
});

function findLinkedRuleFiles(changes: Change[]): Problem[] {
  return changes
    .filter(
      ({ path, mode }) => mode === modes.symlink && ruleFileReaders.get(baseName(path)) === "git",
    )
    .map((change) =>
      problemAt(change, {
        message: "is a symbolic link, which git does not follow to read rules",
        hint: "Replace the link with a copy of the file, then stage it again.",
        suggestions: [{ action: "edit" }],
      }),
    );
}

async function findNotIgnored(snapshot: Snapshot, required: string[]): Promise<Problem[]> {
  const paths = required.map((path) => path.replace(/^\//, ""));
  const rules = await snapshot.ignoreRules(paths.map((path) => ({ path })));
  // A path without a trailing slash may still mean a folder, which a rule such as `build/` covers.
  const unmatched = paths.filter((_, index) => !rules[index]);
  const asFolders = await snapshot.ignoreRules(
    unmatched.map((path) => ({ path: path.replace(/\/?$/, "/") })),
  );
  return unmatched
    .filter((_, index) => !asFolders[index])
    .map((path) => ({
      path: ".gitignore",
      message: `no rule ignores ${path}`,
      hint: "The policy requires this path to be ignored. Add a line for it to .gitignore.",
      suggestions: [{ action: "ignore", target: path }],
    }));
}
