// Quotes words and paths, for shell commands, git pathspecs and .gitignore lines.
import { encodeName } from "../text/paths.js";
import { visible } from "../text/visible.js";

/** Quotes one word for a POSIX shell. The result prints on one line, whatever the word contains. */
export function quote(word: string): string {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  if (visible(word) === word) return inSingleQuotes(word);
  const octal = encodeName(word)
    .toString("latin1")
    .replace(/[^\w:/.(), ]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, "0")}`);
  // Command substitution drops final newlines. $'…' keeps them, but dash does not know it.
  return word.endsWith("\n") ? `$'${octal}'` : `"$(printf '${octal}')"`;
}

/** A shell-quoted pathspec that matches exactly this path, from any folder of the repository. */
export function pathspec(path: string): string {
  // Git reads most punctuation after `:/` as more pathspec magic.
  return quote(
    /^[^a-zA-Z0-9.\x80-\uffff]|[*?[\\]/.test(path) ? `:(top,literal)${path}` : `:/${path}`,
  );
}

/** The line of a root `.gitignore` that covers exactly this path. */
export function ignoreLine(path: string): string {
  // The `gitignore` check would take `a\*` for a Windows path, and ` #` for a comment. A line
  // cannot contain a newline, so the narrowest character class that matches one is used.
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
