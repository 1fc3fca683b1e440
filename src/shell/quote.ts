import { encodeName } from "../text/names.js";
import { visible } from "../text/visible.js";

/** One word for a POSIX shell, printable on one line whatever it holds. */
export function quote(word: string): string {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  if (visible(word) === word) return inSingleQuotes(word);
  const octal = encodeName(word)
    .toString("latin1")
    .replace(/[^\w:/.(), ]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  // Command substitution drops final newlines. $'…' keeps them, but dash does not know it.
  return word.endsWith("\n") ? `$'${octal}'` : `"$(printf '${octal}')"`;
}

/** Names exactly this path to git, from any folder of the repository. */
export function pathspec(path: string): string {
  // Git takes most punctuation after `:/` for more magic.
  return quote(
    /^[^a-zA-Z0-9.\x80-\uffff]|[*?[\\]/.test(path) ? `:(top,literal)${path}` : `:/${path}`,
  );
}

/** The line of a root `.gitignore` that covers exactly this path. */
export function ignoreLine(path: string): string {
  // The check `gitignore` would take `a\*` for a Windows path, and ` #` for a comment.
  // No line can hold a newline, so the narrowest class that has it stands in.
  return `/${path
    .replace(/[?[\\]|(?<=[ \t])#|[ \t]$/g, "\\$&")
    .replaceAll("*", "[*]")
    .replaceAll("\r", "[\r]")
    .replaceAll("\n", "[^[:print:]\t]")}`;
}

/** A shell line that runs exactly these words, with no more quotes than it needs. */
export function joinWords(words: string[]): string {
  const isPlain = (word: string, index: number): boolean =>
    /^[\w@%+:,./=-]+$/.test(word) && (index > 0 || !word.includes("="));
  return words.map((word, index) => (isPlain(word, index) ? word : inSingleQuotes(word))).join(" ");
}

function inSingleQuotes(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
