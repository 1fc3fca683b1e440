// Parses and formats sizes and durations, and formats counts and lists for messages.

const sizeUnits = ["B", "KB", "MB", "GB", "TB"];
const milliseconds: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 };

/** Bytes in `500KB`, `1.5 mb`, `2MiB`, `100M` or `900B`. K is 1024, as in git. */
export function parseSize(text: string): number | undefined {
  const match = /^(\d{1,16}(?:\.\d{1,16})?)\s*(?:([kmgt])(?:i?b)?|b)$/i.exec(text.trim());
  if (!match) return undefined;
  const power = match[2] ? "kmgt".indexOf(match[2].toLowerCase()) + 1 : 0;
  const bytes = Math.floor(Number(match[1]) * 1024 ** power);
  return Number.isSafeInteger(bytes) ? bytes : undefined;
}

export function formatSize(bytes: number): string {
  let power = 0;
  while (power < sizeUnits.length - 1 && bytes >= 1024 ** (power + 1)) power++;
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${sizeUnits[power]}`;
}

/** A size as a policy writes it, such as `2KB`. `parseSize` gives the same number back. */
export function spellSize(bytes: number): string {
  const rounded = formatSize(bytes).replace(" ", "");
  return parseSize(rounded) === bytes ? rounded : bytes % 1024 ? `${bytes}B` : `${bytes / 1024}KB`;
}

/**
 * Says that a size is over a limit. The size is in bytes if rounding would show the two as equal.
 */
export function describeExcess(bytes: number, limit: number): string {
  const size = formatSize(bytes) === formatSize(limit) ? plural(bytes, "byte") : formatSize(bytes);
  return `${size}, over the limit of ${formatSize(limit)}`;
}

/** Milliseconds in `500ms`, `30s`, `2m` or `1.5h`, up to the longest timer that Node can set. */
export function parseDuration(text: string): number | undefined {
  const match = /^(\d{1,9}(?:\.\d{1,9})?)\s*(ms|s|m|h)$/.exec(text.trim().toLowerCase());
  const duration = Math.round(Number(match?.[1]) * (milliseconds[match?.[2] ?? ""] ?? NaN));
  return duration > 0 && duration < 2 ** 31 ? duration : undefined;
}

/** Formats milliseconds in the largest unit that divides them exactly, such as `90s` or `2m`. */
export function formatDuration(duration: number): string {
  const [unit, length] = Object.entries(milliseconds).findLast(
    ([, candidate]) => duration % candidate === 0,
  ) ?? ["ms", 1];
  return `${duration / length}${unit}`;
}

/** A count with its noun, such as `1 file` or `1,200 files`. */
export function plural(count: number, noun: string): string {
  // toLocaleString would load ICU's data, which costs more than a small commit's checks.
  const digits = String(count).replace(/\B(?=(\d{3})+$)/g, ",");
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

/** Joins the first `most` names and counts the rest, as in `a, b and 3 more`. */
export function listSome(names: string[], most = 10): string {
  const rest = names.length - most;
  return names.slice(0, most).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}
