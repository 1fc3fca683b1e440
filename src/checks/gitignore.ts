// The `gitignore` check: reports lines in `.gitignore` files that cannot work, and paths that the
// policy requires to be ignored but no rule covers.
import type { IgnoreRule } from "../snapshot/types.js";
import { decodeText, firstInvalidByte, hasUtf16Bom } from "../text/decode.js";
import { iterateLines } from "../text/lines.js";
import { baseName, parentFolder, fromLatin1 } from "../text/paths.js";
import {
  defineCheck,
  replaceRange,
  type ContentProblem,
  type ContentFile,
  type CheckContext,
} from "./support/check.js";
import { fixOption, linesOption } from "./support/options.js";

type RuleProblem = [test: RegExp, message: string, fix: (rule: string, newline: string) => string];

const inlineComment = /^(.*?[^\s\\])[ \t]+(#(?!\d).*)$/;
const ruleProblems: RuleProblem[] = [
  [/^[ \t]/, "the leading space is part of the pattern", (rule) => rule.replace(/^[ \t]+/, "")],
  [
    /(?<!\\)\t *$/,
    "the trailing tab is part of the pattern",
    (rule) => rule.replace(/[ \t]+$/, ""),
  ],
  [
    /^(?!!?\\)[^[#]*[\w.]\\(\w|\*|$)/,
    "a backslash escapes, and does not separate folders",
    (rule) => rule.replace(/\\(?=[\w*.]|$)/g, "/"),
  ],
  [
    /^!?\.\//,
    "a pattern that starts with ./ never matches",
    (rule) => rule.replace(/(\.\/+)+/, "/"),
  ],
  [
    inlineComment,
    "a comment after a rule is part of the pattern",
    (rule, newline) => rule.replace(inlineComment, `$2${newline}$1`),
  ],
];

export const gitignore = defineCheck({
  id: "gitignore",
  summary: "Ignore rules that cannot work.",
  hint: "Git accepts such a line silently, but it ignores nothing. Fix it, then stage the file again.",
  caveats: [
    "Finds rules such as `./build`, `build\\out` and `build # output`, leading spaces, trailing tabs, duplicates, and a file saved as UTF-16. It also finds `!build/keep` after `build/`, since git cannot take a file back out of an ignored folder.",
    "The fix corrects all of these but the `!` rule, since only you know which of the two rules should change.",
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

  async inspect({ snapshot, options }) {
    const paths = options.require.map((path) => path.replace(/^\//, ""));
    const rules = await snapshot.ignoreRules(paths.map((path) => ({ path })));
    // A path without a trailing slash may still mean a folder, which a rule such as `build/`
    // covers.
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
  },

  reads: ({ path }) => baseName(path) === ".gitignore",

  async scanner(context) {
    const excluded = await findExcludedFolders(context);
    return (file) => (file.isBinary ? [encodingProblem(file)] : findRuleProblems(file, excluded));
  },
});

function* findRuleProblems(
  { path, text }: ContentFile,
  excluded: Map<string, IgnoreRule>,
): Generator<ContentProblem> {
  // Duplicates are looked for only within a run of `!` rules or a run of plain rules. After a rule
  // of the other kind, which may have undone the first copy, a repeat has an effect.
  let sameKind = { isException: false, rules: new Set<string>() };
  for (const { start: lineStart, end, next } of iterateLines(text)) {
    const start = lineStart === 0 && text.startsWith("\xef\xbb\xbf") ? 3 : lineStart;
    const rule = text.slice(start, end);
    if (rule.length > 4096 || /^[ \t]*(#|$)/.test(rule)) continue;
    const isException = rule.startsWith("!");
    if (isException !== sameKind.isException) sameKind = { isException, rules: new Set() };

    const problem = ruleProblems.find(([test]) => test.test(rule));
    const parent = excluded.get(folderOfException(path, rule) ?? "");
    if (problem) {
      const newline = text.slice(end, next) || "\n";
      const fixed = ruleProblems.reduce(
        (current, [test, , fix]) => (test.test(current) ? fix(current, newline) : current),
        rule,
      );
      yield { offset: start, message: problem[1], edits: replaceRange(start, end, fixed) };
    } else if (parent) {
      yield {
        offset: start,
        message: `has no effect: "${parent.pattern}" at ${parent.source}:${parent.line} excludes its folder`,
        hint: "Git never looks inside an excluded folder. Exclude its contents instead, as in build/* rather than build/.",
      };
    } else if (sameKind.rules.has(rule)) {
      const hint = "An earlier line says the same. Delete this one, then stage the file again.";
      yield {
        offset: start,
        message: "a duplicate rule",
        hint,
        edits: replaceRange(start, next, ""),
      };
    }
    sameKind.rules.add(rule);
  }
}

/** For the rule `!a/b/*.c`, the folder `a/b/`: the part that all of the rule's matches share. */
function folderOfException(file: string, rule: string): string | undefined {
  const folder = /^!\/?((?:(?!\.\.?\/)[^/*?[\\\0]{1,200}\/)+)(?=\S)/.exec(rule)?.[1];
  return folder && parentFolder(file) + fromLatin1(folder);
}

/**
 * Maps each folder that a `!` rule points into to the rule that ignores the folder, if any does.
 */
async function findExcludedFolders({
  snapshot,
  changes,
}: CheckContext<unknown>): Promise<Map<string, IgnoreRule>> {
  const folders = new Set<string>();
  await snapshot.blobs.stream(changes, (oid, content) => {
    const exceptions = content.toString("latin1").match(/^!.{1,1000}$/gm) ?? [];
    for (const { path } of changes.filter((change) => change.oid === oid)) {
      for (const rule of exceptions) folders.add(folderOfException(path, rule) ?? "");
    }
  });
  const paths = [...folders].filter(Boolean);
  const rules = await snapshot.ignoreRules(paths.map((path) => ({ path })));
  return new Map(rules.flatMap((rule, index) => (rule ? [[paths[index] ?? "", rule]] : [])));
}

function encodingProblem({ bytes, text }: ContentFile): ContentProblem {
  const decoded = hasUtf16Bom(bytes) ? decodeText(bytes) : undefined;
  // PowerShell's >> appends UTF-16 to a UTF-8 file. For ASCII rules, dropping the NULs undoes that.
  const fixed =
    decoded === undefined
      ? text.replace(/\xff\xfe|\0/g, "")
      : Buffer.from(decoded).toString("latin1");
  const isSafe = decoded !== undefined || firstInvalidByte(Buffer.from(fixed, "latin1")) < 0;
  return {
    message: "holds UTF-16 text, which git cannot read",
    hint: "Windows PowerShell's > and >> write UTF-16. Save the file as UTF-8, then stage it again.",
    edits: isSafe ? replaceRange(0, text.length, fixed) : undefined,
  };
}
