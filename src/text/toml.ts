// Reads the data of a TOML file, such as pyproject.toml.
import { parse, TomlError } from "smol-toml";

/** A broken file has no keys. The tool that owns it will report the syntax error. */
export function parseTomlOrEmpty(text: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    if (error instanceof TomlError) return {};
    throw error;
  }
}
