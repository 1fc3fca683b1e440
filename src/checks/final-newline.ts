import { lineAt } from "../text/lines.js";
import { defineCheck, replace, type ContentProblem, type ContentFile } from "./support/check.js";
import { anyBase } from "./support/old-problems.js";
import {
  hasFreeWhitespace,
  isRuleOff,
  isStoredWithLf,
  isTurnedOff,
  skippingGenerated,
  whitespaceCaveat,
  whitespaceOptions,
} from "./support/whitespace.js";

export const finalNewline = defineCheck({
  id: "final-newline",
  summary: "A missing newline, or blank lines, at the end of a file.",
  hint: "End the file with exactly one newline, then stage it again.",
  caveats: [
    "An empty file passes, and so does a file that holds only a newline, such as `echo > .gitkeep` makes. The fix uses the file's own line ending.",
    "Under `lines: changed`, a file passes if it ended in the same way before, even when its last line changes.",
    whitespaceCaveat,
    "`insert_final_newline = false` or `unset` in `.editorconfig` turns the check off for a file.",
  ],
  recommended: "error",
  needsHistory: true,
  options: whitespaceOptions,

  scanner: ({ options }) =>
    skippingGenerated(options, function* (file) {
      if (/^(\r?\n)?$/.test(file.text) || !hasFreeWhitespace(file)) return;
      if (options.editorconfig && isTurnedOff(file.editorConfig.insert_final_newline)) return;
      const problem = blankLines(file) ?? missingEnd(file, options.editorconfig);
      if (problem && !endedSoBefore(file)) yield problem;
    }),
});

/** Whatever writes this file leaves it so, and does again each time that the last line changes. */
function endedSoBefore(file: ContentFile): boolean {
  const ending = endingOf(file.text);
  return anyBase(file, (text) => /\S/.test(text) && endingOf(text) === ending);
}

/** What follows the last visible character, but for blanks on its own line. */
function endingOf(text: string): string {
  const last = lastVisible(text);
  const feed = text.indexOf("\n", last + 1);
  return feed < 0 ? "" : text.slice(feed);
}

function lastVisible(text: string): number {
  let last = text.length - 1;
  while (last >= 0 && " \t\r\n".includes(text.charAt(last))) last--;
  return last;
}

function blankLines(file: ContentFile): ContentProblem | undefined {
  if (isRuleOff(file, "blank-at-eof", "trailing-space")) return undefined;
  const { text } = file;
  const last = lastVisible(text);
  const runStart = last < 0 ? 0 : lineAt(text, last).next;
  // Blank lines that were there before stay: only the new ones at the very end are the fault.
  let start = runStart;
  for (let at = runStart; at < text.length;) {
    const { next } = lineAt(text, at);
    if (!file.inScope(at)) start = next;
    at = next;
  }
  if (start === text.length) return undefined;
  const message = "blank lines at the end of the file";
  return { offset: start, message, edits: replace(start, text.length, "") };
}

function missingEnd(file: ContentFile, followsConfig: boolean): ContentProblem | undefined {
  const { text } = file;
  const lastFeed = text.lastIndexOf("\n");
  // A file without any LF may end its lines with CR alone.
  if (text.endsWith("\n") || (lastFeed < 0 && text.endsWith("\r"))) return undefined;
  const isCrlf = lastFeed < 0 ? followsConfig && startsWithCrlf(file) : text[lastFeed - 1] === "\r";
  // An LF after a stray CR would be a CRLF.
  let end = text.length;
  while (text[end - 1] === "\r") end--;
  const message = "no newline at the end of the file";
  return { offset: text.length, message, edits: replace(end, text.length, isCrlf ? "\r\n" : "\n") };
}

/** Whether a file's first line end is to be stored as CRLF. */
function startsWithCrlf(file: ContentFile): boolean {
  const isConverted = isStoredWithLf(file) || file.history?.mayBeConverted;
  return file.editorConfig.end_of_line === "crlf" && !isConverted;
}
