import { isUtf8 } from "node:buffer";
import { matchAny, type Pattern } from "../../text/patterns.js";
import type { ContentFile, Scan } from "./check.js";
import { fixturesOption } from "./fixtures.js";
import { isGenerated } from "./generated.js";
import { fixOption, linesOption, type OptionSpecs } from "./options.js";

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

/** Drops the faults of files that a tool would write the same way again. */
export function skippingGenerated(
  options: { verbatim: Pattern[]; generated: boolean },
  scan: Scan,
): Scan {
  return skipping(options.verbatim, scan, options.generated ? undefined : isGenerated);
}

/** Drops the faults of files that must stay as they are. Most have none, and cost nothing here. */
export function skipping(
  patterns: Pattern[],
  scan: Scan,
  isAlsoSkipped?: (file: ContentFile) => boolean,
): Scan {
  const isSkipped = matchAny(patterns);
  return (file) => {
    const isClean = scan(file)[Symbol.iterator]().next().done;
    return isClean || isSkipped(file.path) || looksPacked(file) || isAlsoSkipped?.(file)
      ? []
      : scan(file);
  };
}

/** Short compressed data need not hold a NUL. Text in a legacy encoding has no such controls. */
function looksPacked({ bytes, text }: ContentFile): boolean {
  return text.startsWith("%PDF-") || (!isUtf8(bytes) && /[\x01-\x08\x0e-\x19\x1c-\x1f]/.test(text));
}

export const whitespaceCaveat =
  "Skips binary and UTF-16 files, `.patch` and `.diff` files, and paths that `.gitattributes` gives `-whitespace`, `-diff` or a `filter`.";

/** Whether whitespace is a matter of style in this file, and not part of its data. */
export function hasFreeWhitespace(file: ContentFile): boolean {
  const isSkipped = file.attributes.whitespace === "unset" || file.attributes.diff === "unset";
  return !isFiltered(file) && !isSkipped && !/\.(patch|diff)$/i.test(file.path) && !file.isBinary;
}

/** Whether the blob is a filter's output, such as a pointer or ciphertext, not what was written. */
export function isFiltered({ attributes }: ContentFile): boolean {
  return attributes.filter !== undefined && attributes.filter !== "unset";
}

/** Whether the `whitespace` attribute turns one of git's rules off, as in `-blank-at-eol`. */
export function isRuleOff({ attributes }: ContentFile, ...rules: string[]): boolean {
  const listed = attributes.whitespace?.split(",") ?? [];
  return rules.some((rule) => listed.includes(`-${rule}`));
}

/** Projects take a rule back for vendored and generated files with `unset`, as often as with `false`. */
export function isTurnedOff(value: string | undefined): boolean {
  return value === "false" || value === "unset";
}

/** Whether attributes make git store the file with LF, whatever it has on disk. */
export function isStoredWithLf({ attributes }: ContentFile): boolean {
  return attributes.text !== undefined || attributes.eol !== undefined;
}
