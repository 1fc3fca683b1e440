// Prints a patch of fixes, in colour where the stream allows it.
import { visibleLines } from "../text/visible.js";
import { isTerminal, painter, write, type Stream } from "./terminal.js";

/**
 * On a terminal, changed whitespace is made visible. Piped output stays a patch that can be
 * applied.
 */
export function printPatch(stream: Stream, patch: string): void {
  if (patch === "") return;
  const paint = painter(stream);
  const show = isTerminal(stream)
    ? (line: string): string =>
        visibleLines(
          /^[-+]/.test(line)
            ? line.replace(/(?<! ) +(?=\r?$)/, (run) => "·".repeat(run.length))
            : line,
        )
    : (line: string): string =>
        line.replace(/[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]|\r(?!$)/g, visibleLines);
  const lineStyle = (line: string): "bold" | "dim" | "green" | "red" | undefined =>
    /^(diff|--- |\+\+\+ )/.test(line)
      ? "bold"
      : ({ "@": "dim", "+": "green", "-": "red" } as const)[line.charAt(0)];
  write(
    stream,
    patch.split("\n").map((line) => {
      const style = lineStyle(line);
      return `${style ? paint(style, show(line)) : show(line)}\n`;
    }),
  );
}
