// Sorts new files into junk files and junk folders, for the `junk-files` check and for the advice of
// `ignore --suggest` and `audit`.
import type { Change } from "../../snapshot/types.js";
import { groupBy } from "../../system/collections.js";
import { baseName } from "../../text/paths.js";
import { matchAny, type Pattern } from "../../text/path-patterns.js";
import {
  createFolderFinder,
  isPlaceholderIn,
  type JunkEvidence,
  type JunkFolder,
} from "./junk-folders.js";
import { certainJunkNames, doubtfulJunkPaths } from "./junk-kinds.js";

interface JunkKind extends Omit<JunkFolder, "folder"> {
  /** What to untrack and ignore: the file itself, or the junk folder that holds it. */
  target: string;
}

/** One junk file, or one junk folder with its files. */
export interface Junk extends Pick<JunkKind, "target" | "what" | "pattern"> {
  changes: [Change, ...Change[]];
  /** Whether some projects commit such files on purpose. */
  isDoubtful: boolean;
}

// The tests of a tool that reads `.env` or `node_modules/` often keep small fake ones.
const testFolder = /(^|\/)(tests?|__tests__|specs?|playground)\//;
const fakedByTests = /\/(\.env[^/]*|node_modules\/)$/;
const maxFakeFolderFiles = 50;

/** Finds the junk among `added`, which are files at new paths. */
export function findJunk(evidence: JunkEvidence, added: Change[], fixtures: Pattern[]): Junk[] {
  if (added.length === 0) return [];
  const isFixture = matchAny(fixtures);
  const findFolder = createFolderFinder(evidence);
  const found = added.flatMap((change) => {
    const junk = classify(change, findFolder(change.path));
    return junk ? [{ change, ...junk }] : [];
  });
  const groups = groupBy(found, ({ change, target }) => `${change.commit} ${target}`);
  return [...groups.values()].flatMap((group): Junk[] => {
    // Installed packages have fixtures too, which go with their folder.
    const first = group.find(({ change }) => !isFixture(change.path));
    if (!first) return [];
    const rest = group.filter((one) => one !== first);
    const { target, what, pattern, certainty, isUnmistakable } = first;
    const mayBeFake = testFolder.test(target) && rest.length < maxFakeFolderFiles;
    if (mayBeFake && fakedByTests.test(target)) return [];
    const isDoubtful = certainty === "doubtful" || (mayBeFake && !isUnmistakable);
    const others = rest.map(({ change }) => change);
    return [{ target, what, pattern, isDoubtful, changes: [first.change, ...others] }];
  });
}

/** The ignore rules that would also match one of these files, which are to stay. */
export function findPatternsMatching(
  evidence: JunkEvidence,
  wanted: Change[],
): Set<string | undefined> {
  const findFolder = createFolderFinder(evidence);
  return new Set(wanted.map((change) => classify(change, findFolder(change.path))?.pattern));
}

function classify({ path, bases }: Change, above: JunkFolder | undefined): JunkKind | undefined {
  const isInFolder = above && (above.isUnmistakable || !isPlaceholderIn(above.folder, path));
  const inFolder = isInFolder
    ? { ...above, target: above.folder, what: `in ${above.what} ${above.folder}` }
    : undefined;
  if (inFolder?.certainty === "certain") return inFolder;
  // A doubtful folder only warns, so it must not hide a file in it, such as `.env`, that blocks.
  const certain = matchName(certainJunkNames, baseName(path));
  if (certain) return { ...certain, target: path, certainty: "certain", isUnmistakable: true };
  if (inFolder) return inFolder;
  const isMoved = bases.some((base) => baseName(base.path) === baseName(path));
  const doubtful = isMoved ? undefined : matchName(doubtfulJunkPaths, path);
  return doubtful && { ...doubtful, target: path, certainty: "doubtful" };
}

function matchName(
  kinds: typeof doubtfulJunkPaths,
  name: string,
): Pick<JunkKind, "what" | "pattern"> | undefined {
  for (const [test, what, line] of kinds) {
    const matched = test.exec(name)?.[0];
    if (matched) return { what, pattern: line?.replace("$&", () => matched) };
  }
  return undefined;
}
