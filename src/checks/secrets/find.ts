import { findEncodedKeys } from "./encoded-keys.js";
import { findPrivateKeys } from "./private-keys.js";
import type { Secret } from "./secret.js";
import { findTokens } from "./tokens.js";

/** What each way of looking finds, in the text's order. The surest way is first. */
export function searches(text: string): Iterable<Secret>[] {
  return [
    findPrivateKeys(text),
    findEncodedKeys(text),
    findTokens(text),
  ];
}

/** In the text's order, and each once. */
export function findSecrets(text: string): Iterable<Secret> {
  return searches(text).reduce(merge);
}

/** Where two overlap, only the surer one is kept. */
function* merge(surer: Iterable<Secret>, others: Iterable<Secret>): Generator<Secret> {
  const rest = others[Symbol.iterator]();
  let other = rest.next();
  for (const secret of surer) {
    for (; !other.done && other.value.offset < secret.end; other = rest.next())
      if (other.value.end <= secret.offset) yield other.value;
    yield secret;
  }
  for (; !other.done; other = rest.next()) yield other.value;
}

/** The same text, at the same length, with stars for every secret. */
export function maskSecrets(text: string): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const { start, end } of findSecrets(text)) {
    pieces.push(text.slice(copied, start), text.slice(start, end).replace(/[!-~]/g, "*"));
    copied = end;
  }
  return copied === 0 ? text : pieces.join("") + text.slice(copied);
}
