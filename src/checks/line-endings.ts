// The `line-endings` check: reports a mix of LF and CRLF, endings other than the chosen style, and
// a `#!` line that ends in CRLF.
import type { Level } from "../findings/finding.js";
import type { Edit } from "../findings/repair.js";
import { hasMixedEndings, iterateLines, lineAt, type Line } from "../text/lines.js";
import { plural } from "../text/units.js";
import {
  defineCheck,
  replaceRange,
  type ContentProblem,
  type ContentFile,
} from "./support/check.js";
import { findMovedLines, type KeyedLine } from "./support/moved-lines.js";
import { isRuleFile, ruleLinesCaveat } from "./support/rule-lines.js";
import {
  unknownFormatsCaveats,
  unknownFormatsOption,
  warningInUnknownFormats,
} from "./support/unknown-formats.js";
import {
  hasShebang,
  isWhitespaceCosmetic,
  isStoredWithLf,
  skipping,
  skippingGenerated,
  whitespaceCaveat,
  whitespaceOptions,
} from "./support/whitespace.js";

type Style = "lf" | "crlf";
const endings = { lf: "\n", crlf: "\r\n" };
const storedCrlfHint =
  "The policy asks for CRLF in what git stores. With core.autocrlf set, git add turns it into LF, so saving the file again cannot help: let stagegate fix store it.";

export const lineEndings = defineCheck({
  id: "line-endings",
  summary: "Mixed line endings, another style than the chosen one, or a script with CRLF.",
  hint: 'Save the file with one kind of line ending and stage it again. "* text=auto" in .gitattributes makes git do this for everyone.',
  caveats: [
    "A file with CRLF on disk counts as LF if `text=auto` makes git store it so: the staged content is checked, after git's own conversion.",
    "With no style chosen, a line added to a CRLF file must end in CRLF, and one added to an LF file in LF. In a new file, every line must end as most of them do, unless it was moved there from a mixed file.",
    "A file whose old lines all have the other ending keeps it, whatever the style, so that no fix mixes the two. `lines: all` converts such a file.",
    "`end_of_line = crlf` is about the working file, which `core.autocrlf` stores with LF. So a file with only LF passes where that is set, and in `--all`, ranges and pushes, which may come from such a machine. One that had CRLF before does not. `style: crlf` in the policy is about what git stores, on every machine.",
    "The style `crlf` does not apply to paths with the attribute `text` or `eol`, because git stores those with LF.",
    "A script whose `#!` line is stored with CRLF is reported when it is new or that line changes, even if a tool wrote it or it has `-text`. The fix converts the whole script to LF, except under `-text`. The style `crlf` does not apply to scripts, unless `shebang` is `off`.",
    `${whitespaceCaveat} Also skips paths with \`-text\`, and with no \`style\`, those with \`end_of_line = unset\`.`,
    ruleLinesCaveat,
    ...unknownFormatsCaveats,
  ],
  recommended: "error",
  needsHistory: true,
  followsMoves: true,
  options: {
    ...whitespaceOptions,
    ...unknownFormatsOption,
    style: {
      type: "choice",
      choices: ["lf", "crlf"],
      description:
        "The ending that every line must have. Without it, `end_of_line` from `.editorconfig`.",
    },
    "lone-cr": {
      type: "boolean",
      default: false,
      description: "Count every CR without an LF after it as a line ending, and a wrong one.",
    },
    shebang: {
      type: "level",
      default: "warn",
      description:
        "The level for a `#!` line that ends in CRLF. With `lone-cr`, the default is `off`.",
    },
  },

  // pre-commit's mixed-line-ending, which is converted with `lone-cr`, leaves such scripts alone.
  impliedOptions: (given) => (given["lone-cr"] ? { shebang: "off" } : {}),

  scanner({ options }) {
    const isScript = (file: ContentFile): boolean => options.shebang !== "off" && hasShebang(file);
    const requestedStyle = ({ editorConfig }: ContentFile): string | undefined =>
      options.style ?? (options.editorconfig ? editorConfig.end_of_line : undefined);
    const scanEndings = skippingGenerated(options, function* (file) {
      if (!isWhitespaceCosmetic(file) || file.attributes.text === "unset") return;
      const requested = requestedStyle(file);
      if (requested === "unset") return;
      const style =
        requested === "lf" || (requested === "crlf" && !isStoredWithLf(file) && !isScript(file))
          ? requested
          : undefined;
      const hasOnlyLf = !file.text.includes("\r");
      if (hasOnlyLf && (style !== "crlf" || (!options.style && mayBeCrlfOnDisk(file)))) return;
      const hasLoneCr = options["lone-cr"] && !isRuleFile(file.path) && /\r(?!\n)/.test(file.text);
      const problem = hasLoneCr
        ? findLoneCrs(file, style)
        : style && !followsOtherStyle(file, style)
          ? findWrongStyle(file, style)
          : findMixedEndings(file);
      if (problem)
        yield hasOnlyLf && options.style ? { ...problem, hint: storedCrlfHint } : problem;
    });
    // A generated script, such as gradlew, fails to start like any other.
    const scanScript = skipping(options.verbatim, (file) =>
      isScript(file) && isWhitespaceCosmetic(file) ? findCrlfShebang(file, options.shebang) : [],
    );
    const isRequested = (file: ContentFile): boolean => requestedStyle(file) !== undefined;
    return warningInUnknownFormats(options, isRequested, (file) => {
      // The two fixes may pull in opposite directions, so the `#!` line waits for the other problem.
      const problems = [...scanEndings(file)];
      return problems.length > 0 ? problems : scanScript(file);
    });
  },
});

/** The problem of a script whose `#!` line ends in CRLF. Its fix converts the whole file. */
function* findCrlfShebang(file: ContentFile, level: Level | "off"): Generator<ContentProblem> {
  const line = lineAt(file.text, 0);
  if (lineStyle(line) !== "crlf") return;
  const toLf = (): Edit[] => Array.from(terminatedLines(file), (each) => endWith(file, each, "lf"));
  yield {
    offset: line.end,
    level,
    message: "the #! line ends in CRLF, so the script cannot start on Linux or macOS",
    hint: 'Save the script with LF and stage it again. A line such as "*.sh text eol=lf" in .gitattributes keeps it so for everyone.',
    // The attribute -text asks that the file's endings are never converted.
    edits: file.attributes.text === "unset" ? undefined : toLf,
  };
}

/**
 * Whether a file that git stores with LF may have CRLF on disk, which is what EditorConfig is
 * about. Git does not convert a file that it already stores with CRLF.
 */
function mayBeCrlfOnDisk({ history }: ContentFile): boolean {
  if (!history) return false;
  return history.mayBeConverted && !history.baseTexts.some((text) => text.includes("\r\n"));
}

/**
 * Whether all the old lines have the other ending, so that new lines in `style` would make a mix.
 */
function followsOtherStyle(file: ContentFile, style: Style): boolean {
  let hasOldLines = false;
  for (const line of terminatedLines(file)) {
    if (file.inScope(line.start)) continue;
    if (lineStyle(line) === style) return false;
    hasOldLines = true;
  }
  return hasOldLines;
}

/** The problem for a file with a CR that no LF follows, under the option `lone-cr`. */
function findLoneCrs(file: ContentFile, requested?: Style): ContentProblem | undefined {
  const { text } = file;
  const counts = { lf: 0, crlf: 0 };
  for (const line of terminatedLines(file)) counts[lineStyle(line)]++;
  // A file with nothing but CR is not mixed.
  if (!requested && counts.lf + counts.crlf === 0) return undefined;
  const style = requested ?? (counts.crlf > counts.lf ? "crlf" : "lf");
  const edits = Array.from(text.matchAll(/\r\n?|\n/g))
    .filter(({ 0: ending, index }) => ending !== endings[style] && file.inScope(index))
    .map(({ 0: ending, index }) => ({
      start: index,
      end: index + ending.length,
      text: endings[style],
    }));
  return (
    edits[0] && {
      offset: edits[0].start,
      message: `a lone CR or another ending on ${plural(edits.length, "line")}, but should have ${style.toUpperCase()}`,
      edits: () => edits,
    }
  );
}

function findWrongStyle(file: ContentFile, style: Style): ContentProblem | undefined {
  const { text } = file;
  if (text.includes("\n") || !text.includes("\r"))
    return findWrongEndings(file, style, "should have");
  return {
    offset: text.indexOf("\r"),
    message: `lines end in CR, but should have ${style.toUpperCase()}`,
    // Git reads such a rule file as one line, so new endings would turn dead rules on.
    edits: isRuleFile(file.path)
      ? undefined
      : replaceRange(0, text.length, text.replaceAll("\r", endings[style])),
  };
}

/**
 * With no style to enforce, new lines must end as the old ones do, or else as most lines do. A file
 * whose old lines are already mixed passes, and so does one that was split off from such a file.
 */
function findMixedEndings(file: ContentFile): ContentProblem | undefined {
  const all = { lf: 0, crlf: 0 };
  const old = { lf: 0, crlf: 0 };
  for (const line of terminatedLines(file)) {
    all[lineStyle(line)]++;
    if (!file.inScope(line.start)) old[lineStyle(line)]++;
  }
  if (all.lf === 0 || all.crlf === 0 || (old.lf > 0 && old.crlf > 0)) return undefined;
  const hasOldLines = old.lf + old.crlf > 0;
  const counts = hasOldLines ? old : all;
  const style = counts.crlf > counts.lf ? "crlf" : "lf";
  if (!hasOldLines && wasMixedElsewhere(file, style)) return undefined;
  return findWrongEndings(file, style, "the rest have");
}

/** Whether each line that does not end in `style` was moved from a file with mixed endings. */
function wasMixedElsewhere(file: ContentFile, style: Style): boolean {
  const moved = findMovedLines(file, listMixedLines);
  for (const line of terminatedLines(file))
    if (lineStyle(line) !== style && !moved.has(line.start)) return false;
  return true;
}

function* listMixedLines(text: string): Generator<KeyedLine> {
  if (!hasMixedEndings(text)) return;
  for (const { start, next } of iterateLines(text))
    yield { offset: start, keys: [text.slice(start, next)] };
}

/** One problem for all the lines in scope that do not end in `style`. */
function findWrongEndings(
  file: ContentFile,
  style: Style,
  reason: string,
): ContentProblem | undefined {
  function* wrongLines(): Generator<Line> {
    for (const line of terminatedLines(file)) {
      if (lineStyle(line) !== style && file.inScope(line.start)) yield line;
    }
  }
  let offset: number | undefined;
  let count = 0;
  for (const line of wrongLines()) {
    offset ??= line.end;
    count++;
  }
  if (count === 0) return undefined;
  const found = style === "lf" ? "CRLF" : "LF";
  return {
    offset,
    message: `${found} on ${plural(count, "line")}, but ${reason} ${style.toUpperCase()}`,
    edits: () => Array.from(wrongLines(), (line) => endWith(file, line, style)),
  };
}

function endWith({ text }: ContentFile, { start, end, next }: Line, style: Style): Edit {
  // All trailing CRs go: removing only one CR from CR CR LF would leave a CRLF.
  while (end > start && text[end - 1] === "\r") end--;
  return { start: end, end: next, text: endings[style] };
}

/** Leaves out a rule that ends in a CR, such as macOS's `Icon`, which only works with CRLF after it. */
function* terminatedLines({ path, text }: ContentFile): Generator<Line> {
  const hasRules = isRuleFile(path);
  for (const line of iterateLines(text))
    if (line.next > line.end && !(hasRules && text[line.end - 1] === "\r")) yield line;
}

function lineStyle({ end, next }: Line): Style {
  return next - end === 2 ? "crlf" : "lf";
}
