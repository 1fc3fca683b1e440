// Hides secrets in text that stagegate is about to show, such as excerpts and the output of tasks.
import { once } from "../../system/collections.js";
import { runSearches } from "./find.js";
import { findLoginLines } from "./login-files.js";
import type { Secret } from "./secret.js";

/** Every secret that must not be shown, whatever the policy allows. The results may overlap. */
export function secretsToHide(text: string, path = ""): Secret[] {
  return [...runSearches(text, path), path ? [] : findLoginLines(text)]
    .flatMap((found) => [...found])
    .sort((left, right) => left.start - right.start);
}

/** Replaces every secret with asterisks. The text keeps its length. */
export function maskSecrets(text: string, path = ""): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const secret of secretsToHide(text, path)) {
    if (secret.end <= copied) continue;
    const start = Math.max(copied, secret.start);
    const hidden = secret.kind === "key" ? /[!-~]/g : /[^ \t\r\n]/g;
    pieces.push(text.slice(copied, start), text.slice(start, secret.end).replace(hidden, "*"));
    copied = secret.end;
  }
  return copied === 0 ? text : pieces.join("") + text.slice(copied);
}

/**
 * Masks the secrets that a message quotes from the file near `offset`. A parser's message may quote
 * a value without the name beside it that shows the value to be a secret.
 */
export function maskQuoted(message: string, path: string, bytes: Buffer, offset: number): string {
  const around = bytes.toString("latin1", Math.max(0, offset - 500), offset + 500);
  const masked = once(() => maskSecrets(around, path));
  return message.replace(/[^\s"'`]{6,}/g, (word) =>
    around.includes(word) && !masked().includes(word) ? "*".repeat(word.length) : word,
  );
}
