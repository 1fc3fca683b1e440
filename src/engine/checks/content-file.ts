// Builds the `ContentFile` that a content check scans: a blob's bytes, its text and its settings.
import type { ContentFile, FileHistory } from "../../checks/support/check.js";
import type { Attributes, Change, EditorConfig, LineSet } from "../../snapshot/types.js";
import { hasUtf16Bom } from "../../text/decode.js";
import { createLocator } from "../../text/lines.js";

/** What a check knows about a file besides its content. */
export interface FileSettings {
  attributes: Attributes;
  editorConfig: EditorConfig;
  history?: FileHistory;
}

const largeTexts = new WeakMap<Buffer, string>();
const alwaysInScope = (): boolean => true;

/** Wraps a blob for the checks, with every line in scope. */
export function toContentFile(change: Change, bytes: Buffer, settings: FileSettings): ContentFile {
  const isBinary = bytes.includes(0) || hasUtf16Bom(bytes);
  const { path, mode } = change;
  const text = decodeLatin1(bytes);
  return { path, mode, bytes, text, isBinary, ...settings, inScope: alwaysInScope };
}

/** Decodes one character per byte. A large blob is scanned several times, so its text is cached. */
export function decodeLatin1(bytes: Buffer): string {
  if (bytes.length < 1024 * 1024) return bytes.toString("latin1");
  const text = largeTexts.get(bytes) ?? bytes.toString("latin1");
  largeTexts.set(bytes, text);
  return text;
}

/** Returns a copy of the file in which only `lines` are in scope. */
export function limitToLines(file: ContentFile, lines: LineSet): ContentFile {
  // A locator is fast only for ascending offsets. The starts of spans ascend, and so do their ends,
  // but the two alternate, so each gets its own locator.
  const [locateFirst, locateLast] = [createLocator(file.bytes), createLocator(file.bytes)];
  return {
    ...file,
    inScope(offset, lastOffset) {
      const first = locateFirst(offset).line;
      return lines(first, lastOffset === undefined ? first : locateLast(lastOffset).line);
    },
  };
}
