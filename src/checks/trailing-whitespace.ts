// The `trailing-whitespace` check: reports and removes spaces and tabs at the end of a line.
import { matchAny } from "../text/path-patterns.js";
import { defineCheck, replaceRange } from "./support/check.js";
import { movedLinesCaveat } from "./support/moved-lines.js";
import { createOldWhitespaceTest } from "./support/old-problems.js";
import { ruleLinesCaveat } from "./support/rule-lines.js";
import {
  unknownFormatsCaveats,
  unknownFormatsOption,
  warningInUnknownFormats,
} from "./support/unknown-formats.js";
import {
  isWhitespaceCosmetic,
  isGitWhitespaceRuleOff,
  isEditorConfigRuleOff,
  skippingGenerated,
  whitespaceCaveat,
  whitespaceOptions,
} from "./support/whitespace.js";

export const trailingWhitespace = defineCheck({
  id: "trailing-whitespace",
  summary: "Spaces and tabs at the end of a line.",
  hint: "Remove the spaces and tabs at the end of the line, then stage the file again.",
  caveats: [
    "Allows Markdown hard breaks (two or more spaces after text), `.tsv` files and the CR of CRLF.",
    "Under `lines: changed`, a line of text passes if the file had the same one before, or if only its numbers changed.",
    movedLinesCaveat,
    whitespaceCaveat,
    ruleLinesCaveat,
    ...unknownFormatsCaveats,
    "`trim_trailing_whitespace = false` or `unset` in `.editorconfig` turns the check off for a file.",
  ],
  recommended: "error",
  needsHistory: true,
  followsMoves: true,
  options: {
    ...whitespaceOptions,
    ...unknownFormatsOption,
    markdown: {
      type: "patterns",
      default: ["*.{md,MD,markdown,mdx,Rmd,qmd}"],
      description:
        "The files in which two or more spaces after text pass, as a Markdown line break.",
    },
    characters: {
      type: "text",
      default: " \t",
      description: "The ASCII characters that count as whitespace.",
    },
  },

  validate: ({ characters }) =>
    /[^\0-\x7f]/.test(characters) ? "characters must all be ASCII" : undefined,

  scanner({ options }) {
    const isMarkdown = matchAny(options.markdown);
    const isBlank = new Uint8Array(256);
    for (const byte of Buffer.from(options.characters.replace(/[\r\n]/g, ""))) isBlank[byte] = 1;

    const scan = skippingGenerated(options, function* (file) {
      if (!isWhitespaceCosmetic(file) || /\.tsv$/i.test(file.path)) return;
      if (isGitWhitespaceRuleOff(file, "blank-at-eol", "trailing-space")) return;
      if (options.editorconfig && isEditorConfigRuleOff(file.editorConfig.trim_trailing_whitespace))
        return;
      const { text } = file;
      const isOld = createOldWhitespaceTest(file);
      for (let lineStart = 0; lineStart < text.length;) {
        const newline = text.indexOf("\n", lineStart);
        const end =
          newline < 0 ? text.length : text.charCodeAt(newline - 1) === 13 ? newline - 1 : newline;
        let start = end;
        while (start > lineStart && isBlank[text.charCodeAt(start - 1)]) start--;
        const isHardBreak =
          end - start >= 2 &&
          start > lineStart &&
          text.endsWith("  ", end) &&
          isMarkdown(file.path);
        if (start < end && !isHardBreak && !isOld(lineStart, end)) {
          // A CR before the whitespace is removed too, or it would join the LF to make a CRLF.
          let cut = start;
          while (cut > lineStart && (text[cut - 1] === "\r" || isBlank[text.charCodeAt(cut - 1)]))
            cut--;
          yield {
            offset: start,
            message: "trailing whitespace",
            edits: replaceRange(cut, end, ""),
          };
        }
        lineStart = newline < 0 ? text.length : newline + 1;
      }
    });
    return warningInUnknownFormats(
      options,
      ({ editorConfig }) =>
        options.editorconfig && editorConfig.trim_trailing_whitespace === "true",
      scan,
    );
  },
});
