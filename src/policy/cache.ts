import { readFileSync } from "node:fs";
import { writeAtomically } from "../files.js";
import type { Inputs } from "./inputs.js";
import type { LoadedPolicy } from "./types.js";

export interface CacheEntry {
  inputs: Inputs;
  loaded: LoadedPolicy;
}

// The first line is the build and a checksum of `key` and the rest. Damage can leave valid JSON
// that lacks a check, so parsing alone proves nothing.

export function readCache(file: string, key: string): CacheEntry | undefined {
  try {
    const [seal, body = ""] = readFileSync(file, "utf8").split("\n");
    return seal === sealOf(key + body) ? (JSON.parse(body) as CacheEntry) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCache(file: string, key: string, entry: CacheEntry): void {
  const body = JSON.stringify(entry);
  try {
    writeAtomically(file, `${sealOf(key + body)}\n${body}\n`);
  } catch {
    // A cache that cannot be written only costs time.
  }
}

/** FNV-1a; loading node:crypto would cost more than the cache saves. */
function sealOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return `${BUILD_ID} ${hash >>> 0}`;
}
