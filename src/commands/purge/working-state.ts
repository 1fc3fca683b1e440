// Works out how the index and .gitignore must change along with the current branch, so that the purged
// files do not come back with the next commit.
import { join } from "node:path";
import { checkIgnore } from "../../git/path-rules.js";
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

type WorkingState = Pick<PurgeRecord, "entries" | "rules"> &
  Record<"notOnDisk" | "stillStaged" | "notIgnored", string[]>;

/** `head` is the tree of the old last commit, and `replacements` are that commit's. */
export async function planWorkingState(
  repository: WorkingRepository,
  index: Tree,
  head: Tree,
  replacements: Replacements,
  named: string[],
): Promise<WorkingState> {
  const entries = [...replacements.values()].flatMap(({ original, entry }): EntryChange[] => {
    const before = index.get(original.path);
    if (before?.oid !== original.oid) return [];
    const after: TreeEntry = isAbsent(entry) ? absentEntry(entry) : { ...before, ...entry };
    return [{ before, after }];
  });

  const isGone = (path: string): boolean => isAbsent(replacements.get(path)?.entry ?? { mode: "" });
  const isOnDisk = (path: string): boolean =>
    readStamp(diskPath(repository.root, path)) !== "absent";
  // A named path that the last commit lacks may have been untracked by hand, and not yet be ignored.
  const untracked = named.filter((name) => !index.get(name) && !index.hasFolder(`${name}/`));
  const gone = [...[...replacements.keys()].filter(isGone), ...untracked].filter(isOnDisk);
  // Without "./", git would read a leading colon as pathspec magic.
  const matches = await checkIgnore(
    repository,
    gone.map((path) => `./${path}`),
  );
  // A rule in the root's file cannot overrule a `!` rule of a deeper one.
  const notIgnored = gone.filter((path) => {
    const rule = matches.get(`./${path}`);
    return rule?.pattern.startsWith("!") && rule.source.endsWith("/.gitignore");
  });
  const needsRule = (path: string): boolean =>
    (matches.get(`./${path}`)?.pattern.startsWith("!") ?? true) && !notIgnored.includes(path);
  const wholeFolders = named.filter(
    (name) =>
      readStats(join(repository.root, name))?.isDirectory() &&
      [...head.below(`${name}/`)].every(({ path }) => isGone(path)),
  );
  const toIgnore = unique(
    gone
      .filter(needsRule)
      .map((path) => wholeFolders.find((name) => isInTarget(path, name))?.concat("/") ?? path),
  );
  const file =
    toIgnore.length > 0 ? readWorkingIgnoreFile(repository.root, ".gitignore") : Buffer.of();
  const updated = new Set(entries.map(({ before }) => before.path));
  return {
    entries,
    rules: toIgnore.map((path) => ignoreRuleForPath(path, file)),
    notOnDisk: [...replacements.keys()].filter((path) => !isOnDisk(path)),
    stillStaged: [...replacements.keys()].filter((path) => index.get(path) && !updated.has(path)),
    notIgnored,
  };
}
