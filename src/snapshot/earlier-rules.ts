// Rebuilds the rule files from before a snapshot's changes, and finds the files to which the changes
// give other attributes.
import type { Difference } from "../git/raw-diff.js";
import type { Session } from "../git/session.js";
import { memoize, unique } from "../system/collections.js";
import { present } from "../system/errors.js";
import { baseName, parentFolder } from "../text/paths.js";
import { filesAbove, readAttributes, readRuleFiles, type RuleFiles } from "./rule-files.js";
import { isRegularFile, type AttributeChange, type Entry, type Tree } from "./types.js";

interface Changes {
  tree: Tree;
  differences: Difference[];
  ruleFilesAt?: (commit: string) => RuleFiles;
}

/** A file, and the versions of the rule files under which it was stored. */
interface StoredFile {
  entry: Entry;
  versions: RuleFiles[];
}

const attributesName = ".gitattributes";

/** The rule files with this name as they were before the first change to each, for each parent. */
export function earlierRuleFiles(changes: Changes, name: string): RuleFiles[] {
  const earlier = earlierEntries(changes, name);
  const parents = Math.max(1, ...[...earlier.values()].map(({ length }) => length));
  return Array.from({ length: parents }, (_, parent) => ({
    get(path: string) {
      const bases = earlier.get(path);
      return bases ? (bases[parent] ?? bases[0]) : changes.tree.get(path);
    },
  }));
}

/** Implements `Snapshot.attributeChanges`. */
export async function findAttributeChanges(
  session: Session,
  changes: Changes,
  name: string,
  value: string,
): Promise<AttributeChange[]> {
  const { tree } = changes;
  const files = [...filesBelowChangedRules(changes), ...filesFromOtherRules(changes)].filter(
    ({ entry }) => isRegularFile(entry),
  );
  if (files.length === 0) return [];
  const paths = files.map(({ entry }) => entry.path);
  const ruleFiles = unique([tree, ...files.flatMap(({ versions }) => versions)]).flatMap(
    (version) => filesAbove(version, paths, attributesName),
  );
  const contents = await readRuleFiles(session, ruleFiles);
  if (!contents.some((content) => content.includes(`${name}=${value}`))) return [];

  // One call would merge the old and the new definitions of macros, so each side has its own.
  const [before, after] = await Promise.all([
    readAttributes(
      session,
      files.flatMap(({ entry, versions }) =>
        versions.map((version) => ({ path: entry.path, files: version })),
      ),
    ),
    readAttributes(
      session,
      paths.map((path) => ({ path, files: tree })),
    ),
  ]);
  let taken = 0;
  return files.flatMap(({ entry, versions }, index) => {
    const isSet = present(after[index])[name] === value;
    const earlier = before.slice(taken, (taken += versions.length));
    return earlier.some((old) => (old[name] === value) === isSet) ? [] : [{ ...entry, isSet }];
  });
}

/** For each changed path of a rule file, what the parents had there. A move changes two paths. */
function earlierEntries({ differences }: Changes, name: string): Map<string, Entry[]> {
  const earlier = new Map<string, Entry[]>();
  for (const { path, bases } of differences) {
    for (const changed of [path, ...bases.map((base) => base.path)]) {
      if (baseName(changed) !== name || earlier.has(changed)) continue;
      earlier.set(
        changed,
        bases.filter((base) => base.path === changed),
      );
    }
  }
  return earlier;
}

/** The unchanged files in the folders whose .gitattributes changes. */
function filesBelowChangedRules(changes: Changes): StoredFile[] {
  const folders = [...earlierEntries(changes, attributesName).keys()].map(parentFolder);
  if (folders.length === 0) return [];
  const versions = earlierRuleFiles(changes, attributesName);
  const changed = new Set(changes.differences.map(({ path }) => path));
  return folders
    .filter((folder) => !folders.some((outer) => outer !== folder && folder.startsWith(outer)))
    .flatMap((folder) => [...changes.tree.below(folder)])
    .filter(({ path }) => !changed.has(path))
    .map((entry) => ({ entry, versions }));
}

/** The files that a history last changed under other .gitattributes files than those at its end. */
function filesFromOtherRules({ tree, differences, ruleFilesAt }: Changes): StoredFile[] {
  if (!ruleFilesAt) return [];
  const describeRules = memoize((version: RuleFiles) =>
    memoize((folder: string) =>
      filesAbove(version, [`${folder}_`], attributesName)
        .map(({ path, oid }) => `${oid} ${path}`)
        .join("\0"),
    ),
  );
  const lastCommits = new Map(differences.map(({ path, commit }) => [path, commit]));
  return [...lastCommits].flatMap(([path, commit]) => {
    const [version, folder] = [ruleFilesAt(present(commit)), parentFolder(path)];
    if (describeRules(version)(folder) === describeRules(tree)(folder)) return [];
    const entry = tree.get(path);
    return entry ? [{ entry, versions: [version] }] : [];
  });
}
