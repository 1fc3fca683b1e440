// Decides which diagnostics in one file the base commit has too. Each diagnostic of the base
// matches at most one current diagnostic.
import type { Hunk } from "../../git/hunks.js";
import { groupBy } from "../../system/collections.js";
import { baseName } from "../../text/paths.js";
import type { Diagnostic } from "../parsers/types.js";
import { mapLine, containsLine, hunkAt } from "./line-map.js";

/** How the file differs from its version in the base. */
export interface FileEdits {
  hunks: Hunk[];
  before: string[];
  after: string[];
}

export const unedited: FileEdits = { hunks: [], before: [], after: [] };

const maxLineDistance = 2;

/**
 * Returns the `diagnostics` that have a match in `earlier`, which are the base's. `names` are the
 * file's path in the base and its current path.
 */
export function findOldDiagnostics(
  diagnostics: Diagnostic[],
  earlier: Diagnostic[],
  edits: FileEdits,
  names: [string, string],
): Diagnostic[] {
  const { hunks, before, after } = edits;
  const normalize = createMessageNormalizer(names);
  const left = groupBy(earlier, normalize);
  const old = new Set<Diagnostic>();
  const places = new Map(
    earlier.map((candidate) => [candidate, mapLine(hunks, candidate.line ?? 0)]),
  );
  const stays = (candidate: Diagnostic, line: number): boolean => {
    const place = places.get(candidate);
    return place !== undefined && !place.isEdited && place.first === line;
  };
  const hasMoved = (candidate: Diagnostic, line: number): boolean =>
    places.get(candidate)?.isEdited === true &&
    before[(candidate.line ?? 0) - 1]?.trim() === after[line - 1]?.trim();
  const wasEdited = (candidate: Diagnostic, line: number): boolean =>
    places.get(candidate)?.isEdited === true && mayHaveBecome(edits, candidate.line ?? 0, line);
  // A diagnostic about a whole file is often put on line 1, whatever that line holds.
  const staysFirst = (candidate: Diagnostic, line: number): boolean =>
    candidate.line === 1 && line === 1;
  // The surest test comes first, so that of two equal diagnostics the added one stays unmatched.
  for (const fits of [stays, hasMoved, wasEdited, staysFirst]) {
    for (const diagnostic of diagnostics.filter((candidate) => !old.has(candidate))) {
      const candidates = left.get(normalize(diagnostic)) ?? [];
      const index = candidates.findIndex((candidate) => fits(candidate, diagnostic.line ?? 0));
      if (index < 0) continue;
      candidates.splice(index, 1);
      old.add(diagnostic);
    }
  }
  return [...old];
}

/**
 * Whether the edited line `earlier` may have become `line`. Being in the same hunk is not enough,
 * because reindenting makes one hunk of a whole function.
 */
function mayHaveBecome(
  { hunks, before, after }: FileEdits,
  earlier: number,
  line: number,
): boolean {
  const hunk = hunkAt(hunks, earlier);
  if (!hunk || !containsLine(hunk.after, line)) return false;
  const shift = line - hunk.after.first - (earlier - hunk.before.first);
  const growth = hunk.after.count - hunk.before.count;
  if ([shift, shift - growth].some((distance) => Math.abs(distance) <= maxLineDistance))
    return true;
  const [first, second] = [wordSet(before[earlier - 1]), wordSet(after[line - 1])];
  // A formatter may have split the line, or joined it with others.
  const shared = [...first].filter((word) => second.has(word)).length;
  return 2 * shared > Math.min(first.size, second.size);
}

function wordSet(line = ""): Set<string> {
  return new Set(line.match(/[\w\x80-\xff]+/g) ?? [line.trim()]);
}

/**
 * Returns a function that strips file names and line numbers from a message. A message may name its
 * own file, which was renamed, or point at another line, which has shifted.
 */
function createMessageNormalizer([before, after]: [string, string]): (
  diagnostic: Diagnostic,
) => string {
  const names = (before === after ? [] : [before, after, baseName(before), baseName(after)]).sort(
    (left, right) => right.length - left.length,
  );
  return ({ path, message }) => {
    // A diagnostic that names no file is most likely a count of problems.
    if (path === undefined) return message.replace(/\d+/g, "#");
    return names.reduce(
      (text, name) => text.replaceAll(name, "\0"),
      message.replace(/(\b(?:lines?|row|column) |\.[a-z]\w*[:(])\d+([-:,]\d+)*/gi, "$1#"),
    );
  };
}
