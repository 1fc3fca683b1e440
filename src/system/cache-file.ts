// Reads and writes JSON cache files, whose first line holds the build id and a checksum of the key
// and the content. Parsing alone would prove nothing: a damaged file can be valid JSON that lacks,
// say, one of the policy's checks.
import { readFileSync } from "node:fs";
import { writeAtomically } from "./files.js";
import { checksum } from "./hash.js";

/**
 * Returns undefined unless this build wrote the file under the same key, and the file is intact.
 */
export function readCache<Value>(file: string, key: string): Value | undefined {
  try {
    const [header, body = ""] = readFileSync(file, "utf8").split("\n");
    return header === headerLine(key + body) ? (JSON.parse(body) as Value) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(file: string, key: string, value: unknown): void {
  const body = JSON.stringify(value);
  try {
    writeAtomically(file, `${headerLine(key + body)}\n${body}\n`);
  } catch {
    // A cache that cannot be written only costs time.
  }
}

function headerLine(text: string): string {
  return `${BUILD_ID} ${checksum(text)}`;
}
