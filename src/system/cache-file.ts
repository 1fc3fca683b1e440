// The first line is the build and a checksum of `key` and the rest. Damage can leave valid JSON
// that lacks a check, so parsing alone proves nothing.
import { readFileSync } from "node:fs";
import { writeAtomically } from "./files.js";
import { checksum } from "./hash.js";

/** Undefined unless this build wrote the file under the same key, and it is whole. */
export function readCache<Value>(file: string, key: string): Value | undefined {
  try {
    const [seal, body = ""] = readFileSync(file, "utf8").split("\n");
    return seal === sealOf(key + body) ? (JSON.parse(body) as Value) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(file: string, key: string, value: unknown): void {
  const body = JSON.stringify(value);
  try {
    writeAtomically(file, `${sealOf(key + body)}\n${body}\n`);
  } catch {
    // A cache that cannot be written only costs time.
  }
}

function sealOf(text: string): string {
  return `${BUILD_ID} ${checksum(text)}`;
}
