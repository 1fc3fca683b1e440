// Writes the snippets of policy that reports tell the user to paste into the policy file.
import { preCommitConfigNames } from "../runners/pre-commit/runner.js";
import { unique } from "../system/collections.js";
import { spellSize } from "../text/units.js";
import { visible } from "../text/visible.js";
import type { AllowEntry } from "./types.js";

/**
 * The lines that set `copy` or `link` to these entries, under a comment that says where they go.
 */
export function dependencySnippet(
  key: "copy" | "link",
  entries: string[],
  policyFile = ".stagegate.yaml",
): string[] {
  if (policyFile === "package.json")
    return [
      '# under "stagegate" in package.json, then stage it',
      `"${key}": ${JSON.stringify(unique(entries))}`,
    ].map(visible);
  // A pre-commit config cannot hold this key, so the user needs a policy that extends the config.
  const where = isPreCommitFile(policyFile)
    ? ["# in a new .stagegate.yaml, then stage it", `extends: ./${policyFile}`]
    : [`# in ${policyFile}, then stage it`];
  return [...where, settingLine(key, entries)].map(visible);
}

/** Whether `stagegate allow` can write to this policy file. Without one, it creates the file. */
export function isOwnPolicy(policyFile: string | undefined): boolean {
  return policyFile === undefined || !(isElsewhere(policyFile) || isPreCommitFile(policyFile));
}

/** The lines that add these entries to `allow`, under a comment that says where they go. */
export function allowSnippet(
  entries: AllowEntry[],
  policyFile = ".stagegate.yaml",
  isOnServer = false,
): string[] {
  if (policyFile === "package.json" && !isOnServer)
    return [
      '# add to "stagegate" in package.json, then stage it',
      `"allow": [${entries.map((entry) => allowEntryText(entry, true)).join(", ")}]`,
    ].map(visible);
  const where = isOnServer
    ? ["# add to the policy on the server"]
    : isElsewhere(policyFile)
      ? [`# add to the policy that ${policyFile} comes from`]
      : isPreCommitFile(policyFile)
        ? ["# in a new .stagegate.yaml, then stage it", `extends: ./${policyFile}`]
        : [`# add to ${policyFile}, then stage it`];
  return [...where, "allow:", ...entries.map((entry) => `  - ${allowEntryText(entry)}`)].map(
    visible,
  );
}

/** An entry of `allow` on one line, in YAML or in JSON. */
export function allowEntryText({ files, checks, max, reason }: AllowEntry, isJson = false): string {
  const text = (value: string): string => yamlScalar(value, isJson);
  const pair = (key: string, value: string): string => `${text(key)}: ${value}`;
  const patterns = files.map((file) =>
    typeof file === "string" ? text(file) : `{ ${pair("regex", text(file.regex))} }`,
  );
  const pairs = [
    pair("files", `[${patterns.join(", ")}]`),
    pair("checks", `[${checks.map(text).join(", ")}]`),
    ...(max === undefined ? [] : [pair("max", text(spellSize(max)))]),
    pair("reason", text(reason)),
  ];
  return `{ ${pairs.join(", ")} }`;
}

/** Text as a YAML value that is safe inside brackets, with quotes only where they are needed. */
export function yamlScalar(text: string, isAlwaysQuoted = false): string {
  const isPlain =
    /^([./]*[a-z_]|\/\d|[\d.]+[KMGT]?B$)([\w./' -]*[\w./-])?$/i.test(text) &&
    !/^(true|false|null|\.inf|\.nan)$/i.test(text);
  if (isPlain && !isAlwaysQuoted) return text;
  return JSON.stringify(text).replace(
    /[\x7f-\xa0\u2000-\u200f\u2028-\u202f\u2060-\u2069\ufeff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function isElsewhere(policyFile: string): boolean {
  return /^(\.git\/|\.\.\/|\/|\w:)/.test(policyFile);
}

function isPreCommitFile(policyFile: string): boolean {
  return preCommitConfigNames.some((name) => policyFile.endsWith(name));
}

/** One line of YAML, such as `copy: [.env, dist]`, with quotes only where they are needed. */
export function settingLine(key: "copy" | "link" | "replaces", entries: string[]): string {
  const items = unique(entries).map((entry) => yamlScalar(entry, entry.includes(" ")));
  return `${key}: [${items.join(", ")}]`;
}
