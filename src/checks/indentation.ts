// The `indentation` check: reports tabs or spaces that do not fit the file's indentation style.
import { once } from "../system/collections.js";
import { iterateLines } from "../text/lines.js";
import { defineCheck, replaceRange, type ContentFile } from "./support/check.js";
import { findMovedLines, movedLinesCaveat, type KeyedLine } from "./support/moved-lines.js";
import { ruleLinesCaveat } from "./support/rule-lines.js";
import {
  isWhitespaceCosmetic,
  isGitWhitespaceRuleOff,
  skippingGenerated,
  whitespaceCaveat,
  whitespaceOptions,
} from "./support/whitespace.js";

type Style = "spaces" | "tabs";

const needsTabs = /(^|\/)((GNU)?[Mm]akefile[^/]*|\.gitmodules|go\.(mod|work))$|\.(mk|mak|go)$/;
const needsSpaces = /\.(ya?ml|md|markdown|rst)$/i;

export const indentation = defineCheck({
  id: "indentation",
  summary: "A space before a tab in the indentation, or another style than the chosen one.",
  hint: "Indent the line in the file's style, then stage the file again.",
  caveats: [
    "With `style: tabs`, spaces after the tabs pass as alignment. So does an indent of spaces that is narrower than one tab.",
    "The style `spaces` does not apply to Makefiles and Go, and `tabs` does not apply to YAML, Markdown and reStructuredText. `.tsv` files are skipped.",
    "The fix keeps the column at which the text starts.",
    movedLinesCaveat,
    whitespaceCaveat,
    ruleLinesCaveat,
  ],
  needsHistory: true,
  followsMoves: true,
  options: {
    ...whitespaceOptions,
    style: {
      type: "choice",
      choices: ["spaces", "tabs"],
      description:
        "Without it, `indent_style` from `.editorconfig`, where `unset` turns the check off for a file.",
    },
    width: {
      type: "count",
      description:
        "The columns of a tab. Without it, `tab_width` or `indent_size` from `.editorconfig`, else 4.",
    },
  },

  scanner: ({ options }) =>
    skippingGenerated(options, function* (file) {
      if (!isWhitespaceCosmetic(file) || /\.tsv$/i.test(file.path)) return;
      const config = options.editorconfig ? file.editorConfig : {};
      if (!options.style && config.indent_style === "unset") return;
      const style = applicableStyle(file, options.style ?? `${config.indent_style}s`);
      const width =
        options.width ??
        [config.tab_width, config.indent_size]
          .map(Number)
          .find((n) => Number.isInteger(n) && n > 0) ??
        4;
      const moved = once(() => findMovedLines(file, listIndentedLines));
      for (const { 0: indent, index } of file.text.matchAll(/(?<![^\n])[ \t]+(?![ \t\r\n]|$)/g)) {
        const message = describeProblem(file, indent, style, width);
        if (!message || !file.inScope(index) || moved().has(index)) continue;
        yield {
          offset: index,
          message,
          edits: replaceRange(index, index + indent.length, reindent(indent, style, width)),
        };
      }
    }),
});

function* listIndentedLines(text: string): Generator<KeyedLine> {
  for (const { start, end } of iterateLines(text))
    if (text[start] === " " || text[start] === "\t")
      yield { offset: start, keys: [text.slice(start, end)] };
}

/** The requested style, or undefined if none was requested or the file's format cannot use it. */
function applicableStyle({ path }: ContentFile, requested: string): Style | undefined {
  if (requested === "spaces") return needsTabs.test(path) ? undefined : requested;
  return requested === "tabs" && !needsSpaces.test(path) ? requested : undefined;
}

function describeProblem(
  file: ContentFile,
  indent: string,
  style: Style | undefined,
  width: number,
): string | undefined {
  if (style === "spaces")
    return indent.includes("\t") ? "indented with a tab, not spaces" : undefined;
  if (indent.includes(" \t")) {
    return isGitWhitespaceRuleOff(file, "space-before-tab") || needsSpaces.test(file.path)
      ? undefined
      : "a space before a tab in the indentation";
  }
  const isSpaced = style === "tabs" && indent.startsWith(" ") && indent.length >= width;
  return isSpaced ? "indented with spaces, not tabs" : undefined;
}

function reindent(indent: string, style: Style | undefined, width: number): string {
  let column = 0;
  for (const character of indent) column += character === "\t" ? width - (column % width) : 1;
  return style === "spaces"
    ? " ".repeat(column)
    : "\t".repeat(column / width) + " ".repeat(column % width);
}
