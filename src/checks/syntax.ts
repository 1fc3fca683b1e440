// The `syntax` check: reports JSON, JSON5, YAML, TOML and XML files that do not parse. The parsers
// are in syntax/.
import { hasNewContent } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { present } from "../system/errors.js";
import { matchAny } from "../text/path-patterns.js";
import { defineCheck } from "./support/check.js";
import { fixturesOption } from "./support/fixtures.js";
import { isFiltered } from "./support/whitespace.js";
import {
  allowsComments,
  formatNames,
  detectFormat,
  formats,
  isHelmTemplate,
  hasTemplateStatements,
  type Format,
} from "./syntax/formats.js";
import { findSyntaxProblems, newProblems, type SyntaxProblem } from "./syntax/problems.js";

export const syntax = defineCheck({
  id: "syntax",
  summary: "JSON, JSON5, YAML, TOML and XML that does not parse.",
  hint: "Fix the file at that place, then stage it again. If it is a template or broken on purpose, list it under exclude.",
  caveats: [
    "The extension decides the format. Duplicate keys are errors. Only a file's first new error is reported.",
    "An error that the file had before is a warning. A parser cannot read past most errors, so a new one further down then goes unseen.",
    "TOML is read as version 1.1, which allows all that 1.0 does, and must be UTF-8.",
    "Comments and trailing commas pass where the tools expect them: `.jsonc`, `tsconfig.json`, `.vscode/` and the like.",
    "YAML may use any tag, such as `!Ref`. Templates are skipped: Helm's `templates/`, files with Jinja or ERB statements, and paths with `{{` in them. So are paths with a `filter` attribute.",
    "No XML entity and no YAML alias is expanded. YAML and JSON5 over 2 MB, and TOML over 16 MB, are not parsed, and get a warning that says so.",
  ],
  recommended: "error",
  options: {
    format: {
      type: "choice",
      choices: formatNames,
      description: "Parse every selected file as this, whatever its extension.",
    },
    jsonc: {
      type: "patterns",
      default: [],
      description: "More JSON files that may hold comments and trailing commas.",
    },
    "multiple-documents": {
      type: "boolean",
      default: true,
      description: "Let a YAML file hold several documents.",
    },
    "non-finite": {
      type: "boolean",
      default: false,
      description: "Let JSON hold `NaN`, `Infinity` and `-Infinity`, as Python writes them.",
    },
    yaml: {
      type: "choice",
      choices: ["grammar", "structure", "data"],
      default: "structure",
      description:
        "`grammar` lets repeated keys and aliases without an anchor pass. `data` also refuses a mapping as a key, which is what an unquoted `{{ x }}` is.",
    },
    existing: {
      type: "level",
      default: "warn",
      description: "The level for an error that the file had before this change.",
    },
    ...fixturesOption,
  },
  needsHistory: true,

  reads: (change, { format }) =>
    (format ?? detectFormat(change.path)) !== undefined &&
    (hasNewContent(change) ||
      change.bases.every(({ path }) => detectFormat(path) !== detectFormat(change.path))),

  async scanner({ snapshot, changes, options }) {
    const formatAt = (path: string): Format => present(options.format ?? detectFormat(path));
    const needed = unique(changes.map(({ path }) => formatAt(path)));
    const loaded = await Promise.all(needed.map((format) => formats[format].load()));
    const [isFixture, isJsonc] = [matchAny(options.fixtures), matchAny(options.jsonc)];
    // A file that was renamed to another format's extension has no old errors in its new format.
    const renamed = new Set(
      changes
        .filter(({ path, bases }) =>
          bases.some((base) => detectFormat(base.path) !== detectFormat(path)),
        )
        .map(({ path }) => path),
    );

    return function* (file) {
      const { path } = file;
      const format = formatAt(path);
      if (isFiltered(file) || path.includes("{{") || isFixture(path)) return;
      if (format === "yaml" && isHelmTemplate(path, snapshot.tree)) return;
      const dialect = {
        comments: allowsComments(path) || isJsonc(path),
        multipleDocuments: options["multiple-documents"],
        nonFinite: options["non-finite"],
        yaml: options.yaml,
      };
      const { parse } = present(loaded[needed.indexOf(format)]);
      const findProblems = (bytes: Buffer): SyntaxProblem[] =>
        findSyntaxProblems(bytes, format, (text) => parse(text, dialect));
      const problems = findProblems(file.bytes);
      const [first] = problems;
      if (!first || hasTemplateStatements(file.text, format)) return;
      const bases =
        options.existing === "error" || renamed.has(path) ? [] : (file.history?.baseTexts ?? []);
      const [fresh] = newProblems(
        problems,
        bases.map((text) => findProblems(Buffer.from(text, "latin1"))),
      );
      const problem = (fresh ?? first).problem();
      if (fresh || problem.level) yield problem;
      else if (options.existing === "warn") {
        const rest = problems.every(({ isRecoverable }) => isRecoverable)
          ? ""
          : " What comes after it could not be checked.";
        yield { ...problem, level: "warn", hint: `The file had this error before.${rest}` };
      }
    };
  },
});
