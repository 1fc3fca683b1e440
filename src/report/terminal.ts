// Writes to stdout and stderr synchronously, with terminal detection, colours and word wrapping.
import { fstatSync, writeSync } from "node:fs";
import { sleepSync } from "../system/concurrency.js";
import { errorCode } from "../system/errors.js";
import { encodeName } from "../text/paths.js";

/** A file descriptor. */
export type Stream = 1 | 2;
export const stdout = 1;
export const stderr = 2;

const styles = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39] };
/** Styles a text, or returns it unchanged when colour is off. */
export type Paint = (style: keyof typeof styles, text: string) => string;

/** Answers for `isTerminal` that the hook script has already supplied. */
export const knownTerminals = new Map<Stream, boolean>();

/**
 * node:tty loads all of Node's stream code, so it is loaded only if the stream may be a terminal.
 */
export function isTerminal(stream: Stream): boolean {
  if (process.env.TERM === "dumb") return false;
  const known = knownTerminals.get(stream);
  if (known !== undefined) return known;
  try {
    if (process.platform !== "win32" && !fstatSync(stream).isCharacterDevice()) return false;
  } catch {
    return false;
  }
  const { isatty } = process.getBuiltinModule("node:tty");
  return isatty(stream);
}

/** Returns the `Paint` for a stream. It honours FORCE_COLOR and NO_COLOR. */
export function painter(stream: Stream): Paint {
  const { FORCE_COLOR: force, NO_COLOR: noColour } = process.env;
  const hasColour = force ? !["0", "false"].includes(force) : !noColour && isTerminal(stream);
  if (!hasColour) return (_, text) => text;
  return (style, text) => `\x1b[${styles[style][0]}m${text}\x1b[${styles[style][1]}m`;
}

/**
 * Blocks until the reader takes the text, so that no buffer grows. A closed pipe is not an error.
 */
export function write(stream: Stream, pieces: Iterable<string> | string): void {
  let pending = "";
  for (const piece of typeof pieces === "string" ? [pieces] : pieces) {
    pending += piece;
    if (pending.length < 65536) continue;
    if (!flush(stream, pending)) return;
    pending = "";
  }
  flush(stream, pending);
}

export function writeLines(stream: Stream, lines: string[]): void {
  write(
    stream,
    lines.map((line) => `${line}\n`),
  );
}

/** Wraps prose at 80 columns. A command or a line of policy after ": " is never broken. */
export function wrap(text: string, first = "", indent = " ".repeat(first.length)): string[] {
  const [prose = "", command] = text
    .split(/(?<=:) (?=(?:git|stagegate|node|npx|npm|yarn|chmod|rm|outputs:|in:|SKIP=\S+) )/, 1)
    .flatMap((head) => [head, text.slice(head.length + 1)]);
  const lines: string[] = [];
  let line = first;
  let isEmpty = true;
  for (const word of [...prose.split(" "), ...(command ? [command] : [])]) {
    if (!isEmpty && line.length + word.length >= 80) {
      lines.push(line);
      [line, isEmpty] = [indent, true];
    }
    line += isEmpty ? word : ` ${word}`;
    isEmpty = false;
  }
  return [...lines, line];
}

function flush(stream: Stream, text: string): boolean {
  // The Windows console takes raw bytes in its own code page; Node's stream converts them.
  if (process.platform === "win32" && isTerminal(stream)) {
    (stream === stdout ? process.stdout : process.stderr).write(text);
    return true;
  }
  const bytes = encodeName(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(stream, bytes, written);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EPIPE" || code === "EBADF" || code === "EOF") return false;
      if (code !== "EAGAIN") throw error;
      sleepSync(2);
    }
  }
  return true;
}
