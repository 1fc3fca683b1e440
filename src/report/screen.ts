// Redraws the last lines of the terminal in place, for the live progress list.
import { stderr, write } from "./terminal.js";

/** The live lines at the bottom of the terminal, below the lines that are printed permanently. */
export interface Screen {
  height(): number;
  /** Prints the `permanent` lines, and replaces the previous live lines with `live`. */
  draw(permanent: string[], live: string[]): void;
}

export function createScreen(): Screen {
  let drawn = 0;
  return {
    // The live lines must fit on the screen: a line that has scrolled off cannot be erased.
    height: () => Math.max(3, (process.stderr.rows || 24) - 3),
    draw(permanent, live) {
      if (drawn + permanent.length + live.length === 0) return;
      const joinLines = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
      const erase = `\r${drawn > 0 ? `\x1b[${drawn}A` : ""}\x1b[J`;
      // With wrapping off, the terminal cuts long lines itself, however wide their characters are.
      write(stderr, `${erase}${joinLines(permanent)}\x1b[?7l${joinLines(live)}\x1b[?7h`);
      drawn = live.length;
    },
  };
}
