// Maps hooks of pre-commit-hooks and of prek's `repo: builtin` to the stagegate checks that replace
// them. docs/migrating.md has the same table, and the main differences.
import { parseArgs, type ParseArgsConfig } from "node:util";
import { errorMessage } from "../../system/errors.js";
import { escapeExpression } from "../../text/regex.js";
import { Unsupported, type Settings } from "../conversion.js";
import { fromPython, negated } from "../python-expression.js";

/** The check that replaces a hook, with the settings that make it behave like the hook. */
export type Counterpart = [check: string, settings: Settings];
type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Specs extends Options> = ReturnType<
  typeof parseArgs<{ options: Specs; allowPositionals: true }>
>;
type Convert = (args: string[]) => Counterpart;

const flag = { type: "boolean" } as const;
const value = { type: "string" } as const;
const values = { type: "string", multiple: true } as const;
const ignoreCase = { "ignore-case": { ...flag, short: "i" } } as const;
const searchOptions = { ...ignoreCase, multiline: { ...flag, short: "m" } } as const;

// These hooks check whole files, and know nothing of .editorconfig, test data or generated files.
const whitespace = { lines: "all", editorconfig: false, verbatim: [], generated: true };
const byteOrderMark = {
  lines: "all",
  editorconfig: false,
  generated: true,
  invalid: false,
  bidirectional: false,
};
const syntax = (format: string, more: Settings = {}): Counterpart => [
  "syntax",
  { format, types: [format], fixtures: [], existing: "error", ...more },
];
const everyName = { existing: "error" };

/** A converter for a hook that takes these options. Other arguments make it throw Unsupported. */
function withOptions<const Specs extends Options>(
  options: Specs,
  convert: (parsed: Parsed<Specs>) => Counterpart,
  takesPatterns = false,
): Convert {
  return (args) => {
    let parsed: Parsed<Specs>;
    try {
      parsed = parseArgs({ args, options, allowPositionals: true });
    } catch (error) {
      throw new Unsupported(
        `its args have no counterpart here (${errorMessage(error).split(/\.\s/)[0]})`,
      );
    }
    if (parsed.positionals.length > 0 === takesPatterns) return convert(parsed);
    throw new Unsupported(
      takesPatterns
        ? "its args name no pattern"
        : `its argument "${parsed.positionals[0]}" has no counterpart here`,
    );
  };
}

const withoutOptions = (...counterpart: Counterpart): Convert => withOptions({}, () => counterpart);

/** One regular expression that matches wherever any of the patterns does. */
function joinExpressions(patterns: string[], flags: string): string {
  if (patterns.length > 1 && patterns.some((pattern) => /^\(\?[a-z]+\)/.test(pattern)))
    throw new Unsupported("one of several patterns has flags of its own");
  return fromPython(patterns.join("|"), flags);
}

const expressionFlags = (given: { "ignore-case"?: boolean; multiline?: boolean }): string =>
  (given["ignore-case"] ? "i" : "") + (given.multiline ? "s" : "");

/** For each hook id, a function from the hook's `args` to its check. */
export const counterparts: Record<string, Convert> = {
  "check-added-large-files": withOptions(
    { maxkb: value, "enforce-all": flag },
    ({ values: { maxkb = "500", "enforce-all": isForAll } }) => {
      if (!/^\s*\d{1,9}\s*$/.test(maxkb))
        throw new Unsupported(`--maxkb takes a whole number, not "${maxkb}"`);
      return [
        "large-files",
        {
          max: `${Number(maxkb)}KB`,
          ...(isForAll ? { existing: "error" } : { "added-only": true }),
        },
      ];
    },
  ),
  "trailing-whitespace": withOptions(
    { "markdown-linebreak-ext": values, "no-markdown-linebreak-ext": flag, chars: value },
    ({ values: given }) => {
      const extensions = (given["markdown-linebreak-ext"] ?? [])
        .flatMap((list) => list.split(","))
        .map((extension) => extension.trim().replace(/^\./, ""));
      if (/[^\0-\x7f]/.test(given.chars ?? "")) throw new Unsupported("--chars is not all ASCII");
      const markdown = extensions.map((extension) =>
        extension === "*" ? "*" : `*.${extension.toLowerCase()}`,
      );
      return [
        "trailing-whitespace",
        { fix: true, ...whitespace, markdown, characters: given.chars || undefined },
      ];
    },
  ),
  "end-of-file-fixer": withoutOptions("final-newline", { fix: true, ...whitespace }),
  "mixed-line-ending": withOptions(
    { fix: { ...value, short: "f" } },
    ({ values: { fix = "auto" } }) => {
      if (!["auto", "no", "lf", "crlf"].includes(fix))
        throw new Unsupported(`--fix=${fix} has no counterpart here`);
      return [
        "line-endings",
        {
          fix: fix !== "no",
          ...whitespace,
          style: fix.endsWith("lf") ? fix : undefined,
          "lone-cr": true,
        },
      ];
    },
  ),
  "fix-byte-order-marker": withoutOptions("encoding", { fix: true, ...byteOrderMark }),
  "check-byte-order-marker": withoutOptions("encoding", byteOrderMark),
  "check-merge-conflict": withOptions({ "assume-in-merge": flag }, ({ values: given }) => [
    "conflict-markers",
    { lines: given["assume-in-merge"] ? "all" : undefined },
  ]),
  "check-case-conflict": withoutOptions("portable-paths", { windows: false }),
  "check-illegal-windows-names": withoutOptions("portable-paths", { clashes: false }),
  "check-executables-have-shebangs": withoutOptions("executables", { "missing-bit": false }),
  "check-shebang-scripts-are-executable": withoutOptions("executables", {
    "missing-shebang": false,
    templates: true,
  }),
  "check-symlinks": withoutOptions("symlinks", { outside: false, flattened: false, fixtures: [] }),
  "destroyed-symlinks": withoutOptions("symlinks", { dangling: false, outside: false }),
  "check-json": withoutOptions(...syntax("json", { "non-finite": true })),
  "check-json5": withoutOptions(...syntax("json5")),
  "check-toml": withoutOptions(...syntax("toml")),
  "check-xml": withoutOptions(...syntax("xml")),
  "check-yaml": withOptions(
    { "allow-multiple-documents": flag, multi: { ...flag, short: "m" }, unsafe: flag },
    ({ values: given }) =>
      syntax("yaml", {
        "multiple-documents": Object.keys(given).length > 0,
        yaml: given.unsafe ? "grammar" : "data",
      }),
  ),
  "detect-private-key": withoutOptions("secrets", { lines: "all", tokens: false }),
  "detect-aws-credentials": withOptions(
    { "credentials-file": values, "allow-missing-credentials": flag },
    () => [
      "secrets",
      { lines: "all", keys: false, providers: ["AWS"], passwords: false, guesses: "off" },
    ],
  ),
  "forbid-new-submodules": withoutOptions("submodules", { allow: false }),
  "forbid-submodules": withoutOptions("file-names", {
    deny: ["*"],
    types: ["directory"],
    ...everyName,
    message: "This repository takes no submodules.",
  }),
  "no-commit-to-branch": withOptions(
    { branch: { ...values, short: "b" }, pattern: { ...values, short: "p" } },
    ({ values: { branch, pattern } }) => [
      "protected-branches",
      // Python's re.match is anchored at the start.
      {
        branches: branch,
        pattern: pattern?.map((source) =>
          fromPython(source).replace(/^(\(\?[ims]+\))?([^]*)/, "$1^(?:$2)"),
        ),
      },
    ],
  ),
  "name-tests-test": withOptions(
    { pytest: flag, "pytest-test-first": flag, django: flag, unittest: flag },
    ({ values: given }) => {
      const stem = given["pytest-test-first"]
        ? "test_.*"
        : given.django || given.unittest
          ? "test.*"
          : ".*_test";
      return [
        "file-names",
        {
          files: ["**/tests/**/*.py"],
          pattern: `^(${stem}|__init__|conftest|models)\\.py$`,
          ...everyName,
        },
      ];
    },
  ),
  "check-vcs-permalinks": withOptions(
    { "additional-github-domain": values },
    ({ values: given }) => {
      const hosts = ["github.com", ...(given["additional-github-domain"] ?? [])]
        .map(escapeExpression)
        .join("|");
      const deny = `https://(${hosts})(/[^/\\s]+){2}/blob/(?![\\da-fA-F]{4,64}/)[^/.\\s]+/[^#\\s]+#L\\d`;
      return [
        "patterns",
        {
          lines: "all",
          deny,
          message: "A link to a line of a branch goes stale. Link to a commit.",
        },
      ];
    },
  ),
  "deny-pattern": withOptions(
    searchOptions,
    ({ values: given, positionals }) => [
      "patterns",
      {
        lines: "all",
        deny: joinExpressions(positionals, expressionFlags(given)),
        multiline: given.multiline,
      },
    ],
    true,
  ),
  "require-pattern": withOptions(
    searchOptions,
    ({ values: given, positionals }) => [
      "patterns",
      { lines: "all", require: joinExpressions(positionals, expressionFlags(given)) },
    ],
    true,
  ),
  "deny-filename-pattern": withOptions(
    ignoreCase,
    ({ values: given, positionals }) => [
      "file-names",
      { pattern: negated(joinExpressions(positionals, expressionFlags(given))), ...everyName },
    ],
    true,
  ),
  "require-filename-pattern": withOptions(
    ignoreCase,
    ({ values: given, positionals }) => [
      "file-names",
      { pattern: joinExpressions(positionals, expressionFlags(given)), ...everyName },
    ],
    true,
  ),
};

/** The check for a local hook of the language `pygrep`, on files or on the commit message. */
export function pygrep(entry: string, args: string[], isForMessage: boolean): Counterpart {
  return withOptions({ ...ignoreCase, multiline: flag, negate: flag }, ({ values: given }) => {
    if (/\\x[89a-f]/i.test(entry))
      throw new Unsupported("its expression is for bytes, and not for text");
    const source = fromPython(entry, expressionFlags(given));
    if (isForMessage)
      return [
        "commit-message",
        {
          "max-subject": 100_000,
          "blank-line": false,
          require: given.negate ? source : negated(source),
        },
      ];
    // pygrep keeps the newline on each line, so an expression with a newline needs the whole text.
    const multiline = given.multiline ?? (/(?<!\^)\\([nr]|x0[ad])/i.test(source) || undefined);
    return [
      "patterns",
      { lines: "all", ...(given.negate ? { require: source } : { deny: source, multiline }) },
    ];
  })(args);
}
