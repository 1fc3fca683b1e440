// Looks up files and folders in git's listing of an index or a commit.
import { once } from "../system/collections.js";
import { compareText, encodeName, foldersAbove, fromLatin1 } from "../text/paths.js";
import { unexpectedOutput } from "./run.js";

export interface Entry {
  path: string;
  mode: string;
  oid: string;
}

export interface TreeEntry extends Entry {
  /** The index tells git not to look at the working file. */
  skipWorktree: boolean;
  assumeUnchanged: boolean;
}

/** Every path of an index or a commit. A folder is the empty string or ends in a slash. */
export interface Tree {
  get(path: string): TreeEntry | undefined;
  below(folder: string): Iterable<TreeEntry>;
  hasFolder(folder: string): boolean;
  /** The names directly inside a folder. Names of subfolders end in a slash. */
  children(folder: string): string[];
  /** Every folder, the root included. */
  folders(): string[];
  named(baseName: string): TreeEntry[];
  /** Whether any path ends in `text`. */
  hasEnding(text: string): boolean;
  withMode(mode: string): TreeEntry[];
  /** The entries that are skip-worktree or assume-unchanged. */
  flagged(): TreeEntry[];
}

// ls-files -z -s -v:   H 100644 e69de29… 0<TAB>path<NUL>
// ls-tree -z -r:       100644 blob e69de29…<TAB>path<NUL>
const recordHeader = /^(?:(\S) )?(\d{6}) (?:[a-z]+ )?([0-9a-f]{40,64})(?: \d)?$/;

/**
 * Wraps a listing, leaving out the `hidden` paths. Git sorts both kinds of listing by the bytes of
 * the path, so the buffer is searched in place: parsing 100,000 records would take longer than all
 * the rest of a commit.
 */
export function parseTree(listing: Buffer, hidden: ReadonlySet<string> = new Set()): Tree {
  if (listing.length > 0 && listing.at(-1) !== 0) throw unexpectedOutput("a list of files");
  const { length } = listing;
  const text = once(() => listing.toString("latin1"));
  const recordEnd = (start: number): number => listing.indexOf(0, start);
  const tabOffset = (start: number): number => listing.indexOf(9, start);
  const recordStart = (offset: number): number =>
    offset === 0 ? 0 : listing.lastIndexOf(0, offset - 1) + 1;
  const keyAt = (start: number): string =>
    listing.toString("latin1", tabOffset(start) + 1, recordEnd(start));
  const toKey = (path: string): string => encodeName(path).toString("latin1");

  function entryAt(start: number): TreeEntry | undefined {
    const [, tag = "H", mode, oid] =
      recordHeader.exec(listing.toString("latin1", start, tabOffset(start))) ?? [];
    if (!mode || !oid) throw unexpectedOutput("a file's mode and id");
    const path = fromLatin1(keyAt(start));
    if (hidden.has(path)) return undefined;
    const skipWorktree = tag === "S" || tag === "s";
    return { path, mode, oid, skipWorktree, assumeUnchanged: tag !== tag.toUpperCase() };
  }

  /** The start of the first record whose path is not before `key`. */
  function seek(key: string): number {
    let [low, high] = [0, length];
    while (low < high) {
      const middle = recordStart((low + high) >>> 1);
      if (keyAt(middle) < key) low = recordEnd(middle) + 1;
      else high = middle;
    }
    return low;
  }

  function* below(folder: string): Generator<TreeEntry> {
    const key = toKey(folder);
    for (let at = seek(key); at < length && keyAt(at).startsWith(key); at = recordEnd(at) + 1) {
      const entry = entryAt(at);
      if (entry) yield entry;
    }
  }

  const hasFolder = (folder: string): boolean => !below(folder).next().done;

  function children(folder: string): string[] {
    const key = toKey(folder);
    const names: string[] = [];
    for (let at = seek(key); at < length && keyAt(at).startsWith(key);) {
      const rest = keyAt(at).slice(key.length);
      const slash = rest.indexOf("/");
      const name = fromLatin1(slash < 0 ? rest : rest.slice(0, slash + 1));
      const isHidden =
        hidden.size > 0 && (slash < 0 ? hidden.has(folder + name) : !hasFolder(folder + name));
      if (!isHidden) names.push(name);
      // "0" is the character after "/", so this passes over the whole subfolder.
      const next = slash < 0 ? 0 : seek(`${key}${rest.slice(0, slash)}0`);
      at = Math.max(next, recordEnd(at) + 1);
    }
    return names;
  }

  function containing(needle: string): TreeEntry[] {
    const entries: TreeEntry[] = [];
    for (
      let at = listing.indexOf(needle, 0, "latin1");
      at >= 0;
      at = listing.indexOf(needle, recordEnd(at) + 1, "latin1")
    ) {
      const entry = entryAt(recordStart(at));
      if (entry) entries.push(entry);
    }
    return entries;
  }

  return {
    below,
    hasFolder,
    children,
    folders() {
      const folders = new Set([""]);
      // For speed, each match also consumes up to 500 following records of the same folder.
      for (const [, folder = ""] of text().matchAll(
        /\t([^\0]*\/)[^\0/]*\0(?:[^\t]*\t\1[^\0/]*\0){0,500}/g,
      )) {
        for (const above of foldersAbove(`${fromLatin1(folder)}_`)) folders.add(above);
      }
      return [...folders];
    },
    get(path) {
      const key = toKey(path);
      const at = seek(key);
      return at < length && keyAt(at) === key ? entryAt(at) : undefined;
    },
    named: (name) =>
      containing(`${toKey(name)}\0`).filter(({ path }) => `/${path}`.endsWith(`/${name}`)),
    hasEnding: (text) => listing.includes(`${text}\0`),
    flagged: () =>
      Array.from(text().matchAll(/(?<![^\0])[Sa-z] /g), ({ index }) => entryAt(index) ?? []).flat(),
    withMode: (mode) => containing(`${mode} `).filter((entry) => entry.mode === mode),
  };
}

export function emptyTree(): Tree {
  return parseTree(Buffer.of());
}

/** A tree of these entries, in any order. */
export function createTree(entries: Entry[]): Tree {
  const records = entries
    .map(({ mode, oid, path }) => [encodeName(path).toString("latin1"), `${mode} ${oid}`])
    .sort(([left = ""], [right = ""]) => compareText(left, right))
    .map(([key, header]) => `${header}\t${key}\0`);
  return parseTree(Buffer.from(records.join(""), "latin1"));
}
