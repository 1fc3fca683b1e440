// Decodes a file's bytes as UTF-8 or UTF-16, and finds where invalid UTF-8 starts.
import { isUtf8 } from "node:buffer";

/** Whether the bytes start with a UTF-16 byte-order mark, in either byte order. */
export function hasUtf16Bom(bytes: Buffer): boolean {
  return bytes.length >= 2 && [0xfffe, 0xfeff].includes(bytes.readUInt16BE(0));
}

/**
 * Decodes text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. Undefined
 * for anything else.
 */
export function decodeText(bytes: Buffer): string | undefined {
  const isUtf16 =
    hasUtf16Bom(bytes) || (bytes.length >= 2 && (bytes[0] === 0) !== (bytes[1] === 0));
  if (!isUtf16) return isUtf8(bytes) ? bytes.toString().replace(/^\ufeff/, "") : undefined;
  if (bytes.length % 2 === 1) return undefined;
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const text = (isBigEndian ? Buffer.from(bytes).swap16() : bytes).toString("utf16le");
  return text.replace(/^\ufeff/, "");
}

/** The offset of the first byte that is not UTF-8, or -1. */
export function firstInvalidByte(bytes: Buffer): number {
  if (isUtf8(bytes)) return -1;
  const repaired = Buffer.from(bytes.toString());
  let offset = 0;
  while (offset < bytes.length && bytes[offset] === repaired[offset]) offset++;
  // A broken sequence may share its first bytes with the replacement character.
  while (offset > 0 && ((repaired[offset] ?? 0) & 0xc0) === 0x80) offset--;
  return offset;
}
