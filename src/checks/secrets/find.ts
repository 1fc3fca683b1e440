import { findAssigned } from "./assignments.js";
import { findUrlPasswords } from "./connections.js";
import { findEncodedKeys } from "./encoded-keys.js";
import { findLogins } from "./login-files.js";
import { findPrivateKeys } from "./private-keys.js";
import type { Secret } from "./secret.js";
import { findTokens } from "./tokens.js";

/** What each way of looking finds, in the text's order. The surest way is first. */
export function searches(text: string, path: string): Iterable<Secret>[] {
  return [
    findPrivateKeys(text),
    findEncodedKeys(text),
    findTokens(text),
    findLogins(text, path),
    findUrlPasswords(text),
    findAssigned(text, path),
  ];
}

/** In the text's order, and each once. */
export function findSecrets(text: string, path = ""): Iterable<Secret> {
  return searches(text, path).reduce(merge);
}

export function findKeys(text: string): Iterable<Secret> {
  return merge(findPrivateKeys(text), findEncodedKeys(text));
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
