import type { ContentFile } from "../checks/support/check.js";
import type { Attributes, Change, EditorConfig, LineSet } from "../snapshot/types.js";
import { hasUtf16Mark } from "../text/decode.js";
import { createLocator } from "../text/lines.js";

export interface FileSettings {
  attributes: Attributes;
  editorConfig: EditorConfig;
}

const everywhere = (): boolean => true;

/** A blob as checks see it, with every line in scope. */
export function openFile(change: Change, bytes: Buffer, settings: FileSettings): ContentFile {
  const isBinary = bytes.includes(0) || hasUtf16Mark(bytes);
  const { path, mode } = change;
  const { attributes, editorConfig } = settings;
  const text = bytes.toString("latin1");
  return { path, mode, bytes, text, isBinary, attributes, editorConfig, inScope: everywhere };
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
