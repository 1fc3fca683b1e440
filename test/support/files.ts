// Content for test files.
import { createHash } from "node:crypto";

export function numberedFiles(count: number, content: (index: number) => string, prefix = "file") {
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [`${prefix}${index}.txt`, content(index)]),
  );
}

/** Text of exactly this many bytes that no whitespace check objects to. */
export function textOfSize(bytes: number) {
  return `${"x".repeat(bytes - 1)}\n`;
}

export const incompressible = (bytes: number) =>
  createHash("shake256", { outputLength: bytes }).update(String(bytes)).digest();

export const lfsPointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${"1f".repeat(32)}\nsize 3000\n`;
