import type { ObjectStore } from "../git/objects.js";
import type { Attributes, IgnoreRule } from "../git/path-rules.js";
import type { Entry, Tree, TreeEntry } from "../git/tree.js";

export type { Attributes, Entry, IgnoreRule, Tree };

export const modes = {
  file: "100644",
  executable: "100755",
  symlink: "120000",
  submodule: "160000",
  absent: "000000",
} as const;

export function isRegularFile({ mode }: { mode: string }): boolean {
  return mode.startsWith("100");
}

/** A path, and in a history the commit whose rules apply to it. */
export interface Place {
  path: string;
  commit?: string;
}

/** A file that is added, modified or moved. */
export interface Change extends Entry, Place {
  /** Of the blob; 0 for a submodule. */
  size: number;
  /** The file in each parent that has it, under the name it has there. Empty for a new file. */
  bases: Entry[];
}

export function isNewPath(change: Change): boolean {
  return !change.bases.some(({ path }) => path === change.path);
}

export function hasNewContent(change: Change): boolean {
  return !change.bases.some(({ oid }) => oid === change.oid);
}

export interface Message {
  text: string;
  commit?: string;
  isMerge: boolean;
}

/** Whether any line from `first` to `last` belongs to the set. */
export type LineSet = (first: number, last: number) => boolean;

/** Properties from `.editorconfig`, in lower case. */
export type EditorConfig = Readonly<Record<string, string | undefined>>;

/**
 * Everything that a check may know. No answer depends on a working file, and only
 * `mayConvertEndings` on a personal setting.
 * Each method costs the same number of git processes for one file as for all of them.
 */
export interface Snapshot {
  /**
   * - `staged`: the index against the next commit's parents
   * - `whole`: every file of the index, as if new
   * - `net`: the last commit of a range against the commits that the range starts from
   * - `history`: each commit of a range against its parents, with `commit` set on every change
   */
  kind: "staged" | "whole" | "net" | "history";
  changes: Change[];
  /** Files that are deleted or moved away. */
  removed: Entry[];
  /** Every file, as it is after the last change. */
  tree: Tree;
  messages: Message[];
  blobs: Pick<ObjectStore, "sizes" | "stream" | "read">;
  /** The branch that is about to get a direct commit, if any. */
  targetBranch(): Promise<string | undefined>;
  attributes(): Promise<(change: Change) => Attributes>;
  /** Whether the attribute files above the changes hold this text. It starts no process of its own. */
  mentionsAttribute(text: string): Promise<boolean>;
  editorConfig(): Promise<(change: Change) => EditorConfig>;
  /**
   * Whether `core.autocrlf` may have stored a CRLF file with LF. Only what is being staged is known
   * to come from this machine: any commit may have been made with that setting.
   */
  mayConvertEndings(): Promise<boolean>;
  /** The rule that ignores each path. A folder's path ends in a slash. */
  ignoreRules(places: Place[]): Promise<(IgnoreRule | undefined)[]>;
  /** The same under the ignore files from before the changes, in each parent that has them. */
  wasIgnored(paths: string[]): Promise<boolean[]>;
  /** The lines that no base has. */
  addedLines(changes: Change[]): Promise<LineSet[]>;
}

/** To ignore rules, a submodule is a folder. */
export function pathToMatch({ path, mode }: Entry): string {
  return mode === modes.submodule ? `${path}/` : path;
}

/** A submodule is not one. */
export function isTrackedFile(tree: Tree, path: string): boolean {
  return (tree.get(path)?.mode ?? modes.submodule) !== modes.submodule;
}

/** How git spells a path that has no file. */
export function absentEntry({ path, oid }: Entry): TreeEntry {
  return {
    path,
    mode: modes.absent,
    oid: "0".repeat(oid.length),
    skipWorktree: false,
    assumeUnchanged: false,
  };
}

export function isAbsent({ mode }: { mode: string }): boolean {
  return mode === modes.absent;
}
