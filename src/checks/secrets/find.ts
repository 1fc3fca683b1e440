// The entry point for finding secrets in text: runs every search and merges the results.
import { findAssignedSecrets } from "./assignments.js";
import { findUrlPasswords } from "./connections.js";
import { findEncodedKeys } from "./encoded-keys.js";
import { findLogins } from "./login-files.js";
import { findPrivateKeys } from "./private-keys.js";
import type { Secret } from "./secret.js";
import { findTokens } from "./tokens.js";

/** The results of each search, in text order. The most reliable search comes first. */
export function runSearches(text: string, path: string): Iterable<Secret>[] {
  return [
    findPrivateKeys(text),
    findEncodedKeys(text),
    findTokens(text),
    findLogins(text, path),
    findUrlPasswords(text),
    findAssignedSecrets(text, path),
  ];
}

/** Finds all kinds of secret, in text order. A secret that two searches find is given once. */
export function findSecrets(text: string, path = ""): Iterable<Secret> {
  return runSearches(text, path).reduce(merge);
}

/** Finds private keys only, in text order. */
export function findKeys(text: string): Iterable<Secret> {
  return merge(findPrivateKeys(text), findEncodedKeys(text));
}

/**
 * Merges two lists in text order. Of two secrets that overlap, the one from `preferred` is kept.
 */
function* merge(preferred: Iterable<Secret>, others: Iterable<Secret>): Generator<Secret> {
  const rest = others[Symbol.iterator]();
  let other = rest.next();
  for (const secret of preferred) {
    for (; !other.done && other.value.offset < secret.end; other = rest.next())
      if (other.value.end <= secret.offset) yield other.value;
    yield secret;
  }
  for (; !other.done; other = rest.next()) yield other.value;
}
