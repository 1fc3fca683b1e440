// Carries out `stagegate ignore`: updates the index, then the .gitignore files on disk.
import { join } from "node:path";
import { readIndex, readIndexTree, requireMerged, requireUnchanged } from "../../git/index-read.js";
import { refreshIndex, updateIndex } from "../../git/index-update.js";
import { findIgnoredPaths } from "../../git/path-rules.js";
import { readNextParents } from "../../git/repository.js";
import type { WorkingSession } from "../../git/session.js";
import { absentEntry, type Tree } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { StagegateError } from "../../system/errors.js";
import { readStats } from "../../system/files.js";
import { foldersAbove } from "../../text/paths.js";
import { listSome } from "../../text/units.js";
import { targetExists } from "../targets.js";
import { appendRulesOnDisk } from "./ignore-file.js";
import { planIgnoring, type IgnorePlan } from "./plan.js";
import { resolveIgnorable } from "./targets.js";

export interface IgnoreResult extends IgnorePlan {
  /** The untracked files, with a folder that was named in place of the files in it. */
  names: string[];
  notices: string[];
}

/** Adds the rules, takes what they cover out of the index, and stages nothing else. */
export async function ignorePaths(
  session: WorkingSession,
  paths: string[],
  patterns: string[],
  includesCommitted?: boolean,
): Promise<IgnoreResult> {
  const { repository, scratch } = session;
  patterns.forEach(requireValidPattern);
  const index = await readIndex(repository, readNextParents(repository));
  requireMerged(index);
  // Unlike `index.tree`, this tree has the files of `git add -N`, which must be untracked too.
  const tree = await readIndexTree(repository);
  const targets = resolveIgnorable(repository.root, tree, paths);
  const request = { targets, patterns: unique(patterns), includesCommitted };
  const plan = await planIgnoring(session, index, tree, request);

  await requireUnchanged(index);
  // The index comes first: if it is locked, nothing has changed.
  await updateIndex(repository, scratch, [
    ...plan.untracked.map(absentEntry),
    ...plan.additions.filter(({ isChanged }) => isChanged).map(({ entry }) => entry),
  ]);
  for (const { entry, rules } of plan.additions) {
    const isOutsideSparseCheckout =
      entry.skipWorktree && !readStats(join(repository.root, entry.path));
    if (!isOutsideSparseCheckout) appendRulesOnDisk(repository, entry.path, rules);
  }
  await refreshIndex(repository);
  const names = shorten(
    plan.untracked.map(({ path }) => path),
    targets,
  );
  return { ...plan, names, notices: await collectNotices(session, tree, targets, plan) };
}

function shorten(paths: string[], targets: string[]): string[] {
  const named = new Set(targets);
  return unique(paths.map((path) => foldersAbove(path).find((at) => named.has(at)) ?? path));
}

function requireValidPattern(pattern: string): void {
  if (!/^\s*$|^[#!]|^\.\/|[\r\n]/.test(pattern)) return;
  throw new StagegateError(
    `"${pattern}" would ignore nothing`,
    "--rule takes one line of a .gitignore that does not start with #, ! or ./, as in --rule '*.log'",
  );
}

async function collectNotices(
  { repository }: WorkingSession,
  tree: Tree,
  targets: string[],
  { committed, kept }: IgnorePlan,
): Promise<string[]> {
  const { root } = repository;
  const onDisk = targets
    .map((target) => target.replace(/\/$/, ""))
    .filter((path) => readStats(join(root, path)));
  const ignored = await findIgnoredPaths(repository, onDisk);
  const about = (paths: string[], text: string): string[] =>
    paths.length > 0 ? [`${listSome(paths, 3)}: ${text}`] : [];
  return [
    ...about(
      targets.filter((target) => !targetExists(root, tree, target)),
      "nothing is there yet.",
    ),
    ...about(
      onDisk.filter((path) => !ignored.has(path)),
      "ignored by the staged rules, but an unstaged edit to a .gitignore undoes that here.",
    ),
    ...about(
      shorten(committed, targets),
      "committed before. History keeps that, and git deletes the copy of anyone who pulls this change.",
    ),
    ...about(
      kept.map(({ path }) => path),
      "committed before, and so still tracked. To untrack such files too, add --committed.",
    ),
  ];
}
