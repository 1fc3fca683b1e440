// Helpers for file names and paths as git has them: separated by `/`, and not always valid UTF-8.
import { isUtf8 } from "node:buffer";

// Git's names are bytes. A byte that is not part of valid UTF-8 is held as the lone surrogate
// U+DC00 + byte, which no valid name can contain, so that every name survives a round trip.
const escapedByte = /([\udc80-\udcff])/u;

/** Decodes a name from git without losing bytes that are not UTF-8. `encodeName` reverses it. */
export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = "";
  for (let start = 0; start < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(start, start + count)));
    name += length
      ? bytes.toString("utf8", start, start + length)
      : String.fromCharCode(0xdc00 + bytes.readUInt8(start));
    start += length ?? 1;
  }
  return name;
}

/** The original bytes of a name that `decodeName` returned. */
export function encodeName(name: string): Buffer {
  if (!hasRawBytes(name)) return Buffer.from(name);
  return Buffer.concat(
    name
      .split(escapedByte)
      .map((part, index) =>
        index % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part),
      ),
  );
}

/** Whether the name holds bytes that are not valid UTF-8. */
export function hasRawBytes(name: string): boolean {
  return escapedByte.test(name);
}

/** Decodes a name from a string that holds one character per byte. */
export function fromLatin1(text: string): string {
  return /[\x80-\xff]/.test(text) ? decodeName(Buffer.from(text, "latin1")) : text;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** `a/b/c` gives `a/b/`; a name at the root gives the empty string. */
export function parentFolder(path: string): string {
  return path.slice(0, path.lastIndexOf("/") + 1);
}

/** `a/b/c` gives the root (the empty string), `a/` and `a/b/`. */
export function foldersAbove(path: string): string[] {
  const folders = [""];
  for (let slash = path.indexOf("/"); slash >= 0; slash = path.indexOf("/", slash + 1)) {
    if (slash < path.length - 1) folders.push(path.slice(0, slash + 1));
  }
  return folders;
}

/** Compares by code unit, so that the order is the same in every locale. */
export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Whether `path` is `other` or lies inside it. Neither may end in a slash. */
export function isAtOrBelow(path: string, other: string): boolean {
  return path === other || path.startsWith(`${other}/`);
}
