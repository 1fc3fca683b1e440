/** For texts that must never be taken for each other. `checksum` is quicker to load. */
export function digestOf(parts: Iterable<string>): string {
  const hash = process.getBuiltinModule("node:crypto").createHash("sha256");
  // As UTF-16, a name that is not UTF-8 stays itself.
  for (const part of parts) hash.update(`${part}\0`, "utf16le");
  return hash.digest("hex");
}
