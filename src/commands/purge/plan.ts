// Prepares a purge: writes the new commits, and works out what is to change in the index and in
// .gitignore. No ref, index entry or working file is touched here.
import type { Progress } from "../../findings/progress.js";
import { findMergeBases, listCommits, readCommitTree } from "../../git/history.js";
import { readIndexTree } from "../../git/index-read.js";
import type { Difference } from "../../git/raw-diff.js";
import type { Repository } from "../../git/repository.js";
import { gitLines } from "../../git/run.js";
import type { WorkingSession } from "../../git/session.js";
import type { Entry } from "../../git/tree.js";
import { pathArgument } from "../../report/suggestions.js";
import { isAbsent, isRegularFile } from "../../snapshot/types.js";
import { memoize, unique } from "../../system/collections.js";
import { present, StagegateError } from "../../system/errors.js";

import { isInTarget, resolveTargets } from "../targets.js";
import { findBranch, requireIdle } from "./branch.js";
import { readChanges, type ChangedCommit } from "./changes.js";
import { findHolders } from "./holders.js";
import { cannotTell, findPushed } from "./pushed.js";
import type { PurgeRecord } from "./record.js";
import { findReplacements, type ReadAtMergeBase, type Replacements } from "./replacements.js";
import { rewriteCommits, type Rewritten } from "./rewrite.js";
import { planWorkingState } from "./working-state.js";

export interface PurgeRequest {
  paths: string[];
  branch?: string;
  /** Only versions of more bytes than this go. */
  over?: number;
  isDryRun: boolean;
  progress: Progress;
}

export interface PurgePlan {
  record: PurgeRecord;
  rewritten: Rewritten;
  targets: string[];
  /** The files outside the targets that go too, as they are the same files under another name. */
  otherNames: string[];
  /** The files of which the branch now has the pushed version. */
  reverted: string[];
  /** The files of the old last commit whose content is not on disk either. */
  notOnDisk: string[];
  /** The files whose staged edits stay in the index. */
  stillStaged: string[];
  /** The files that a `!` rule keeps from being ignored. */
  notIgnored: string[];
  /** The paths at which the new commits still have the same content. */
  copies: string[];
  holders: string[];
  /** The remotes that did not answer. */
  silent: string[];
}

export async function planPurge(
  session: WorkingSession,
  { paths, branch, over, isDryRun, progress }: PurgeRequest,
): Promise<PurgePlan> {
  const { repository } = session;
  await requireIdle(repository);
  const { ref, tip, isCurrent } = await findBranch(repository, branch);
  const index = await readIndexTree(repository);
  // A path may have been a file in one commit and a folder in another, so it is taken as both.
  const named = resolveTargets(repository.root, index, paths).map((at) => at.replace(/\/$/, ""));
  const done = progress.begin("asking the remotes what they have");
  const pushed = await findPushed(repository, tip).finally(done);
  const commits = await readChanges(repository, await listCommits(repository, [tip], pushed.tips));
  const targets = named.flatMap((name) => [name, `${name}/`]);
  const isUnwanted = await createSizeTest(session, commits, over);
  const replacements = await findReplacements(
    commits,
    { targets, isUnwanted },
    mergeBaseReader(repository),
  );

  const all = unique([...new Set(replacements.values())].flatMap((own) => [...own.values()]));
  const unused = named.find((name) => !all.some(({ target }) => isInTarget(target, name)));
  if (unused !== undefined) throw await nothingToPurge(repository, tip, unused, over);
  const rewritten = await rewriteCommits(session, commits, replacements, isDryRun);
  const removedPaths = new Set(all.map(({ original }) => original.path));
  // Small files of a folder, such as licences, have equal copies that nobody wants to hear of.
  const removedIds = new Set(
    all.flatMap((one) => (one.target.endsWith("/") ? [] : one.original.oid)),
  );
  const isPurged = ({ path, oid, bases, isDeleted }: Difference): boolean =>
    !isDeleted && (removedIds.has(oid) || (removedPaths.has(path) && bases[0]?.oid !== oid));
  const holders = await findHolders(repository, ref, pushed.tips, isPurged);
  // A pushed tag leaves no trace in this clone.
  const [silent] = pushed.silent;
  if (silent !== undefined && holders.some((name) => name.startsWith("tag ")))
    throw cannotTell(silent);

  const atTip = present(replacements.get(tip));
  const { notOnDisk, stillStaged, notIgnored, ...working } = isCurrent
    ? await planWorkingState(repository, index, await readCommitTree(repository, tip), atTip, named)
    : { entries: [], rules: [], notOnDisk: [...atTip.keys()], stillStaged: [], notIgnored: [] };
  return {
    record: {
      version: 1,
      ref,
      from: tip,
      to: present(rewritten.ids.get(tip)),
      wasCurrent: isCurrent,
      ...working,
    },
    rewritten,
    targets: named,
    ...{ notOnDisk, stillStaged, notIgnored },
    otherNames: [...removedPaths].filter((path) => !named.some((name) => isInTarget(path, name))),
    reverted: [...atTip].filter(([, { entry }]) => !isAbsent(entry)).map(([path]) => path),
    copies: findCopies(commits, replacements, removedIds),
    holders,
    silent: pushed.silent,
  };
}

async function createSizeTest(
  { objects }: WorkingSession,
  commits: ChangedCommit[],
  over?: number,
): Promise<(oid: string) => boolean> {
  if (over === undefined) return () => true;
  const blobs = commits.flatMap(({ diffs }) => diffs.flat()).filter(isRegularFile);
  const sizes = await objects.sizes(blobs);
  const large = new Set(blobs.filter((_, at) => present(sizes[at]) > over).map(({ oid }) => oid));
  return (oid) => large.has(oid);
}

function findCopies(
  commits: ChangedCommit[],
  replacements: Map<string, Replacements>,
  removedIds: Set<string>,
): string[] {
  const isCopy = ({ path, oid, commit = "" }: Difference): boolean =>
    removedIds.has(oid) && !replacements.get(commit)?.has(path);
  return unique(
    commits.flatMap(({ diffs }) => diffs.flat().filter(isCopy)).map(({ path }) => path),
  );
}

function mergeBaseReader(repository: Repository): ReadAtMergeBase {
  const read = memoize(async (pair: string) => {
    const [left = "", right = ""] = pair.split(" ");
    const [id] = await findMergeBases(repository, left, right);
    return { id, tree: id === undefined ? undefined : await readCommitTree(repository, id) };
  });
  return async (parents, paths) => {
    const { id, tree } = await read(parents.join(" "));
    return { id, entries: paths.flatMap((path): Entry | [] => tree?.get(path) ?? []) };
  };
}

async function nothingToPurge(
  repository: Repository,
  tip: string,
  name: string,
  over?: number,
): Promise<StagegateError> {
  const [commit] = await gitLines(repository, [
    "rev-list",
    "-1",
    tip,
    "--",
    `:(top,literal)${name}`,
  ]);
  return commit === undefined
    ? new StagegateError(
        `no commit of this branch has ${name}, so nothing was changed`,
        `To keep it out of the next commit: stagegate ignore ${pathArgument(name)}`,
      )
    : new StagegateError(
        `every version of ${name} is pushed already${over === undefined ? "" : " or small enough"}, so nothing was changed`,
        `To keep it out of later commits: stagegate ignore ${pathArgument(name)}\nFor ways to rewrite pushed history: stagegate audit\nIf the branch that it was pushed to is deleted: git fetch --prune`,
      );
}
