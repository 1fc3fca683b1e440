import type { ContentFile, FileHistory } from "../../checks/support/check.js";
import type { Attributes, Change, EditorConfig, LineSet } from "../../snapshot/types.js";
import { hasUtf16Mark } from "../../text/decode.js";
import { createLocator } from "../../text/lines.js";

export interface FileSettings {
  attributes: Attributes;
  editorConfig: EditorConfig;
  history?: FileHistory;
}

const largeTexts = new WeakMap<Buffer, string>();
const everywhere = (): boolean => true;

/** A blob as checks see it, with every line in scope. */
export function openFile(change: Change, bytes: Buffer, settings: FileSettings): ContentFile {
  const isBinary = bytes.includes(0) || hasUtf16Mark(bytes);
  const { path, mode } = change;
  const text = textOf(bytes);
  return { path, mode, bytes, text, isBinary, ...settings, inScope: everywhere };
}

/** One character per byte. A large blob is looked at several times, and is decoded once. */
export function textOf(bytes: Buffer): string {
  if (bytes.length < 1024 * 1024) return bytes.toString("latin1");
  const text = largeTexts.get(bytes) ?? bytes.toString("latin1");
  largeTexts.set(bytes, text);
  return text;
}

export function narrowTo(file: ContentFile, lines: LineSet): ContentFile {
  // Each caller's offsets ascend, but they take turns, so each end of a span has its own cursor.
  const [locateFirst, locateLast] = [createLocator(file.bytes), createLocator(file.bytes)];
  return {
    ...file,
    inScope(offset, lastOffset) {
      const first = locateFirst(offset).line;
      return lines(first, lastOffset === undefined ? first : locateLast(lastOffset).line);
    },
  };
}
