// Picks the policy file among the candidates, with cosmiconfig.
//
// cosmiconfig's public constructor executes `.config/config.js` from the current folder. A policy
// must never run code, so the internal explorer is used directly, and the version is pinned.
import { ExplorerSync } from "cosmiconfig/dist/ExplorerSync.js";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { present } from "../system/errors.js";
import { decodeText } from "../text/decode.js";
import type { UnparsedConfig } from "../text/yaml-document.js";

/**
 * Returns the first candidate that holds a policy. cosmiconfig reads only from disk, so the
 * candidates are written to a folder from `newFolder`.
 */
export function discoverPolicy(
  candidates: UnparsedConfig[],
  newFolder: () => string,
): UnparsedConfig | undefined {
  if (candidates.length === 0) return undefined;
  const folder = newFolder();
  for (const { name, bytes } of candidates) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    // An empty file still counts as the policy, but cosmiconfig would skip it, so it gets a
    // comment.
    writeFileSync(join(folder, name), decodeText(bytes)?.trim() || "#");
  }
  const found = new ExplorerSync({
    moduleName: "stagegate",
    searchPlaces: candidates.map(({ name }) => name),
    searchStrategy: "none",
    ignoreEmptySearchPlaces: true,
    // These loaders only say whether a file holds a policy. It is parsed later, with line numbers.
    loaders: {
      ".json": (_, text) => ({ stagegate: hasPolicyKey(text) || null }),
      default: () => true,
    },
    transform: (result) => result,
  }).search(folder);
  const name = found && relative(folder, found.filepath).replaceAll(sep, "/");
  return name ? present(candidates.find((candidate) => candidate.name === name)) : undefined;
}

/** Whether the text of a package.json has a `stagegate` key. */
export function hasPolicyKey(manifest: string): boolean {
  try {
    return (JSON.parse(manifest) as { stagegate?: unknown }).stagegate !== undefined;
  } catch {
    // A syntax error must not hide the policy. Parsing the file later reports the error.
    return /"stagegate"\s*:\s*\{/.test(manifest);
  }
}
