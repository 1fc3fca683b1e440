import { parse as parseToml, TomlError } from "smol-toml";
import { indexAt, type Parser } from "./problem.js";

export const parse: Parser = (text) => {
  try {
    parseToml(text, { integersAsBigInt: "asNeeded" });
    return undefined;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // The rest of the message quotes the file.
    const message = error.message.replace(/^Invalid TOML document: |\n[^]*/g, "");
    return { index: indexAt(text, error.line, error.column - 1), message };
  }
};
