// Formats the titled lists that `stagegate status` and `stagegate audit` print.
import type { Paint } from "../report/terminal.js";

const mostRows = 30;

/** A title above its lines, or nothing if there are none. */
export function section(paint: Paint, title: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", paint("bold", title), ...lines] : [];
}

/** Formats the first `maxRows` items and counts the rest. With `isVerbose`, it formats them all. */
export function capped<Item>(
  items: Item[],
  show: (item: Item) => string | string[],
  isVerbose = false,
): string[] {
  const shown = isVerbose ? items : items.slice(0, mostRows);
  const rest = items.length - shown.length;
  return [
    ...shown.flatMap(show),
    ...(rest > 0 ? [`  ... and ${rest} more, which --verbose lists`] : []),
  ];
}
