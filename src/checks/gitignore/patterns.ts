// Compares the patterns of ignore rules: whether one matches every path that another does. Git can
// answer only for a given path. Where the answer is in doubt, it is "no".
import { longestRule } from "./rules.js";

/** Stands for `*` in a name, and for `**` in a path. */
const anyRun = null;
type Sequence<Item> = (Item | typeof anyRun)[];
/** For each position of a file's or folder's name, the characters that may be there. */
type Name = Sequence<string>;

export interface Pattern {
  names: Sequence<Name>;
  isFolderOnly: boolean;
  /** The last name, if it has no wildcard. Such a pattern covers only others with that name. */
  fixedName?: string;
}

const anyCharacter = String.fromCharCode(...Array(256).keys());
const namePart = /\\[^]|\[[!^]?[^\][\\]+\]|\*+|[^]/g;

/** Undefined for a rule that is malformed, or that has rare syntax such as `[[:digit:]]`. */
export function parsePattern(rule: string): Pattern | undefined {
  if (rule.length > longestRule) return undefined;
  // Git drops trailing spaces, except one that is escaped.
  const trimmed = rule.replace(/(\\[^])| +$/g, "$1").replace(/^!/, "");
  const path = trimmed.replace(/\/$/, "");
  const texts = path.includes("/") ? path.replace(/^\//, "").split("/") : ["**", path];
  // A final `**` needs at least one name.
  if (texts.at(-1) === "**") texts.push("*");
  const names: Sequence<Name> = [];
  for (const text of texts) {
    const name = text === "**" ? anyRun : parseName(text);
    if (name === undefined) return undefined;
    names.push(name);
  }
  const last = names.at(-1);
  const fixedName = last?.every((part) => part?.length === 1) ? last.join("") : undefined;
  return { names, isFolderOnly: path !== trimmed, fixedName };
}

/** Whether `outer` matches every path that `inner` does. */
export function covers(outer: Pattern, inner: Pattern): boolean {
  if (outer.isFolderOnly && !inner.isFolderOnly) return false;
  return coversSequence(outer.names, inner.names, coversName);
}

/** Whether the pattern matches a file, or a folder above it. The path has a character per byte. */
export function matchesFile({ names, isFolderOnly }: Pattern, path: string): boolean {
  const parts = path.split("/").map((name) => name.split(""));
  return coversSequence([...names, anyRun], isFolderOnly ? parts.slice(0, -1) : parts, coversName);
}

function parseName(text: string): Name | undefined {
  // In some versions of git, `**` beside other characters crosses folders.
  if (text === "" || text.includes("**")) return undefined;
  const name: Name = [];
  for (const part of text.match(namePart) ?? []) {
    if (part === "[" || part === "\\" || /^\[[!^]\]$/.test(part)) return undefined;
    if (part === "*") name.push(anyRun);
    else if (part === "?") name.push(anyCharacter);
    else name.push(part.startsWith("[") ? expandBrackets(part.slice(1, -1)) : part.slice(-1));
  }
  return name.includes("") ? undefined : name;
}

function expandBrackets(inside: string): string {
  const isNegated = /^[!^]/.test(inside);
  const ranges = inside.slice(isNegated ? 1 : 0).match(/[^]-[^]|[^]/g) ?? [];
  const isListed = (character: string): boolean =>
    ranges.some(
      (range) =>
        character === range.charAt(0) ||
        (character > range.charAt(0) && character <= range.slice(-1)),
    );
  return anyCharacter.replace(/[^]/g, (one) => (isListed(one) === isNegated ? "" : one));
}

function coversName(outer: Name, inner: Name): boolean {
  return coversSequence(outer, inner, (allowed, possible) =>
    possible.length === 1
      ? allowed.includes(possible)
      : possible.split("").every((character) => allowed.includes(character)),
  );
}

/** Wildcard matching, in which only a run in `outer` can match a run in `inner`. */
function coversSequence<Item>(
  outer: Sequence<Item>,
  inner: Sequence<Item>,
  coversItem: (outer: Item, inner: Item) => boolean,
): boolean {
  let [outerAt, innerAt, lastRun, runEnd] = [0, 0, -1, 0];
  while (innerAt < inner.length) {
    const [wanted, given] = [outer[outerAt], inner[innerAt]];
    if (wanted === anyRun) [lastRun, runEnd] = [outerAt++, innerAt];
    else if (wanted && given && coversItem(wanted, given))
      [outerAt, innerAt] = [outerAt + 1, innerAt + 1];
    else if (lastRun < 0) return false;
    else [outerAt, innerAt] = [lastRun + 1, ++runEnd];
  }
  while (outer[outerAt] === anyRun) outerAt++;
  return outerAt === outer.length;
}
