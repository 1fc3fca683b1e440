// Filters files by type, for `types`, `types-or` and `exclude-types`. The type names are
// pre-commit's, so that its configs mean the same here.
import { splitWords } from "../shell/words.js";
import { groupBy, once, unique } from "../system/collections.js";
import { baseName } from "../text/paths.js";
import {
  binaryExtensions,
  interpreters,
  ambiguousExtensions,
  textExtensions,
  textNames,
} from "./type-tables.js";
import { isRegularFile, modes, type Change, type Entry, type Snapshot } from "./types.js";

export interface TypeFilter {
  types?: string[];
  "types-or"?: string[];
  "exclude-types"?: string[];
}

type Lookup = Map<string, { types: string[] }[]>;

const lookups = once(() => {
  const rows = (table: string, ...more: string[]): { name: string; types: string[] }[] =>
    (table.match(/\S+/g) ?? []).flatMap((word) => {
      const [type = "", names = type] = word.split("=");
      return names.split(",").map((name) => ({ name, types: [type, ...more] }));
    });
  const byName = (...tables: { name: string; types: string[] }[][]): Lookup =>
    groupBy(tables.flat(), ({ name }) => name);
  return {
    extensions: byName(
      rows(textExtensions, "text"),
      rows(binaryExtensions, "binary"),
      rows(ambiguousExtensions),
    ),
    names: byName(rows(textNames, "text")),
    programs: byName(rows(interpreters)),
  };
});

export const fileTypeNames = once(() =>
  unique([
    ...["file", "symlink", "directory", "socket", "executable", "non-executable"],
    ...Object.values(lookups()).flatMap((lookup) =>
      [...lookup.values()].flat().flatMap(({ types }) => types),
    ),
  ]),
);

/**
 * Keeps the files that match the filter. A file's content is read only if its name and mode do not
 * decide, and its size is at most `maxBytes`.
 */
export async function selectTypes<Item extends Entry & Partial<Pick<Change, "size">>>(
  items: Item[],
  { types = [], "types-or": anyOf = [], "exclude-types": excluded = [] }: TypeFilter,
  { blobs }: Pick<Snapshot, "blobs">,
  maxBytes: number,
): Promise<Item[]> {
  const asked = [...types, ...anyOf, ...excluded];
  if (asked.length === 0) return items;
  const known = new Map(items.map((item) => [item, typesByName(item)]));
  const asksEncoding = asked.includes("text") || asked.includes("binary");
  const unclear = items.filter(
    (item) =>
      isRegularFile(item) &&
      !known.get(item)?.some((type) => type === "text" || type === "binary") &&
      (asksEncoding || item.mode === modes.executable) &&
      (item.size ?? Infinity) <= maxBytes,
  );
  const byBlob = groupBy(unclear, ({ oid }) => oid);
  await blobs.stream(unclear, (oid, content) => {
    for (const item of byBlob.get(oid) ?? [])
      known.get(item)?.push(...typesByContent(item, content));
  });
  return items.filter((item) => {
    const has = (type: string): boolean => known.get(item)?.includes(type) ?? false;
    return types.every(has) && (anyOf.length === 0 || anyOf.some(has)) && !excluded.some(has);
  });
}

function typesByName({ path, mode }: Entry): string[] {
  if (!isRegularFile({ mode })) return [mode === modes.symlink ? "symlink" : "directory"];
  const name = baseName(path);
  const extension = /.\.([^.]+)$/.exec(name)?.[1]?.toLowerCase() ?? "";
  return [
    "file",
    mode === modes.executable ? "executable" : "non-executable",
    ...firstKnown(lookups().names, [name, ...name.split(".")]),
    ...firstKnown(lookups().extensions, [extension]),
  ];
}

function typesByContent({ mode }: Entry, content: Buffer): string[] {
  const start = content.toString("latin1", 0, 1024);
  return [
    /[\0-\x06\x0e-\x1a\x1c-\x1f\x7f]/.test(start) ? "binary" : "text",
    ...(mode === modes.executable ? typesByShebang(start) : []),
  ];
}

function typesByShebang(start: string): string[] {
  if (!start.startsWith("#!")) return [];
  const [first = "", ...later] = start.split("\n");
  const words = splitWords(first.slice(2)).map(baseName);
  let program = words.find((word) => word !== "env" && word !== "-S") ?? "";
  // A nix-shell script names its real interpreter on a later #! line.
  if (program === "nix-shell")
    for (const line of later) {
      if (!line.startsWith("#!")) break;
      program = baseName(/\s-i\s+["']?([^\s"']+)/.exec(line)?.[1] ?? program);
    }
  // Version suffixes are dropped: python3.12 counts as python3, and ruby3.1 as ruby.
  const stems = [/^[^.]*/, /^[a-z]*/].map((stem) => stem.exec(program)?.[0] ?? "");
  return firstKnown(lookups().programs, stems);
}

function firstKnown(lookup: Lookup, names: string[]): string[] {
  const rows = lookup.get(names.find((name) => lookup.has(name)) ?? "") ?? [];
  return rows.flatMap(({ types }) => types);
}
