// Works out which rules `stagegate ignore` adds to which .gitignore, and which files it untracks.
import { createBlobWriter } from "../../git/blob-writer.js";
import type { IndexState } from "../../git/index-read.js";
import type { WorkingSession } from "../../git/session.js";
import type { TreeEntry } from "../../git/tree.js";
import { findIgnoreRules, matchingRules, type RuleFiles } from "../../snapshot/rule-files.js";
import { modes, pathToMatch, type IgnoreRule, type Tree } from "../../snapshot/types.js";
import { groupBy, unique } from "../../system/collections.js";
import { present } from "../../system/errors.js";
import { parentFolder } from "../../text/paths.js";
import { readIgnoreFile } from "./ignore-file.js";
import { ignoreRuleForPath, appendRules } from "./rule-text.js";

export interface IgnoreRequest {
  /** Paths relative to the root. A folder ends in a slash. */
  targets: string[];
  /** Lines to add verbatim to the root's `.gitignore`. */
  patterns: string[];
  /** Whether the patterns untrack committed files too. */
  includesCommitted?: boolean;
}

export interface RuleAddition {
  /** The ignore file as it is to be staged. */
  entry: TreeEntry;
  rules: string[];
  /** False when the staged file has all of the rules already. */
  isChanged: boolean;
}

export interface IgnorePlan {
  additions: RuleAddition[];
  /** The targets that an existing rule already ignores. */
  covered: { path: string; rule: IgnoreRule }[];
  untracked: TreeEntry[];
  /**
   * Committed files that a pattern matches. They stay tracked, since they may be there on purpose
   * and the user did not name them.
   */
  kept: TreeEntry[];
  /** The paths among `untracked` that the last commit has. */
  committed: string[];
}

const rootFile = ".gitignore";

/** Uses the staged rules alone, since other clones lack any rule that is only on this disk. */
export async function planIgnoring(
  session: WorkingSession,
  index: IndexState,
  tree: Tree,
  { targets, patterns, includesCommitted }: IgnoreRequest,
): Promise<IgnorePlan> {
  const rules = await matchingRules(
    session,
    targets.map((path) => ({ path, files: tree })),
  );
  const matches = targets.map((path, at) => ({ path, rule: rules[at] }));
  const patternsOnly = await patternFiles(session, tree, patterns);
  const byPattern = await findIgnoreRules(
    session,
    patternsOnly ? targets.map((path) => ({ path, files: patternsOnly })) : [],
  );
  const covered = matches.flatMap(({ path, rule }) =>
    rule && !rule.pattern.startsWith("!") ? [{ path, rule }] : [],
  );
  // A deeper .gitignore overrules the root's, so a `!` rule is overridden in its own file.
  const uncoveredByFile = groupBy(
    matches.filter(({ rule }, at) => (rule ? rule.pattern.startsWith("!") : !byPattern[at])),
    ({ rule }) => rule?.source ?? rootFile,
  );
  const additions: RuleAddition[] = [];
  for (const file of unique([
    ...(patterns.length > 0 ? [rootFile] : []),
    ...uncoveredByFile.keys(),
  ])) {
    const staged = await readIgnoreFile(session, tree, file);
    const lines = [
      ...(file === rootFile ? patterns : []),
      ...(uncoveredByFile.get(file) ?? []).map(({ path }) =>
        ignoreRuleForPath(path.slice(parentFolder(file).length), staged),
      ),
    ];
    const content = appendRules(staged, lines);
    const entry = await writeIgnoreBlob(session, tree, file, content);
    additions.push({ entry, rules: lines, isChanged: !content.equals(staged) });
  }

  const added = new Set(
    index.differences
      .filter(({ path, bases }) => !bases.some((base) => base.path === path))
      .map(({ path }) => path),
  );
  const isNew = (path: string): boolean => added.has(path) || !index.tree.get(path);
  const named = targets.flatMap((target) => entriesAt(tree, target));
  const matched = patternsOnly ? await matchPatterns(session, tree, patternsOnly, additions) : [];
  const toUntrack = [
    ...named,
    ...matched.filter(({ path }) => includesCommitted === true || isNew(path)),
  ];
  const untracked = new Map(toUntrack.map((entry) => [entry.path, entry]));
  for (const { entry } of additions) untracked.delete(entry.path);
  return {
    additions,
    covered,
    untracked: [...untracked.values()],
    kept: matched.filter(({ path }) => !untracked.has(path) && path !== rootFile),
    committed: [...untracked.keys()].filter((path) => !isNew(path)),
  };
}

function entriesAt(tree: Tree, target: string): TreeEntry[] {
  const path = target.replace(/\/$/, "");
  return [tree.get(path) ?? [], [...tree.below(`${path}/`)]].flat();
}

/** Ignore files that hold these patterns and nothing else. */
async function patternFiles(
  session: WorkingSession,
  tree: Tree,
  patterns: string[],
): Promise<RuleFiles | undefined> {
  if (patterns.length === 0) return undefined;
  const content = appendRules(Buffer.of(), patterns);
  return new Map([[rootFile, await writeIgnoreBlob(session, tree, rootFile, content)]]);
}

/** The tracked files that these patterns match, and that no `!` rule of a deeper file keeps. */
async function matchPatterns(
  session: WorkingSession,
  tree: Tree,
  patternsOnly: RuleFiles,
  additions: RuleAddition[],
): Promise<TreeEntry[]> {
  async function ignoredUnder(files: RuleFiles, entries: TreeEntry[]): Promise<TreeEntry[]> {
    const queries = entries.map((entry) => ({ path: pathToMatch(entry), files }));
    const rules = await findIgnoreRules(session, queries);
    return entries.filter((_, index) => rules[index]);
  }
  const next = new Map(additions.map(({ entry }) => [entry.path, entry]));
  return ignoredUnder(
    { get: (path) => next.get(path) ?? tree.get(path) },
    await ignoredUnder(patternsOnly, [...tree.below("")]),
  );
}

async function writeIgnoreBlob(
  session: WorkingSession,
  tree: Tree,
  path: string,
  content: Buffer,
): Promise<TreeEntry> {
  const writer = createBlobWriter(session);
  writer.add(content);
  const [oid] = await writer.finish();
  const fresh = { path, mode: modes.file, skipWorktree: false, assumeUnchanged: false };
  return { ...(tree.get(path) ?? fresh), oid: present(oid) };
}
