// The `final-newline` check: a file must end with exactly one newline.
import { lineAt } from "../text/lines.js";
import {
  defineCheck,
  replaceRange,
  type ContentProblem,
  type ContentFile,
} from "./support/check.js";
import {
  findMovedLines,
  hasWord,
  movedLinesCaveat,
  type KeyedLine,
} from "./support/moved-lines.js";
import { hadProblemBefore } from "./support/old-problems.js";
import { ruleLinesCaveat } from "./support/rule-lines.js";
import {
  unknownFormatsCaveats,
  unknownFormatsOption,
  warningInUnknownFormats,
} from "./support/unknown-formats.js";
import {
  isWhitespaceCosmetic,
  isGitWhitespaceRuleOff,
  isStoredWithLf,
  isEditorConfigRuleOff,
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
    movedLinesCaveat,
    whitespaceCaveat,
    ruleLinesCaveat,
    ...unknownFormatsCaveats,
    "`insert_final_newline = false` or `unset` in `.editorconfig` turns the check off for a file.",
  ],
  recommended: "error",
  needsHistory: true,
  followsMoves: true,
  options: { ...whitespaceOptions, ...unknownFormatsOption },

  scanner({ options }) {
    const scan = skippingGenerated(options, function* (file) {
      if (/^(\r?\n)?$/.test(file.text) || !isWhitespaceCosmetic(file)) return;
      if (options.editorconfig && isEditorConfigRuleOff(file.editorConfig.insert_final_newline))
        return;
      const problem =
        findTrailingBlankLines(file) ?? findMissingNewline(file, options.editorconfig);
      if (problem && !hadSameEnding(file) && findMovedLines(file, listLastLine).size === 0)
        yield problem;
    });
    return warningInUnknownFormats(
      options,
      ({ editorConfig }) => options.editorconfig && editorConfig.insert_final_newline === "true",
      scan,
    );
  },
});

/**
 * Whether the file ended the same way before the change. If so, the tool that writes the file
 * probably leaves that ending, and would write it again whenever the last line changes.
 */
function hadSameEnding(file: ContentFile): boolean {
  const ending = fileEnding(file.text);
  return hadProblemBefore(file, (text) => /\S/.test(text) && fileEnding(text) === ending);
}

/** Lists the last line that has a word, together with all that follows it. */
function listLastLine(text: string): KeyedLine[] {
  let last = text.length - 1;
  while (last > 0 && !hasWord(text.charAt(last))) last--;
  const { start } = lineAt(text, Math.max(0, last));
  return [{ offset: start, keys: [text.slice(start).replaceAll("\r\n", "\n")] }];
}

/** The text from the first LF after the last visible character, with LF in place of CRLF. */
function fileEnding(text: string): string {
  const last = lastVisibleIndex(text);
  const newline = text.indexOf("\n", last + 1);
  return newline < 0 ? "" : text.slice(newline).replaceAll("\r\n", "\n");
}

function lastVisibleIndex(text: string): number {
  let last = text.length - 1;
  while (last >= 0 && " \t\r\n".includes(text.charAt(last))) last--;
  return last;
}

function findTrailingBlankLines(file: ContentFile): ContentProblem | undefined {
  if (isGitWhitespaceRuleOff(file, "blank-at-eof", "trailing-space")) return undefined;
  const { text } = file;
  const last = lastVisibleIndex(text);
  const runStart = last < 0 ? 0 : lineAt(text, last).next;
  // Blank lines that were there before stay: only the new ones at the very end are reported.
  let start = runStart;
  for (let at = runStart; at < text.length;) {
    const { next } = lineAt(text, at);
    if (!file.inScope(at)) start = next;
    at = next;
  }
  if (start === text.length) return undefined;
  const message = "blank lines at the end of the file";
  return { offset: start, message, edits: replaceRange(start, text.length, "") };
}

function findMissingNewline(file: ContentFile, followsConfig: boolean): ContentProblem | undefined {
  const { text } = file;
  const lastNewline = text.lastIndexOf("\n");
  // A file without any LF may end its lines with CR alone.
  if (text.endsWith("\n") || (lastNewline < 0 && text.endsWith("\r"))) return undefined;
  const isCrlf =
    lastNewline < 0 ? followsConfig && prefersCrlf(file) : text[lastNewline - 1] === "\r";
  // Trailing CRs are replaced too, because adding an LF after a CR would make a CRLF.
  let end = text.length;
  while (text[end - 1] === "\r") end--;
  const message = "no newline at the end of the file";
  return {
    offset: text.length,
    message,
    edits: replaceRange(end, text.length, isCrlf ? "\r\n" : "\n"),
  };
}

/** For a file that has no line ending yet: whether the first one should be stored as CRLF. */
function prefersCrlf(file: ContentFile): boolean {
  const isConverted = isStoredWithLf(file) || file.history?.mayBeConverted;
  return file.editorConfig.end_of_line === "crlf" && !isConverted;
}
