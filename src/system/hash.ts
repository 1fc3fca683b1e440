/** FNV-1a. It is no defence against intent, but loading node:crypto would slow every commit. */
export function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** For texts that must never be taken for each other. `checksum` is quicker to load. */
export function sha256OfParts(parts: Iterable<string>): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  // As UTF-16, a name that is not UTF-8 stays itself.
  for (const part of parts) hash.update(`${part}\0`, "utf16le");
  return hash.digest("hex");
}
