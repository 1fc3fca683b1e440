// Tells which lines a change only moved, within a file or from another one, or gave other endings.
// Git's diff shows such lines as added, but their problems are old.
import { decodeText } from "../../text/decode.js";
import type { ContentFile, Versions } from "./check.js";

/** A place that may have a problem, and the texts by which it is recognised in another place. */
export interface KeyedLine {
  offset: number;
  keys: string[];
}

/** Lists the places in a text that matter to one check. Results are cached by this function. */
export type ListLines = (text: string) => Iterable<KeyedLine>;

type Counts = Map<string, number>;

/** The entry for `caveats` that describes `findMovedLines`. */
export const movedLinesCaveat =
  "Under `lines: changed`, text keeps its old problems if the change only moves it, even to another file, or only converts its line endings. A copy in another file is new text.";

const removedCache = new WeakMap<Versions[], Map<ListLines, Counts>>();

/**
 * The offsets of the lines that are no more frequent than before the change, counting those that
 * other files lost. Empty until `history` is loaded.
 */
export function findMovedLines({ text, history }: ContentFile, list: ListLines): Set<number> {
  const removed = history?.editedFiles && countRemoved(history.editedFiles, list);
  const surplus: Counts = new Map();
  for (const base of history?.baseTexts ?? []) count(surplus, list(asUtf8(base)), 1);
  const moved = new Set<number>();
  if (surplus.size === 0 && !removed?.size) return moved;
  count(surplus, list(text), -1);
  const isOld = (key: string): boolean => (surplus.get(key) ?? 0) + (removed?.get(key) ?? 0) >= 0;
  for (const { offset, keys } of list(text)) if (keys.some(isOld)) moved.add(offset);
  return moved;
}

/** Whether the line can be recognised by itself. A blank line or a lone bracket is too common. */
export function hasWord(line: string): boolean {
  return /[\w\x80-\xff]/.test(line);
}

/** How many lines with each key the files lost. Every scanned file asks, so it is counted once. */
function countRemoved(files: Versions[], list: ListLines): Counts {
  const known = removedCache.get(files) ?? new Map<ListLines, Counts>();
  removedCache.set(files, known);
  const cached = known.get(list);
  if (cached) return cached;
  const removed: Counts = new Map();
  for (const { before, after } of files) {
    const surplus: Counts = new Map();
    count(surplus, list(asUtf8(before)), 1);
    if (surplus.size > 0) count(surplus, list(asUtf8(after)), -1);
    for (const [key, lost] of surplus)
      if (lost > 0) removed.set(key, (removed.get(key) ?? 0) + lost);
  }
  known.set(list, removed);
  return removed;
}

function count(counts: Counts, lines: Iterable<KeyedLine>, step: number): void {
  for (const { keys } of lines)
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + step);
}

/** A new `working-tree-encoding` attribute makes `git add --renormalize` turn UTF-16 into UTF-8. */
function asUtf8(text: string): string {
  const decoded = /^(\xff\xfe|\xfe\xff)/.test(text) && decodeText(Buffer.from(text, "latin1"));
  return decoded ? Buffer.from(decoded).toString("latin1") : text;
}
