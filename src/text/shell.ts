import { encodeName } from "./names.js";
import { visible } from "./visible.js";

/** One word for a POSIX shell, printable on one line whatever it holds. */
export function quote(word: string): string {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  if (visible(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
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
  return `/${path
    .replace(/[*?[\\]/g, "\\$&")
    .replace(/ $/, "\\ ")
    .replace(/[\r\n]/g, "?")}`;
}
