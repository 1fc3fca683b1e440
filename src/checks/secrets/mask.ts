import { once } from "../../system/collections.js";
import { searches } from "./find.js";
import { findLoginLines } from "./login-files.js";
import type { Secret } from "./secret.js";

/** All that must not be shown, whatever the policy says. They may overlap. */
export function secretsToHide(text: string, path = ""): Secret[] {
  return [...searches(text, path), path ? [] : findLoginLines(text)]
    .flatMap((found) => [...found])
    .sort((left, right) => left.start - right.start);
}

/** The same text, at the same length, with stars for every secret. */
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

/** A parser's message may quote a value without the name that gives it away in the file. */
export function maskQuoted(message: string, path: string, bytes: Buffer, offset: number): string {
  const around = bytes.toString("latin1", Math.max(0, offset - 500), offset + 500);
  const masked = once(() => maskSecrets(around, path));
  return message.replace(/[^\s"'`]{6,}/g, (word) =>
    around.includes(word) && !masked().includes(word) ? "*".repeat(word.length) : word,
  );
}
