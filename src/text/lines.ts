// Finds the lines of a text, and turns byte offsets into line and column numbers.

/** The offsets of one line in a text. */
export interface Line {
  start: number;
  /** Where the content ends, before any LF or CRLF. */
  end: number;
  /** Where the following line starts. */
  next: number;
}

/** The line that holds this offset. */
export function lineAt(text: string, offset: number): Line {
  return lineFrom(text, offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1);
}

export function* iterateLines(text: string): Generator<Line> {
  for (let start = 0; start < text.length;) {
    const line = lineFrom(text, start);
    yield line;
    start = line.next;
  }
}

function lineFrom(text: string, start: number): Line {
  const newline = text.indexOf("\n", start);
  if (newline < 0) return { start, end: text.length, next: text.length };
  return {
    start,
    end: text.charCodeAt(newline - 1) === 13 ? newline - 1 : newline,
    next: newline + 1,
  };
}

/** Whether some lines end in CRLF and others in LF alone. */
export function hasMixedEndings(text: string): boolean {
  return text.includes("\r\n") && /(?<!\r)\n/.test(text);
}

export interface Position {
  line: number;
  /** In Unicode code points, from 1. */
  column: number;
}

/**
 * Returns a function that turns a byte offset into a position. The calls take linear time in total
 * as long as the offsets ascend.
 */
export function createLocator(bytes: Buffer): (offset: number) => Position {
  let [reached, line, column] = [0, 1, 1];
  return (offset) => {
    if (offset < reached) [reached, line, column] = [0, 1, 1];
    for (; reached < offset; reached++) {
      const byte = bytes[reached] ?? 0;
      if (byte === 10) {
        line++;
        column = 1;
      } else if ((byte & 0xc0) !== 0x80) column++;
    }
    return { line, column };
  };
}
