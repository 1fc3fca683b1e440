// Formats the titled lists that commands such as `status` and `audit` print.
import type { Paint } from "../report/terminal.js";

const maxRows = 30;

/** A title above its lines, or nothing if there are none. */
export function titledSection(paint: Paint, title: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", paint("bold", title), ...lines] : [];
}

/** Formats the first `maxRows` items and counts the rest. With `isVerbose`, it formats them all. */
export function truncatedList<Item>(
  items: Item[],
  show: (item: Item) => string | string[],
  isVerbose = false,
): string[] {
  const shown = isVerbose ? items : items.slice(0, maxRows);
  const rest = items.length - shown.length;
  return [
    ...shown.flatMap(show),
    ...(rest > 0 ? [`  ... and ${rest} more, which --verbose lists`] : []),
  ];
}
