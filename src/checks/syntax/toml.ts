// The `syntax` check's parser for TOML.
import { parse as parseToml, TomlError } from "smol-toml";
import { indexAt, type Parser, type ParseError } from "./parser.js";

export const parse: Parser = (text) => {
  try {
    parseToml(text, { integersAsBigInt: "asNeeded" });
    return impossibleDates(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Only the first line is kept, because the rest of the message quotes the file.
    const message = error.message.replace(/^Invalid TOML document: |\n[^]*/g, "");
    return [{ index: indexAt(text, error.line, error.column - 1), message }];
  }
};

const stringOrDate =
  /"""(?:\\[^]|[^\\])*?"{3,5}|"(?:\\.|[^"\\\n])*"|'{3}[^]*?'{3,5}|'[^'\n]*'|#.*|(?<![\w.-])(\d{4})-(\d\d)-(29|3[01])(?![\w-]*\s*[=.])/g;

/** Finds dates such as 30 February, which the parser accepts as a day in March. */
function impossibleDates(text: string): ParseError[] {
  if (!/-(02-(29|3[01])|(0[469]|11)-31)/.test(text)) return [];
  return Array.from(text.matchAll(stringOrDate)).flatMap(({ 1: year, 2: month, 3: day, index }) =>
    day && new Date(`${year}-${month}-${day}`).getUTCDate() !== Number(day)
      ? { index, message: "that month has no such day", isRecoverable: true }
      : [],
  );
}
