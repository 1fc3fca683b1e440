import { hasNewContent } from "../snapshot/types.js";
import { unique } from "../system/collections.js";
import { present } from "../system/errors.js";
import { decodeText, firstInvalidByte, hasUtf16Mark } from "../text/decode.js";
import { matchAny } from "../text/patterns.js";
import { formatSize } from "../text/units.js";
import { defineCheck, type ContentFault, type ContentFile } from "./support/check.js";
import { fixturesOption } from "./support/fixtures.js";
import { isFiltered } from "./support/whitespace.js";
import {
  allowsComments,
  formatNames,
  formatOf,
  formats,
  isHelmTemplate,
  isTemplate,
  largestOf,
  type Format,
} from "./syntax/formats.js";
import type { Problem } from "./syntax/problem.js";

export const syntax = defineCheck({
  id: "syntax",
  summary: "JSON, JSON5, YAML, TOML and XML that does not parse.",
  hint: "Mend the file at that place, then stage it again. If it is a template or broken on purpose, list it under exclude.",
  caveats: [
    "The extension decides the format. Duplicate keys are faults. Only a file's first fault is reported.",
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
    ...fixturesOption,
  },

  reads: (change, { format }) =>
    (format ?? formatOf(change.path)) !== undefined &&
    (hasNewContent(change) ||
      change.bases.every(({ path }) => formatOf(path) !== formatOf(change.path))),

  async scanner({ snapshot, changes, options }) {
    const formatAt = (path: string): Format => present(options.format ?? formatOf(path));
    const needed = unique(changes.map(({ path }) => formatAt(path)));
    const loaded = await Promise.all(needed.map((format) => formats[format].load()));
    const [isFixture, isJsonc] = [matchAny(options.fixtures), matchAny(options.jsonc)];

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
      const fault = judge(file, format, (text) => parse(text, dialect));
      if (fault && !isTemplate(file.text, format)) yield fault;
    };
  },
});

function judge(
  file: ContentFile,
  format: Format,
  parse: (text: string) => Problem | undefined,
): ContentFault | undefined {
  const { bytes } = file;
  const name = format.toUpperCase();
  if (bytes.length > largestOf(format))
    return unparsed(`${name} over ${formatSize(largestOf(format))}`);
  // Property lists and Android resources have binary forms under the same extensions.
  if (format === "xml" && file.isBinary && !hasUtf16Mark(bytes)) return undefined;
  const decoded = decodeText(bytes);
  const declaresEncoding =
    format === "xml" && /^<\?xml[^>]*encoding=["'](?!utf-8)/i.test(file.text);
  if (decoded === undefined && !declaresEncoding) {
    return { offset: Math.max(0, firstInvalidByte(bytes)), message: `invalid ${name}: not UTF-8` };
  }

  let problem: Problem | undefined;
  try {
    problem = parse(decoded ?? file.text);
  } catch (error) {
    if (error instanceof RangeError) return unparsed(`${name} that is nested this deeply`);
    throw error;
  }
  if (!problem) return undefined;
  // A parser may quote part of a secret, which masking would no longer recognise.
  const message = `invalid ${name}: ${problem.message.replace(/[\w+/=-]{28,}/g, "…").slice(0, 200)}`;
  if (decoded === undefined) return { offset: problem.index, message };
  if (file.isBinary && !decoded.includes("\0")) {
    return { message: `${message}, on line ${decoded.slice(0, problem.index).split("\n").length}` };
  }
  return { offset: bytes.length - Buffer.byteLength(decoded.slice(problem.index)), message };
}

function unparsed(what: string): ContentFault {
  return {
    level: "warn",
    message: `not checked: ${what} is beyond the parser`,
    hint: "Check it with a task, or list it under exclude.",
    remedies: [],
  };
}
