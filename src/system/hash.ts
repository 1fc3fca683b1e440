// A quick checksum, and a SHA-256 for cases in which a collision would matter.

/**
 * FNV-1a. Collisions are easy to make on purpose, but loading node:crypto would slow every commit.
 */
export function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Hashes texts that must never be confused with each other. `checksum` is quicker to load. */
export function sha256OfParts(parts: Iterable<string>): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  // Hashing as UTF-16 keeps file names that are not valid UTF-8 distinct.
  for (const part of parts) hash.update(`${part}\0`, "utf16le");
  return hash.digest("hex");
}
