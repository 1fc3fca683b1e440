// Identifies an installed program by its path and file metadata, so that a cache key changes with
// it.
import { closeSync, existsSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { isExecutable } from "../../checkout/programs.js";

/** A file outside the snapshot that a command may start, or have an interpreter read. */
export interface ProgramFile {
  /** The path at which it was found. */
  file: string;
  /** The path with symlinks resolved. */
  path: string;
  /** A stamp that changes whenever the file does. */
  state: string;
  isExecutable: boolean;
  /** The `#!` line, if any. The interpreter of a script is a program too. */
  shebang: string;
}

export function readProgram(file: string): ProgramFile | undefined {
  const stats = existsSync(file) ? statSync(file) : undefined;
  if (!stats?.isFile()) return undefined;
  // Tools can set a file's mtime back, but not its ctime.
  const { ino, size, mode, mtimeMs, ctimeMs } = stats;
  return {
    file,
    path: realpathSync(file),
    state: `${ino} ${size} ${mode} ${mtimeMs} ${ctimeMs}`,
    isExecutable: isExecutable(file),
    shebang: readShebang(file),
  };
}

function readShebang(file: string): string {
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
