// Writes the snippets of policy that reports tell the user to paste into the policy file.
import { preCommitConfigNames } from "../runners/pre-commit/runner.js";
import { unique } from "../system/collections.js";
import { visible } from "../text/visible.js";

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
  const where = preCommitConfigNames.some((name) => policyFile.endsWith(name))
    ? ["# in a new .stagegate.yaml, then stage it", `extends: ./${policyFile}`]
    : [`# in ${policyFile}, then stage it`];
  return [...where, settingLine(key, entries)].map(visible);
}

/** The lines that exclude these patterns from `large-files`. Each pattern is already JSON. */
export function allowLargeFilesSnippet(
  patterns: string[],
  policyFile: string | undefined,
  isOnServer: boolean,
): string[] {
  const list = `[${patterns.join(", ")}]`;
  const setting = ["checks:", `  large-files: { exclude: ${list} }`];
  if (isOnServer) return ["# merge into the policy on the server", ...setting].map(visible);
  if (policyFile !== undefined && /^(\.git\/|\.\.\/|\/|\w:)/.test(policyFile))
    return [`# merge into the policy that ${policyFile} comes from`, ...setting].map(visible);
  if (policyFile === "package.json")
    return [
      '# merge into "stagegate" in package.json, then stage it',
      `"checks": { "large-files": { "exclude": ${list} } }`,
    ].map(visible);
  if (policyFile !== undefined && !preCommitConfigNames.some((name) => policyFile.endsWith(name)))
    return [`# merge into ${policyFile}, then stage it`, ...setting].map(visible);
  // Without `extends`, the new file would turn every other check off.
  const base = policyFile === undefined ? "recommended" : `./${policyFile}`;
  return ["# in a new .stagegate.yaml, then stage it", `extends: ${base}`, ...setting].map(visible);
}

/** One line of YAML, such as `copy: [.env, dist]`, with quotes only where they are needed. */
export function settingLine(key: "copy" | "link" | "replaces", entries: string[]): string {
  const isPlain = (entry: string): boolean =>
    /^[./]*[a-z_][\w./-]*$/i.test(entry) && !/^(true|false|null|\.inf|\.nan)$/i.test(entry);
  return `${key}: [${unique(entries)
    .map((entry) => (isPlain(entry) ? entry : JSON.stringify(entry)))
    .join(", ")}]`;
}
