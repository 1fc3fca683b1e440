// The option `unknown-formats`, which keeps whitespace from blocking a file that a program may have
// written. The program would write the same whitespace again, and no list can name every program.
import { hasMixedEndings } from "../../text/lines.js";
import type { ContentFile, Scan } from "./check.js";
import type { OptionSpecs, OptionValues, selectionOptions } from "./options.js";
import { hasTypedName } from "./typed-files.js";
import { hasShebang, type whitespaceOptions } from "./whitespace.js";

export const unknownFormatsOption = {
  "unknown-formats": {
    type: "choice",
    choices: ["check", "warn"],
    default: "check",
    description:
      "With `warn`, as in `recommended`, a file that a program may have written gets one warning and no fix.",
  },
} as const satisfies OptionSpecs;

/** The entries for `caveats` that describe `warningInUnknownFormats`. */
export const unknownFormatsCaveats = [
  "`unknown-formats: warn` is for files that are not known as ones that people type. Known are code, markup, prose, configuration, `#!` scripts and names such as `Makefile`. Data is not, which includes CSV, and JSON and XML other than manifests and configuration.",
  "Such a file is still checked in full if its earlier version had clean whitespace, or if `.editorconfig` asks for the rule. `check --all` sees no earlier version. The option has no effect on a check that has `files`, `types`, `types-or`, `fix: true`, `lines: all` or `generated: true`.",
];

type Options = OptionValues<typeof unknownFormatsOption & typeof whitespaceOptions> &
  Partial<OptionValues<typeof selectionOptions>>;

const hint =
  "A program may have written this file, so its whitespace does not block and is not fixed. To skip such files, give them the attribute linguist-generated in .gitattributes. To check them, set unknown-formats: check.";

/**
 * Wraps a scan to turn the problems in a file of an unknown format into one warning. `isRequested`
 * tells whether EditorConfig or the policy asks for the check's rule in a file.
 */
export function warningInUnknownFormats(
  options: Options,
  isRequested: (file: ContentFile) => boolean,
  scan: Scan,
): Scan {
  // A policy that picks the files, or asks for fixes, old lines or tools' files, means every format.
  const picksFiles = [options.files, options.types, options["types-or"]].some(Boolean);
  const asksForMore = options.fix || options.lines === "all" || options.generated;
  if (options["unknown-formats"] === "check" || picksFiles || asksForMore) return scan;
  const isChecked = (file: ContentFile): boolean =>
    hasTypedName(file.path) || hasShebang(file) || isRequested(file) || wasClean(file);
  return function* (file) {
    let isFullyChecked: boolean | undefined;
    for (const problem of scan(file)) {
      isFullyChecked ??= isChecked(file);
      // The warning has no fix: once fixed, the file would be clean, and its next export would block.
      const { message, offset } = problem;
      yield isFullyChecked
        ? problem
        : { message, offset, hint, level: "warn", suggestions: [], standsForFile: true };
    }
  };
}

/** Whether the file had an earlier version, and whatever wrote it left no whitespace problem. */
function wasClean({ history }: ContentFile): boolean {
  const bases = history?.baseTexts ?? [];
  return bases.length > 0 && bases.every(hasCleanWhitespace);
}

function hasCleanWhitespace(text: string): boolean {
  return /[^\r\n]\r?\n$/.test(text.slice(-3)) && !/[ \t]\r?\n/.test(text) && !hasMixedEndings(text);
}
