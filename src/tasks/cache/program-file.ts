import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { isExecutable } from "../../checkout/programs.js";

/** A file outside the snapshot that a command may start, or have an interpreter read. */
export interface Program {
  /** Its real path. */
  path: string;
  /** It changes whenever the file does. */
  state: string;
  isExecutable: boolean;
  /** Its `#!` line, since the interpreter of a script is a program too. */
  opening: string;
}

export function programAt(file: string): Program | undefined {
  const stats = existsSync(file) ? statSync(file) : undefined;
  if (!stats?.isFile()) return undefined;
  // Tools can set a file's modification time back, but not the time of its last change.
  const { ino, size, mode, mtimeMs, ctimeMs } = stats;
  return {
    path: realpathSync(file),
    state: `${ino} ${size} ${mode} ${mtimeMs} ${ctimeMs}`,
    isExecutable: isExecutable(file),
    opening: openingOf(file),
  };
}

function openingOf(file: string): string {
  try {
    const [descriptor, start] = [openSync(file, "r"), Buffer.alloc(200)];
    readSync(descriptor, start);
    closeSync(descriptor);
    return /^#![^\n\0]*/.exec(start.toString())?.[0] ?? "";
  } catch {
    // A program need not be readable.
    return "";
  }
}
