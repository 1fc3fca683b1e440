// Reads commits, their trees and messages, and the differences between them.
import { parseRawDiff, rawDiffOptions, renameOptions, type Difference } from "./raw-diff.js";
import { emptyObjects, type Repository } from "./repository.js";
import { git, gitLines, unexpectedOutput, type GitContext, type GitOptions } from "./run.js";
import { findCutOffCommits, withAvailableHistory } from "./shallow.js";
import { parseTree, type Tree } from "./tree.js";

export interface Commit {
  id: string;
  parents: string[];
  /** Set by `listCommits` if a shallow clone lacks the history to show that the commit is new. */
  mayBeKnown?: boolean;
}

const lines = (items: string[]): string => items.map((item) => `${item}\n`).join("");
const diffCommand = ["diff-tree", "--stdin", "-r", "--root", ...rawDiffOptions];

/** The commit that each name resolves to, through any tags. Undefined where there is none. */
export async function resolveCommits(
  repository: Repository,
  names: string[],
): Promise<(string | undefined)[]> {
  if (names.length === 0) return [];
  const input = lines(names.map((name) => `${name.replace(/[\r\n]/g, " ")}^{commit}`));
  const answers = await gitLines(repository, ["cat-file", "--batch-check=%(objectname)"], {
    input,
  });
  if (answers.length !== names.length) throw unexpectedOutput("a commit for each name");
  return answers.map((answer) => (/^[0-9a-f]{40,64}$/.test(answer) ? answer : undefined));
}

/**
 * The commits reachable from `tips` but not from `known` or `knownRefs`, parents first. `knownRefs`
 * are rev-list options.
 */
export async function listCommits(
  repository: Repository,
  tips: string[],
  known: string[],
  knownRefs: string[] = [],
): Promise<Commit[]> {
  const order = ["--parents", "--topo-order", "--reverse"];
  const listed = await walkHistory(
    repository,
    ["rev-list", ...order, "--ignore-missing", "--stdin", "--not", ...knownRefs, "--"],
    { input: lines([...tips, ...known.map((id) => `^${id}`)]) },
  );
  const commits = listed.map((line) => {
    const [id = "", ...parents] = line.split(" ");
    if (!/^[0-9a-f]{40,64}$/.test(id)) throw unexpectedOutput("a list of commits");
    return { id, parents };
  });
  const doubtful = await findPossiblyKnown(repository, commits, known, knownRefs);
  return commits.map((commit) =>
    doubtful.includes(commit) ? { ...commit, mayBeKnown: true } : commit,
  );
}

/**
 * The first commits of a list that may belong to the history which a shallow clone lacks. A commit
 * is not behind a cut-off commit if it descends from that one, or is newer.
 */
async function findPossiblyKnown(
  repository: Repository,
  commits: Commit[],
  known: string[],
  knownRefs: string[],
): Promise<Commit[]> {
  const cutOff = await findCutOffCommits(repository);
  if (cutOff.size === 0 || commits.length === 0) return [];
  const listed = new Set(commits.map(({ id }) => id));
  const history = await walkHistory(
    repository,
    ["rev-list", "--timestamp", "--parents", "--ignore-missing", "--stdin", ...knownRefs, "--"],
    { input: lines([...listed, ...known]) },
  );
  const graph = new Map(
    history.map((line) => {
      const [time, id = "", ...parents] = line.split(" ");
      return [id, { time: Number(time), parents }];
    }),
  );
  const timeOf = (id: string): number => graph.get(id)?.time ?? -Infinity;
  return commits.filter(({ id, parents }) => {
    if (cutOff.has(id)) return true;
    if (parents.some((parent) => listed.has(parent))) return false;
    const ancestors = new Set(parents);
    for (const ancestor of ancestors)
      for (const parent of graph.get(ancestor)?.parents ?? []) ancestors.add(parent);
    return [...cutOff].some((end) => !ancestors.has(end) && timeOf(end) >= timeOf(id));
  });
}

function walkHistory(
  repository: Repository,
  args: string[],
  options?: GitOptions,
): Promise<string[]> {
  return withAvailableHistory(repository, (context) => gitLines(context, args, options));
}

export function findMergeBases(
  repository: Repository,
  left: string,
  right: string,
): Promise<string[]> {
  return walkHistory(repository, ["merge-base", "--all", left, right], { allow: [1] });
}

/** Drops each commit that is an ancestor of another in the list. */
export async function dropAncestors(repository: Repository, ids: string[]): Promise<string[]> {
  if (ids.length < 2) return ids;
  const kept = await walkHistory(repository, ["merge-base", "--independent", ...ids]);
  return ids.filter((id) => kept.includes(id));
}

export async function readCommitTree(repository: Repository, commit: string): Promise<Tree> {
  return parseTree(await git(repository, ["ls-tree", "-z", "-r", "--full-tree", commit]));
}

/** How each commit differs from all of the parents given for it. One process serves them all. */
export async function diffCommits(
  repository: Repository,
  commits: Commit[],
): Promise<Difference[]> {
  const input = lines(commits.map(({ id, parents }) => [id, ...parents].join(" ")));
  return parseRawDiff(
    await git(repository, [...diffCommand, "-c", "--combined-all-paths", ...renameOptions], {
      input,
    }),
  );
}

/** Lists every file of a commit as added, by comparing it with the empty tree. */
export async function diffAgainstEmptyTree(
  repository: Repository,
  commit: string,
): Promise<Difference[]> {
  return parseRawDiff(
    await git(repository, [
      "diff-tree",
      "-r",
      ...rawDiffOptions,
      emptyObjects(repository).tree,
      commit,
      "--",
    ]),
  );
}

/** Like `diffCommits`, but with one parent each and only for the files with these base names. */
export async function diffNamedFiles(
  repository: Repository,
  pairs: [commit: string, parent: string][],
  names: string[],
): Promise<Difference[]> {
  const paths = names.map((name) => `:(top,glob)**/${name}`);
  const input = lines(pairs.map((pair) => pair.join(" ")));
  return parseRawDiff(
    await git(repository, [...diffCommand, "--no-renames", "--", ...paths], { input }),
  );
}

// Takes the message from a raw commit object:
// tree 4b82…<LF>parent 9c1d…<LF>…<LF>encoding ISO-8859-1<LF><LF>the message
export function parseCommitMessage(commit: Buffer): string {
  const end = commit.indexOf("\n\n");
  if (end < 0) return "";
  const encoding = /^encoding (.+)$/m.exec(commit.toString("latin1", 0, end))?.[1];
  return decodeMessage(encoding, commit.subarray(end + 2));
}

/** Decodes a commit message, as UTF-8 if the encoding is absent or unknown. */
export function decodeMessage(encoding: string | undefined, body: Buffer): string {
  try {
    return encoding ? new TextDecoder(encoding).decode(body) : body.toString();
  } catch {
    // Git too shows a message as it is when it does not know the encoding.
    return body.toString();
  }
}

export async function listTreeDifferences(
  context: GitContext,
  before: string,
  after: string,
): Promise<Difference[]> {
  return parseRawDiff(
    await git(context, ["diff-tree", "-r", ...rawDiffOptions, "--no-renames", before, after, "--"]),
  );
}

/** Maps the new path of each renamed file to its old path. */
export async function findRenames(
  context: GitContext,
  before: string,
  after: string,
): Promise<Map<string, string>> {
  const options = [...rawDiffOptions, ...renameOptions, "--diff-filter=R"];
  const moves = parseRawDiff(
    await git(context, ["diff-tree", "-r", ...options, before, after, "--"]),
  );
  return new Map(moves.map(({ path, bases }) => [path, bases[0]?.path ?? path]));
}
