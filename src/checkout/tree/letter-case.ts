// Handles a checkout on a disk that ignores letter case, where README.md and readme.md are one file.
import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { listFiles, writeFiles, type PrivateTree } from "../../git/private-tree.js";
import { groupBy } from "../../system/collections.js";
import { readStats } from "../../system/files.js";

/** Asks the disk itself. `core.ignoreCase` describes the repository's disk, which may be another. */
export function ignoresCase(existingFolder: string): boolean {
  const name = basename(existingFolder);
  const other = name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase();
  if (other !== name) return existsSync(join(dirname(existingFolder), other));
  return name !== "" && ignoresCase(dirname(existingFolder));
}

/**
 * Of the names that differ only in case, puts a `wanted` one on disk. Also restores a file that git
 * has deleted along with its twin. Returns the names whose content is not the one on disk.
 */
export async function writeCaseTwins(context: PrivateTree, wanted: string[]): Promise<Set<string>> {
  const differing = await listFiles(context, "--modified");
  if (differing.length === 0) return new Set();
  const isWanted = new Set(wanted);
  await writeFiles(
    context,
    differing.filter((path) => !readStats(join(context.cwd, path))),
  );
  const groups = groupBy(await listFiles(context), (path) => path.normalize().toLowerCase());
  const twins = [...groups.values()].filter(({ length }) => length > 1);
  const shown = twins.flatMap(
    (names) => names.find((path) => isWanted.has(path)) ?? names.slice(0, 1),
  );
  await writeFiles(context, shown);
  return new Set(twins.flat().filter((path) => !shown.includes(path)));
}
