// Decides which remarks about one file the base has too. Each old one accounts for one new one.
import type { Hunk } from "../../git/hunks.js";
import { groupBy } from "../../system/collections.js";
import { baseName } from "../../text/names.js";
import type { Diagnostic } from "../parsers/parser.js";
import { follow, holds, hunkAt } from "./line-map.js";

/** How the file differs from its version in the base. */
export interface Edits {
  hunks: Hunk[];
  before: string[];
  after: string[];
}

export const unedited: Edits = { hunks: [], before: [], after: [] };

const nearby = 2;

/** `names` are the file's, in the base and now. */
export function findOld(
  diagnostics: Diagnostic[],
  earlier: Diagnostic[],
  edits: Edits,
  names: [string, string],
): Diagnostic[] {
  const { hunks, before, after } = edits;
  const gistOf = createGist(names);
  const left = groupBy(earlier, gistOf);
  const old = new Set<Diagnostic>();
  const places = new Map(earlier.map((one) => [one, follow(hunks, one.line ?? 0)]));
  const stays = (one: Diagnostic, line: number): boolean => {
    const place = places.get(one);
    return place !== undefined && !place.isEdited && place.first === line;
  };
  const hasMoved = (one: Diagnostic, line: number): boolean =>
    places.get(one)?.isEdited === true &&
    before[(one.line ?? 0) - 1]?.trim() === after[line - 1]?.trim();
  const wasEdited = (one: Diagnostic, line: number): boolean =>
    places.get(one)?.isEdited === true && mayHaveBecome(edits, one.line ?? 0, line);
  // A finding about a whole file is often put on its first line, whatever stands there.
  const staysFirst = (one: Diagnostic, line: number): boolean => one.line === 1 && line === 1;
  // The surest way first, so that of two twins it is the added one that is left over.
  for (const fits of [stays, hasMoved, wasEdited, staysFirst]) {
    for (const diagnostic of diagnostics.filter((one) => !old.has(one))) {
      const twins = left.get(gistOf(diagnostic)) ?? [];
      const index = twins.findIndex((one) => fits(one, diagnostic.line ?? 0));
      if (index < 0) continue;
      twins.splice(index, 1);
      old.add(diagnostic);
    }
  }
  return [...old];
}

/** A new indent makes one hunk of a whole function, so being in the same hunk is not enough. */
function mayHaveBecome({ hunks, before, after }: Edits, earlier: number, line: number): boolean {
  const hunk = hunkAt(hunks, earlier);
  if (!hunk || !holds(hunk.after, line)) return false;
  const shift = line - hunk.after.first - (earlier - hunk.before.first);
  const growth = hunk.after.count - hunk.before.count;
  if ([shift, shift - growth].some((distance) => Math.abs(distance) <= nearby)) return true;
  const [first, second] = [wordsOf(before[earlier - 1]), wordsOf(after[line - 1])];
  // A formatter may have split the line, or joined it with others.
  const shared = [...first].filter((word) => second.has(word)).length;
  return 2 * shared > Math.min(first.size, second.size);
}

function wordsOf(line = ""): Set<string> {
  return new Set(line.match(/[\w\x80-\xff]+/g) ?? [line.trim()]);
}

/** A message may name its own file, or point at another line, which has shifted too. */
function createGist([before, after]: [string, string]): (diagnostic: Diagnostic) => string {
  const names = (before === after ? [] : [before, after, baseName(before), baseName(after)]).sort(
    (left, right) => right.length - left.length,
  );
  return ({ path, message }) => {
    // One that names no file is most likely a count.
    if (path === undefined) return message.replace(/\d+/g, "#");
    return names.reduce(
      (text, name) => text.replaceAll(name, "\0"),
      message.replace(/(\b(?:lines?|row|column) |\.[a-z]\w*[:(])\d+([-:,]\d+)*/gi, "$1#"),
    );
  };
}
