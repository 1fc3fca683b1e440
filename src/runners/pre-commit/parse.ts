// Parses a config file in YAML or TOML, and recognises whether it is one for pre-commit or prek.
import { isRecord } from "../../system/collections.js";
import { baseName } from "../../text/paths.js";
import { parseTomlDocument } from "../../text/toml-document.js";
import { parseYamlDocument, type DataDocument } from "../../text/yaml-document.js";
import { readLikePython } from "./lenient-yaml.js";
import { preCommitConfigNames } from "./runner.js";

/** Guesses from a file's name and text, before parsing, whether it is a pre-commit config. */
export function looksLikePreCommitConfig(name: string, text: string): boolean {
  return /(^|\/)\.pre-commit-config\.ya?ml$/.test(name) || /^repos *:/m.test(text);
}

/** Parses a file that may be pre-commit's or prek's config. With `key`, the data is only that key. */
export function parseConfig(name: string, bytes: Buffer, key?: string): DataDocument {
  if (name.endsWith(".toml")) return parseTomlDocument(name, bytes);
  const readLeniently = (text: string): { data: unknown } | undefined =>
    looksLikePreCommitConfig(name, text) ? readLikePython(text) : undefined;
  return parseYamlDocument(name, bytes, { key, readLeniently });
}

export function isPreCommitConfig(name: string, data: unknown): boolean {
  return preCommitConfigNames.includes(baseName(name)) || (isRecord(data) && "repos" in data);
}
