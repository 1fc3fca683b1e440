// Works out, for each unpushed commit, which files go and which go back to their pushed version.
import type { Difference } from "../../git/raw-diff.js";
import type { Entry } from "../../git/tree.js";
import { absentEntry } from "../../snapshot/types.js";
import { unique } from "../../system/collections.js";
import { foldersAbove } from "../../text/paths.js";
import type { ChangedCommit } from "./changes.js";

/** What a rewritten commit has in place of the original's file. */
export interface Replacement {
  original: Entry;
  /** The pushed version, or an absent entry. */
  entry: Entry;
  /** The named file or folder that this stands for, under the name that it has in this commit. */
  target: string;
}

/** By path. A commit that touches none of these files shares its parent's map. */
export type Replacements = ReadonlyMap<string, Replacement>;

/** Finds the commit from which two others branched, and a file of it. */
export type ReadAtMergeBase = (
  parents: string[],
  paths: string[],
) => Promise<{ id?: string; entries: Entry[] }>;

export interface Selection {
  /** The named paths. A folder ends in a slash. */
  targets: string[];
  /** Whether this version of a file is to go. The others stay, as pushed ones do. */
  isUnwanted: (oid: string) => boolean;
}

const none: Replacements = new Map();

/** `commits` lists parents first. */
export async function findReplacements(
  commits: ChangedCommit[],
  { targets, isUnwanted }: Selection,
  readAtMergeBase: ReadAtMergeBase,
): Promise<Map<string, Replacements>> {
  const names = followRenames(commits, targets);
  const found = new Map<string, Replacements>();
  for (const commit of commits) {
    const { id, parents, diffs } = commit;
    const sides = diffs.map((differences, nth) =>
      inherit(
        found.get(parents[nth] ?? "") ?? none,
        differences,
        names.get(id) ?? new Set(),
        isUnwanted,
      ),
    );
    const [first = none] = sides;
    const isSimple = sides.every((side) => side === first) && (sides.length === 1 || !first.size);
    found.set(id, isSimple ? first : await joinSides(commit, sides, found, readAtMergeBase));
  }
  return found;
}

/** The target among `names` that the path is, or lies in. */
function findTarget(path: string, names: ReadonlySet<string>): string | undefined {
  return [...foldersAbove(path), path, `${path}/`].find((name) => names.has(name));
}

/**
 * The other name of a target, if a file of it moves between `known` and `other`. A folder is followed
 * only if the file keeps its path within it: a licence in a package may well resemble the project's.
 */
function renamedTarget(target: string, known: string, other: string): string | undefined {
  if (!known.startsWith(target) || !target.endsWith("/")) return other;
  const inside = known.slice(target.length);
  if (other === inside) return other;
  return other.endsWith(`/${inside}`) ? other.slice(0, -inside.length) : undefined;
}

/** For each commit, the targets and the earlier names of their files. `inherit` finds later names. */
function followRenames(
  commits: ChangedCommit[],
  targets: string[],
): Map<string, ReadonlySet<string>> {
  const given = new Set(targets);
  const names = new Map<string, ReadonlySet<string>>();
  for (const { id, parents, diffs } of commits.toReversed()) {
    const own = names.get(id) ?? given;
    names.set(id, own);
    for (const [nth, parent] of parents.entries()) {
      const earlier = namesBefore(own, diffs[nth] ?? [], given);
      const known = names.get(parent) ?? earlier;
      names.set(parent, known === earlier ? known : new Set([...known, ...earlier]));
    }
  }
  return names;
}

function namesBefore(
  names: ReadonlySet<string>,
  differences: Difference[],
  given: ReadonlySet<string>,
): ReadonlySet<string> {
  const arrivals = differences.flatMap(({ path, bases: [base] }) => {
    const target = base?.path === path ? undefined : findTarget(path, names);
    const isSameFile = target && base && renamedTarget(target, path, base.path) !== undefined;
    return target ? [{ path, from: isSameFile ? base.path : undefined }] : [];
  });
  if (arrivals.length === 0) return names;
  const before = new Set(names);
  // Before a file came to an earlier name, that name belonged to some other file.
  for (const { path } of arrivals) if (!given.has(path)) before.delete(path);
  for (const { from } of arrivals) if (from !== undefined) before.add(from);
  return before;
}

/** A commit's replacements, as seen from one parent. */
function inherit(
  before: Replacements,
  differences: Difference[],
  names: ReadonlySet<string>,
  isUnwanted: Selection["isUnwanted"],
): Replacements {
  const relevant = differences.filter(
    ({ path, bases: [base] }) => before.has(base?.path ?? path) || findTarget(path, names),
  );
  if (relevant.length === 0) return before;
  const after = new Map(before);
  for (const { bases } of relevant) for (const { path } of bases) after.delete(path);
  const remaining = new Set(Array.from(after.values(), ({ target }) => target));
  for (const { path, mode, oid, bases, isDeleted } of relevant) {
    const [base] = bases;
    const earlier = base && before.get(base.path);
    const named = findTarget(path, names);
    const moved = earlier && followForward(earlier, { path, mode, oid }, remaining);
    const target = named ?? moved;
    const kept = earlier?.entry ?? base ?? absentEntry({ path, mode, oid });
    if (!isDeleted && target !== undefined && kept.oid !== oid && isUnwanted(oid))
      after.set(path, { original: { path, mode, oid }, entry: { ...kept, path }, target });
  }
  return after;
}

/**
 * The target that a file still stands for after a change. The user has not named its new path, so a
 * file that may have been saved on purpose is left alone: one that was taken out of a folder that
 * stays, or one that became another kind of file, as `.env` becomes `.env.example`.
 */
function followForward(
  { original, target }: Replacement,
  next: Entry,
  remaining: Set<string>,
): string | undefined {
  if (next.path === original.path) return target;
  const extension = (path: string): string | undefined => /\.[^./]*$/.exec(path)?.[0];
  const isOtherKind =
    next.oid !== original.oid && extension(next.path) !== extension(original.path);
  if (isOtherKind || remaining.has(target)) return undefined;
  return renamedTarget(target, original.path, next.path);
}

/** The replacements of a merge, from those that each of its parents leads to. */
async function joinSides(
  { parents, diffs }: ChangedCommit,
  sides: Replacements[],
  found: Map<string, Replacements>,
  readAtMergeBase: ReadAtMergeBase,
): Promise<Replacements> {
  const changed = diffs.map((list) => new Map(list.map((one) => [one.path, one])));
  const joined = new Map<string, Replacement>();
  for (const path of unique(sides.flatMap((side) => [...side.keys()]))) {
    const replacement = sides.flatMap((side) => side.get(path) ?? [])[0];
    if (!replacement) continue;
    const { original } = replacement;
    const bases = changed.map((byPath) =>
      byPath.has(path) ? byPath.get(path)?.bases[0] : original,
    );
    const candidates = sides.map(
      (side, nth) =>
        side.get(path)?.entry ?? keptOnSide(original, bases[nth], found.get(parents[nth] ?? "")),
    );
    // The merge takes a version that stays in one of its parents.
    if (candidates.some(({ oid }) => oid === original.oid)) continue;
    let [entry = replacement.entry] = candidates;
    if (candidates.some(({ oid }) => oid !== entry.oid)) {
      // As in any merge, the side that has changed the file wins. That keeps a newer pushed version.
      const paths = unique([path, ...bases.flatMap((base) => base?.path ?? [])]);
      const { id = "", entries } = await readAtMergeBase(parents, paths);
      const common = keptOnSide(original, entries[0], found.get(id));
      entry = candidates.findLast(({ oid }) => oid !== common.oid) ?? entry;
    }
    joined.set(path, { ...replacement, entry });
  }
  return joined;
}

/** What the rewritten version of a commit has for its file `base`, under the original's path. */
function keptOnSide(original: Entry, base: Entry | undefined, replacements = none): Entry {
  if (!base) return absentEntry(original);
  return { ...(replacements.get(base.path)?.entry ?? base), path: original.path };
}
