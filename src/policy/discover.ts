// cosmiconfig's public constructor executes `.config/config.js` from the current folder. A policy
// is data, so the explorer is built directly; the version is pinned for that reason.
import { ExplorerSync } from "cosmiconfig/dist/ExplorerSync.js";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { present } from "../system/errors.js";
import { decodeText } from "../text/decode.js";
import type { Candidate } from "../text/yaml-document.js";

/** The first candidate that holds a policy. cosmiconfig reads from disk, hence the folder. */
export function discover(candidates: Candidate[], newFolder: () => string): Candidate | undefined {
  if (candidates.length === 0) return undefined;
  const folder = newFolder();
  for (const { name, bytes } of candidates) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    // A blank policy is still the policy, but cosmiconfig would pass over it.
    writeFileSync(join(folder, name), decodeText(bytes)?.trim() || "#");
  }
  const found = new ExplorerSync({
    moduleName: "stagegate",
    searchPlaces: candidates.map(({ name }) => name),
    searchStrategy: "none",
    ignoreEmptySearchPlaces: true,
    // These only say whether there is a policy. It is parsed later, with positions.
    loaders: {
      ".json": (_, text) => ({ stagegate: hasPolicyKey(text) || null }),
      default: () => true,
    },
    transform: (result) => result,
  }).search(folder);
  const name = found && relative(folder, found.filepath).replaceAll(sep, "/");
  return name ? present(candidates.find((candidate) => candidate.name === name)) : undefined;
}

export function hasPolicyKey(manifest: string): boolean {
  try {
    return (JSON.parse(manifest) as { stagegate?: unknown }).stagegate !== undefined;
  } catch {
    // A broken manifest must not make its policy vanish: parsing it will name the mistake.
    return /"stagegate"\s*:\s*\{/.test(manifest);
  }
}
