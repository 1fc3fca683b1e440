// What the whitespace checks share: their options, and the tests for files that must be left alone.
// Some other content checks use parts of it too.
import { isUtf8 } from "node:buffer";
import { matchAny, type Pattern } from "../../text/path-patterns.js";
import type { ContentFile, Scan } from "./check.js";
import { fixturesOption } from "./fixtures.js";
import { isGenerated } from "./generated.js";
import { fixOption, linesOption, type OptionSpecs } from "./options.js";
import { keepingRules } from "./rule-lines.js";

export const editorConfigOption = {
  editorconfig: {
    type: "boolean",
    default: true,
    description: "Follow the staged `.editorconfig` for whatever the policy does not set.",
  },
} as const satisfies OptionSpecs;

export const verbatimOption = {
  verbatim: {
    type: "patterns",
    default: [...fixturesOption.fixtures.default, "*.{snap,golden,svg,map}", "*.min.{js,css}"],
    description: "Files to skip because they must stay as they are: test data and tools' output.",
  },
} as const satisfies OptionSpecs;

export const generatedOption = {
  generated: {
    type: "boolean",
    default: false,
    description: "Also check [files that tools write](policy.md#files-that-tools-write).",
  },
} as const satisfies OptionSpecs;

export const whitespaceOptions = {
  ...fixOption,
  ...linesOption,
  ...editorConfigOption,
  ...verbatimOption,
  ...generatedOption,
} as const satisfies OptionSpecs;

/**
 * Wraps a scan to skip `verbatim` files and, unless the option `generated` is on, generated files,
 * which a tool would write the same way again. Whitespace that is part of a rule is skipped too.
 */
export function skippingGenerated(
  options: { verbatim: Pattern[]; generated: boolean },
  scan: Scan,
): Scan {
  const isAlsoSkipped = options.generated ? undefined : isGenerated;
  return skipping(options.verbatim, keepingRules(scan), isAlsoSkipped);
}

/**
 * Wraps a scan to drop the problems of files that must stay as they are. The tests run only for a
 * file that has a problem, so most files cost nothing extra.
 */
export function skipping(
  patterns: Pattern[],
  scan: Scan,
  isAlsoSkipped?: (file: ContentFile) => boolean,
): Scan {
  const isSkipped = matchAny(patterns);
  return (file) => {
    const isClean = scan(file)[Symbol.iterator]().next().done;
    return isClean || isSkipped(file.path) || looksCompressed(file) || isAlsoSkipped?.(file)
      ? []
      : scan(file);
  };
}

/**
 * Whether the file is a PDF or looks compressed. Short compressed data may lack the NUL that marks
 * a file as binary, but has control characters that text in a legacy encoding does not.
 */
function looksCompressed({ bytes, text }: ContentFile): boolean {
  return text.startsWith("%PDF-") || (!isUtf8(bytes) && /[\x01-\x08\x0e-\x19\x1c-\x1f]/.test(text));
}

/** The entry for `caveats` that describes `isWhitespaceCosmetic`. */
export const whitespaceCaveat =
  "Skips binary and UTF-16 files, `.patch` and `.diff` files, and paths that `.gitattributes` gives `-whitespace`, `-diff` or a `filter`.";

/** Whether whitespace is a matter of style in this file, and not part of its data. */
export function isWhitespaceCosmetic(file: ContentFile): boolean {
  const isSkipped = file.attributes.whitespace === "unset" || file.attributes.diff === "unset";
  return !isFiltered(file) && !isSkipped && !/\.(patch|diff)$/i.test(file.path) && !file.isBinary;
}

/** Whether the file starts with a `#!` line. Rust's `#![` is not one. */
export function hasShebang({ text }: ContentFile): boolean {
  return /^#![ \t]*[/\w]/.test(text);
}

/** Whether the blob is a git filter's output, such as an LFS pointer or ciphertext. */
export function isFiltered({ attributes }: ContentFile): boolean {
  return attributes.filter !== undefined && attributes.filter !== "unset";
}

/** Whether the `whitespace` attribute turns one of git's rules off, as in `-blank-at-eol`. */
export function isGitWhitespaceRuleOff({ attributes }: ContentFile, ...rules: string[]): boolean {
  const listed = attributes.whitespace?.split(",") ?? [];
  return rules.some((rule) => listed.includes(`-${rule}`));
}

/**
 * Whether an EditorConfig value turns its rule off. For vendored and generated files, projects use
 * `unset` as often as `false`.
 */
export function isEditorConfigRuleOff(value: string | undefined): boolean {
  return value === "false" || value === "unset";
}

/** Whether attributes make git store the file with LF, whatever it has on disk. */
export function isStoredWithLf({ attributes }: ContentFile): boolean {
  return attributes.text !== undefined || attributes.eol !== undefined;
}
