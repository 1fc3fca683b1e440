// Works out how the index and .gitignore must change along with the current branch, so that the purged
// files do not come back with the next commit.
import { join } from "node:path";
import { findIgnoredPaths } from "../../git/path-rules.js";
import type { WorkingRepository } from "../../git/repository.js";
import type { Tree, TreeEntry } from "../../git/tree.js";
import { absentEntry, isAbsent } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { diskPath, readStamp, readStats } from "../../system/files.js";
import { readWorkingIgnoreFile } from "../ignore/ignore-file.js";
import { ignoreRuleForPath } from "../ignore/rule-text.js";
import { isInTarget } from "../targets.js";
import type { EntryChange, PurgeRecord } from "./record.js";
import type { Replacements } from "./replacements.js";

/** `head` is the tree of the old last commit, and `replacements` are that commit's. */
export async function planWorkingState(
  repository: WorkingRepository,
  index: Tree,
  head: Tree,
  replacements: Replacements,
  named: string[],
): Promise<Pick<PurgeRecord, "entries" | "rules">> {
  const entries = [...replacements.values()].flatMap(({ original, entry }): EntryChange[] => {
    const before = index.get(original.path);
    if (!before) return [];
    // A staged edit of a file that stays in git is kept.
    if (!isAbsent(entry) && before.oid !== original.oid) return [];
    const after: TreeEntry = isAbsent(entry) ? absentEntry(entry) : { ...before, ...entry };
    return [{ before, after }];
  });

  const isGone = (path: string): boolean => isAbsent(replacements.get(path)?.entry ?? { mode: "" });
  const isOnDisk = (path: string): boolean =>
    readStamp(diskPath(repository.root, path)) !== "absent";
  // A named path that the last commit lacks may have been untracked by hand, and not yet be ignored.
  const untracked = named.filter((name) => !index.get(name) && !index.hasFolder(`${name}/`));
  const gone = [...[...replacements.keys()].filter(isGone), ...untracked].filter(isOnDisk);
  const ignored = await findIgnoredPaths(repository, gone);
  const wholeFolders = named.filter(
    (name) =>
      readStats(join(repository.root, name))?.isDirectory() &&
      [...index.below(`${name}/`), ...head.below(`${name}/`)].every(({ path }) => isGone(path)),
  );
  const toIgnore = unique(
    gone
      .filter((path) => !ignored.has(path))
      .map((path) => wholeFolders.find((name) => isInTarget(path, name))?.concat("/") ?? path),
  );
  if (toIgnore.length === 0) return { entries, rules: [] };
  const file = readWorkingIgnoreFile(repository.root, ".gitignore");
  return { entries, rules: toIgnore.map((path) => ignoreRuleForPath(path, file)) };
}
