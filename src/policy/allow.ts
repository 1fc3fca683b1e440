// Applies and creates the policy's `allow` entries, which let named files pass named checks.
import { selectPaths } from "../text/path-patterns.js";
import { escapeExpression } from "../text/regex.js";
import type { AllowEntry, Policy } from "./types.js";

/** A path, and its file's size if that is known. */
interface Sized {
  path: string;
  size?: number;
}

export function entriesForCheck({ allow = [] }: Policy, id: string): AllowEntry[] {
  return allow.filter(({ checks }) => checks.includes(id));
}

/** The items that the entry covers: it names them, and they are within its `max`. */
export function selectAllowed<Item extends Sized>(items: Item[], entry: AllowEntry): Item[] {
  const { files, max = Infinity } = entry;
  return selectPaths(items, { files }).filter(({ size = 0 }) => size <= max);
}

export function withoutAllowed<Item extends Sized>(items: Item[], entries: AllowEntry[]): Item[] {
  if (entries.length === 0) return items;
  const allowed = new Set(entries.flatMap((entry) => selectAllowed(items, entry)));
  return items.filter((item) => !allowed.has(item));
}

/** The largest `max` of the entries that name this path. */
export function findAllowedSize(entries: AllowEntry[], path: string): number | undefined {
  const limits = entries
    .filter(({ files }) => selectPaths([{ path }], { files }).length > 0)
    .flatMap(({ max }) => max ?? []);
  return limits.length > 0 ? Math.max(...limits) : undefined;
}

/** An entry for exactly this file or folder. With `size`, it leaves a little room to grow. */
export function createAllowEntry(
  path: string,
  checks: string[],
  reason: string,
  size?: number,
): AllowEntry {
  // The policy's globs have no escapes, so a name with glob characters needs a regular expression.
  const pattern = /[*?[\]{}()\\$]|\s$/.test(path)
    ? { regex: `^${escapeExpression(path)}${path.endsWith("/") ? "" : "$"}` }
    : `/${path}`;
  return { files: [pattern], checks, max: size ? roundUp(size * 1.1) : undefined, reason };
}

/** Rounds up to two digits of the size's own unit, as in 970KB or 1.4MB. */
function roundUp(bytes: number): number {
  const unit = 1024 ** Math.floor(Math.log2(bytes) / 10);
  const step = 10 ** (Math.floor(Math.log10(bytes / unit)) - 1);
  return Math.floor(Number((Math.ceil(bytes / unit / step) * step).toFixed(1)) * unit);
}
