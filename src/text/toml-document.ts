// Parses a TOML configuration file. An error about a value names the keys that lead to it.
import { parse as parseToml, TomlError } from "smol-toml";
import { StagegateError } from "../system/errors.js";
import { decodeText } from "./decode.js";
import { InvalidValue } from "./config-values.js";
import type { DataDocument } from "./yaml-document.js";

export function parseTomlDocument(name: string, bytes: Buffer): DataDocument {
  return {
    data: readToml(name, bytes),
    withErrorLocations(read) {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        const place = error.at.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
        throw new StagegateError(
          `${name}, at ${place.join("").slice(1)}: ${error.message}`,
          error.hint,
        );
      }
    },
  };
}

function readToml(name: string, bytes: Buffer): unknown {
  try {
    return parseToml(decodeText(bytes) ?? bytes.toString());
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    // Only the first line is kept, because the rest of the message quotes the file.
    const message = error.message.replace(/^Invalid TOML document: |\n[^]*/g, "");
    throw new StagegateError(
      `${name}:${error.line}:${error.column}: not valid TOML: ${message}`,
      "Check the quotes and brackets there.",
    );
  }
}
