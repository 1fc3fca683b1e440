// Follows a line of code through a reformat, by a diff of the file's words. Spaces, line breaks and
// punctuation, which are all that a formatter changes, are left out of that diff.
import { diffTexts, type Hunk } from "../../git/hunks.js";
import type { Scratch } from "../../git/scratch.js";
import { present } from "../../system/errors.js";
import { mapLine } from "./line-map.js";

/** The first and the last line of a range. */
export type LineRange = [first: number, last: number];

/**
 * The lines of the new version that hold the words of an old line. Undefined if none of them is
 * left. `isIntact` says that all of them are, and no others among them.
 */
export type WordMap = (line: number) => { range: LineRange; isIntact: boolean } | undefined;

interface Words {
  text: string;
  /** The line of each word. */
  lines: number[];
  /** For each line, and for the end of the file, the index of the next word. */
  starts: number[];
}

export async function createWordMaps(
  scratch: Scratch,
  files: { before: string[]; after: string[] }[],
): Promise<WordMap[]> {
  const pairs = files.map(({ before, after }) => [splitWords(before), splitWords(after)] as const);
  const hunks = await diffTexts(
    scratch,
    pairs.map(([before, after]) => [before.text, after.text]),
  );
  return pairs.map(([before, after], index) => toWordMap(before, after, present(hunks[index])));
}

function splitWords(source: string[]): Words {
  const [texts, lines, starts]: [string[], number[], number[]] = [[], [], []];
  for (const [index, line] of source.entries()) {
    starts.push(lines.length);
    for (const word of line.match(/[\w\x80-\xff]+/g) ?? []) {
      texts.push(`${word}\n`);
      lines.push(index + 1);
    }
  }
  return { text: texts.join(""), lines, starts: [...starts, lines.length] };
}

function toWordMap(before: Words, after: Words, hunks: Hunk[]): WordMap {
  const known = new Map<number, ReturnType<WordMap>>();
  function follow(line: number): ReturnType<WordMap> {
    const [start = 0, end = 0] = [before.starts[line - 1], before.starts[line]];
    // A line of mere punctuation lies between the words around it.
    const [from, to] = start < end ? [start, end] : [Math.max(0, start - 1), start + 1];
    const kept = Array.from({ length: to - from }, (_, at) => mapLine(hunks, from + at + 1))
      .filter(({ isEdited }) => !isEdited)
      .map(({ first }) => first - 1);
    const [first, last] = [kept[0], kept.at(-1)];
    if (first === undefined || last === undefined || 2 * kept.length < to - from) return undefined;
    // The lines of punctuation just before and after the words belong to the range too.
    const lineOf = (word: number, fallback: number): number => after.lines[word] ?? fallback;
    const [top, bottom] = [lineOf(first, after.starts.length), lineOf(last, after.starts.length)];
    return {
      range: [
        Math.min(top, lineOf(first - 1, 0) + 1),
        Math.max(bottom, lineOf(last + 1, after.starts.length) - 1),
      ],
      isIntact: kept.length === to - from && last - first + 1 === kept.length,
    };
  }
  return (line) => {
    if (!known.has(line)) known.set(line, follow(line));
    return known.get(line);
  };
}
