// Builds the two snapshots of a commit range: its net change, and its history commit by commit.
import {
  diffNamedFiles,
  diffCommits,
  parseCommitMessage,
  dropAncestors,
  diffAgainstEmptyTree,
  type Commit,
} from "../git/history.js";
import type { Difference } from "../git/raw-diff.js";
import type { Session } from "../git/session.js";
import { groupBy, unique } from "../system/collections.js";
import { present } from "../system/errors.js";
import { createSnapshot } from "./create.js";
import type { RuleFiles } from "./rule-files.js";
import type { Entry, CommitMessage, Snapshot, Tree } from "./types.js";

/** The commits that lead to `tip`, parents first. `tree` is the tree of `tip`. */
export interface Range {
  tip: string;
  tree: Tree;
  commits: Commit[];
}

const ruleFileNames = [".gitignore", ".gitattributes"];

/**
 * The newest commits outside the range that it descends from. A branch that merged main has one.
 */
export function findRangeBases({ repository }: Session, commits: Commit[]): Promise<string[]> {
  const inside = new Set(commits.map(({ id }) => id));
  return dropAncestors(
    repository,
    unique(commits.flatMap(({ parents }) => parents.filter((id) => !inside.has(id)))),
  );
}

/** A snapshot of the range as if it were squashed into one commit. */
export async function netSnapshot(
  session: Session,
  { tip, tree }: Range,
  bases: string[],
): Promise<Snapshot> {
  const { repository } = session;
  const differences = await (bases.length > 0
    ? diffCommits(repository, [{ id: tip, parents: bases }])
    : diffAgainstEmptyTree(repository, tip));
  return createSnapshot(session, {
    kind: "net",
    tree,
    differences: differences.map((difference) => ({ ...difference, commit: undefined })),
  });
}

/**
 * A snapshot of every change of every commit, each under its commit's ignore rules and attributes.
 */
export async function historySnapshot(
  session: Session,
  range: Range,
  messages: CommitMessage[],
): Promise<Snapshot> {
  const [differences, versions] = await Promise.all([
    diffCommits(session.repository, range.commits),
    ruleFileVersions(session, range),
  ]);
  const ruleFilesAt = (commit: string): RuleFiles => present(versions.get(commit));
  return createSnapshot(session, {
    kind: "history",
    tree: range.tree,
    differences,
    messages,
    ruleFilesAt,
  });
}

export async function readCommitMessages(
  { objects }: Session,
  commits: Commit[],
): Promise<CommitMessage[]> {
  const texts = new Map<string, string>();
  const names = commits.map(({ id }) => ({ oid: id, path: `the commit ${id}` }));
  await objects.stream(names, (id, content) => texts.set(id, parseCommitMessage(content)));
  return commits.map(({ id, parents }) => ({
    commit: id,
    text: present(texts.get(id)),
    isMerge: parents.length > 1,
  }));
}

/**
 * Returns each commit's .gitignore and .gitattributes files: its first parent's, plus its own
 * changes. If that parent is outside the range, the commit is compared with the tip, whose tree is
 * known. Commits that change none of these files share one version.
 */
async function ruleFileVersions(
  { repository }: Session,
  { tip, tree, commits }: Range,
): Promise<Map<string, RuleFiles>> {
  const inside = new Set(commits.map(({ id }) => id));
  const pairs = commits.map(({ id, parents: [first = ""] }): [string, string] => [
    id,
    inside.has(first) ? first : tip,
  ]);
  const changes = groupBy(
    await diffNamedFiles(repository, pairs, ruleFileNames),
    ({ commit }) => commit,
  );
  const atTip = new Map<string, Entry>(
    ruleFileNames.flatMap((name) => tree.named(name)).map((entry) => [entry.path, entry]),
  );
  const versions = new Map([[tip, atTip]]);
  for (const [id, parent] of pairs)
    versions.set(id, applyDifferences(present(versions.get(parent)), changes.get(id)));
  return versions;
}

function applyDifferences(
  files: Map<string, Entry>,
  differences?: Difference[],
): Map<string, Entry> {
  if (!differences) return files;
  const next = new Map(files);
  for (const difference of differences) {
    if (difference.isDeleted) next.delete(difference.path);
    else next.set(difference.path, difference);
  }
  return next;
}
