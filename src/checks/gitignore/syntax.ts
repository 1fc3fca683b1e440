// Finds an ignore rule that git reads otherwise than its author meant: a typing error, which has a
// fix, or the syntax of another tool, which has none.

export interface SyntaxProblem {
  message: string;
  hint?: string;
  /** The rule as it was meant, if that is certain. */
  fixed?: string;
}

type TypingError = [test: RegExp, message: string, fix: (rule: string, newline: string) => string];

// After the #, a number or one word that ends a name or a pattern is not a comment.
const inlineComment = /^(.*?[^\s\\])[ \t]+(#(?!\d|[^\s#]*[./*\]]\S*$).*)$/;
const backslashMessage = "a backslash escapes, and does not separate folders";
const typingErrors: TypingError[] = [
  [/^[ \t]/, "the leading space is part of the pattern", (rule) => rule.replace(/^[ \t]+/, "")],
  [
    /(?<!\\)\t *$/,
    "the trailing tab is part of the pattern",
    (rule) => rule.replace(/(\\.)|[ \t]+$/g, "$1"),
  ],
  [
    // `node\_modules`, as Markdown escapes it, matches `node_modules`.
    /^(?!!?\\)[^[#]*[\w.]\\([^\W_]|\*|$)/,
    backslashMessage,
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

const onePerLine = "Write each alternative as a rule on a line of its own.";
const wildcards = "Git knows only the wildcards *, **, ? and [a-z]. Write the rule with those.";

// Each test needs more than a special character, since names such as `(auth)`, `*$py.class`, `c++`
// and `{{project}}` are real. It is given the rule with escapes and brackets hidden.
const foreignSyntax: [test: RegExp, message: string, hint: string][] = [
  [/(?<!\{)\{([^{},]*,[^{}]*|\w+\.\.\w+)\}/, "git does not expand braces", onePerLine],
  [
    /(?:[@?*+]|(?<!^)!)\([^()|]*\|[^()]*\)|^!\([^()]*(\||\*\.)[^()]*\)|(?:[@?]|(?<!\+)\+|(?<!^)!)\((?!\d+\))[^()]+\)/,
    "git has no extended globs, such as @(a|b)",
    wildcards,
  ],
  [
    /^!?\^.|\\[dsw](\+|\{\d)|\\\..*\$$|\*\.[a-z]{3,}\$$|\0(\+(?!\+)|\{\d+\})|(?<![^!/])\.\+|\(\?[:!=i]|\([^()|]*\|[^()]*\)|^syntax: *regexp/,
    "git has no regular expressions",
    wildcards,
  ],
  [
    /[\w*/]\|[\w*/.]|^!?\*\.\w+(?:[,; ] *\*\.\w+)+$/,
    "git reads a list of patterns as one name",
    onePerLine,
  ],
  [/^!?(["']).+\1\/?$/, "the quotes are part of the pattern", "Remove them. A space needs none."],
  [
    /^\/\//,
    "a line that starts with // is a pattern, and never matches",
    "A comment starts with #.",
  ],
  [
    /(?:^!?|\/)\.\.(?:\/|$)|\/\.(?:\/|$)|\/\//,
    "a pattern with ., .. or // in its path never matches",
    "Write the path from the folder of this .gitignore. Its rules cannot reach outside that folder.",
  ],
  [/\[/, "a pattern with an unclosed [ never matches", "Close it, or write \\[ for the character."],
];

/** `newline` is for a fix that makes two lines of one. */
export function findSyntaxProblem(rule: string, newline: string): SyntaxProblem | undefined {
  const foreign = findForeignSyntax(rule);
  const message = typingErrors.find(([test]) => test.test(rule))?.[1];
  // In a regular expression, a backslash was not meant to separate folders.
  if (!message || (foreign && /\\[dsw.]/.test(rule))) return foreign;
  if (/^(\*\*\/)?Icon(\\r)+$/.test(rule))
    return { message, hint: "Git has no \\r. To match the icon file of macOS, write Icon[^!-~]." };
  // A CR that a fix moved to the end of the line would no longer be part of the pattern.
  if (rule.includes("\r")) return { message };
  const fixed = typingErrors.reduce(
    (current, [test, , fix]) => (test.test(current) ? fix(current, newline) : current),
    rule,
  );
  return { message, fixed };
}

/** `docs\_build` differs from `node\_modules` only in that the project has a folder `docs`. */
export function findBackslashAfterFolder(
  rule: string,
  hasFolder: (folder: string) => boolean,
): SyntaxProblem | undefined {
  const name = /^!?\/?([\w./-]+)\\_/.exec(rule)?.[1];
  if (name === undefined || !hasFolder(`${name}/`) || rule.includes("\r")) return undefined;
  return { message: backslashMessage, fixed: rule.replace("\\_", "/_") };
}

function findForeignSyntax(rule: string): SyntaxProblem | undefined {
  const visible = rule
    .replace(inlineComment, "$1")
    .replace(/\\[^\w.]|\[[!^]?\]?(?:\[:\w+:\]|\\[^]|[^\]\\])*\]/g, (part) =>
      // A range stays visible, because a regular expression may repeat it, as in `[0-9]+`.
      /^\[.*\w-\w/.test(part) ? "\0" : "_",
    )
    .trim();
  const [, message, hint] = foreignSyntax.find(([test]) => test.test(visible)) ?? [];
  return message === undefined ? undefined : { message, hint };
}
