import { stderr, write } from "./terminal.js";

/** The last lines of a terminal, which are drawn over and over below what is printed for good. */
export interface Screen {
  height(): number;
  /** Prints `lasting`, and puts `live` in the place of what was live before. */
  draw(lasting: string[], live: string[]): void;
}

export function createScreen(): Screen {
  let drawn = 0;
  return {
    // A line that has scrolled out of sight cannot be reached again.
    height: () => Math.max(3, (process.stderr.rows || 24) - 3),
    draw(lasting, live) {
      if (drawn + lasting.length + live.length === 0) return;
      const ended = (lines: string[]): string => lines.map((line) => `${line}\n`).join("");
      const erase = `\r${drawn > 0 ? `\x1b[${drawn}A` : ""}\x1b[J`;
      // With wrapping off, the terminal cuts long lines itself, however wide their characters are.
      write(stderr, `${erase}${ended(lasting)}\x1b[?7l${ended(live)}\x1b[?7h`);
      drawn = live.length;
    },
  };
}
