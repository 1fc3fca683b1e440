// Decides which diagnostics in one file the base commit has too. Each diagnostic of the base
// matches at most one current diagnostic.
import type { Hunk } from "../../git/hunks.js";
import { groupBy } from "../../system/collections.js";
import { baseName } from "../../text/paths.js";
import type { Diagnostic } from "../parsers/types.js";
import { hunkAt, mapLine } from "./line-map.js";
import type { LineRange, WordMap } from "./word-map.js";

/** The lines of the file in the base and now, and how they differ. */
export interface FileEdits {
  hunks: Hunk[];
  before: string[];
  after: string[];
  mapWords?: WordMap;
}

/** A diagnostic, with its message free of file names and line numbers. */
interface Item {
  diagnostic: Diagnostic;
  text: string;
  line: number;
  /** The line of code that it points to. */
  source: string;
}

/** One way in which a diagnostic of the base may have become a current one. */
interface Rule {
  /** What both must have in common. Undefined if the rule is not for this diagnostic. */
  key(item: Item): string | undefined;
  /** The current lines on which a diagnostic from this line of the base may be. */
  place(line: number): LineRange | undefined;
  allows?(earlier: Item, current: Item): boolean;
}

const maxLineDistance = 2;
const maxCandidates = 20;
const number = /(?<![\w.])\d+(\.\d+)?(?!\w)/g;
const quoted = /'[^']*'|"[^"]*"|`[^`]*`/g;
const beforeName = /\b(property|attribute|member|name|argument|parameter|module|key|field) $/i;
const aboutLimit = /\btoo \w|\bmax|\blimit|\bexceed|\ballowed|\bcomplexity|\d > \d/i;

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
  const normalize = createMessageNormalizer(names);
  const toItems = (list: Diagnostic[], lines: string[]): Set<Item> =>
    new Set(
      list
        .map((diagnostic) => {
          const { message, line = 0 } = diagnostic;
          return { diagnostic, text: normalize(message), line, source: lines[line - 1] ?? "" };
        })
        .sort((left, right) => left.line - right.line),
    );
  const [current, left] = [toItems(diagnostics, edits.after), toItems(earlier, edits.before)];
  for (const rule of createRules(edits)) removeMatches(rule, left, current);
  const added = new Set(Array.from(current, ({ diagnostic }) => diagnostic));
  return diagnostics.filter((diagnostic) => !added.has(diagnostic));
}

/** The surest rule comes first, so that of two equal diagnostics the added one stays unmatched. */
function createRules({ hunks, mapWords }: FileEdits): Rule[] {
  const isEdited = (line: number): boolean => mapLine(hunks, line).isEdited;
  const unedited: Rule["place"] = (line) => {
    const { first, isEdited } = mapLine(hunks, line);
    return isEdited ? undefined : [first, first];
  };
  const reformatted: Rule["place"] = (line) => {
    const found = isEdited(line) ? mapWords?.(line) : undefined;
    return found?.isIntact ? found.range : undefined;
  };
  const reworded: Rule["place"] = (line) => (isEdited(line) ? mapWords?.(line)?.range : undefined);
  // A line that was rewritten altogether keeps about its distance to one end of its hunk.
  const rewritten =
    (fromEnd: boolean): Rule["place"] =>
    (line) => {
      const hunk = hunkAt(hunks, line);
      if (!hunk || !isEdited(line)) return undefined;
      const { before, after } = hunk;
      const middle = after.first + line - before.first + (fromEnd ? after.count - before.count : 0);
      return [
        Math.max(after.first, middle - maxLineDistance),
        Math.min(after.first + after.count - 1, middle + maxLineDistance),
      ];
    };
  const edited = [reworded, rewritten(false), rewritten(true)];
  const text: Rule["key"] = (item) => item.text;
  const measured: Rule["key"] = (item) =>
    aboutLimit.test(item.text) ? item.text.replace(number, "#") : undefined;
  return [
    { key: text, place: unedited },
    { key: text, place: reformatted },
    // A line that has moved.
    {
      key: (item) => `${item.text}\0${item.source.slice(0, 1000).trim()}`,
      place: (line) => (isEdited(line) ? [0, Infinity] : undefined),
    },
    ...edited.map((place) => ({ key: text, place })),
    // A diagnostic about a whole file is often put on line 1, whatever that line holds.
    { key: text, place: (line) => (line === 1 ? [1, 1] : undefined) },
    // Code that was wrong and is unchanged, while a type that the message spells out has changed.
    { key: (item) => `${withoutQuotedTypes(item)}\0${item.diagnostic.column}`, place: unedited },
    { key: withoutQuotedTypes, place: reformatted },
    ...[unedited, ...edited].map((place) => ({ key: measured, place, allows: hasShrunk })),
    // A function that is too long or too complex, under a new name.
    { key: (item) => measured(item)?.replace(quoted, "''"), place: reworded, allows: hasNotGrown },
    // The diagnostic about a long file is put on the first line too many.
    { key: measured, place: (line) => [line, line], allows: hasShrunk },
  ];
}

/** Pairs off the diagnostics that match by this rule, in one pass down the file for each key. */
function removeMatches(rule: Rule, earlier: Set<Item>, current: Set<Item>): void {
  if (earlier.size === 0 || current.size === 0) return;
  const groups = groupBy([...current], (item) => rule.key(item));
  for (const [key, items] of groupBy([...earlier], (item) => rule.key(item))) {
    const candidates = key === undefined ? [] : (groups.get(key) ?? []);
    const placed = (candidates.length > 0 ? items : [])
      .flatMap((item) => {
        const range = rule.place(item.line);
        return range ? { item, range } : [];
      })
      .sort((left, right) => left.range[0] - right.range[0]);
    let next = 0;
    for (const { item, range } of placed) {
      const isPassed = (candidate?: Item): boolean =>
        candidate !== undefined && (candidate.line < range[0] || !current.has(candidate));
      while (isPassed(candidates[next])) next++;
      const match = candidates
        .slice(next, next + maxCandidates)
        .find(
          (other) =>
            current.has(other) && other.line <= range[1] && (rule.allows?.(item, other) ?? true),
        );
      if (!match) continue;
      earlier.delete(item);
      current.delete(match);
    }
  }
}

/** Blanks the quoted parts of a message, except names: those that it calls so, or that the line of code has. */
function withoutQuotedTypes({ text, source }: Item): string {
  const code = source.slice(0, 2000);
  const words = new Set(code.match(/[\w$]+/g));
  return text.replace(quoted, (part, at: number) => {
    const inner = part.slice(1, -1);
    const isName = beforeName.test(text.slice(Math.max(0, at - 12), at)) || words.has(inner);
    return isName ? part : "''";
  });
}

function hasNotGrown(earlier: Item, current: Item): boolean {
  const before = earlier.text.match(number) ?? [];
  return (current.text.match(number) ?? []).every(
    (value, at) => Number(value) <= Number(before[at]),
  );
}

function hasShrunk(earlier: Item, current: Item): boolean {
  return earlier.text !== current.text && hasNotGrown(earlier, current);
}

/**
 * Returns a function that strips file names and line numbers from a message. A message may name its
 * own file, which was renamed, or point at another line, which has shifted.
 */
function createMessageNormalizer([before, after]: [string, string]): (message: string) => string {
  const names = (before === after ? [] : [before, after, baseName(before), baseName(after)]).sort(
    (left, right) => right.length - left.length,
  );
  return (message) =>
    names.reduce((text, name) => text.replaceAll(name, "\0"), withoutPositions(message));
}

export function withoutPositions(text: string): string {
  return text.replace(/(\b(?:lines?|row|column) |\.[a-z]\w*[:(])\d+([-:,]\d+)*/gi, "$1#");
}
