// Defines `Snapshot`, the read-only view of a change that checks get, and helpers for its entries.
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

/** A path. In a history snapshot, `commit` is the commit whose rule files apply to it. */
export interface PathInCommit {
  path: string;
  commit?: string;
}

/** A file that is added, modified or moved. */
export interface Change extends Entry, PathInCommit {
  /** The blob's size in bytes, or 0 for a submodule. */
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

/** A file that gains or loses an attribute's value through a change to `.gitattributes`. */
export interface AttributeChange extends Entry {
  /** Whether the file has the value now. */
  isSet: boolean;
}

export interface CommitMessage {
  text: string;
  commit?: string;
  isMerge: boolean;
}

/** Whether any line from `first` to `last` belongs to the set. */
export type LineSet = (first: number, last: number) => boolean;

/** Properties from `.editorconfig`, in lower case. */
export type EditorConfig = Readonly<Record<string, string | undefined>>;

/**
 * Everything that a check may know about a change. No answer depends on a working file, and only
 * `mayConvertEndings` depends on a personal setting. Each method costs the same number of git
 * processes for one file as for all of them.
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
  messages: CommitMessage[];
  blobs: Pick<ObjectStore, "sizes" | "stream" | "read">;
  /** The branch that is about to get a direct commit, if any. */
  targetBranch(): Promise<string | undefined>;
  attributes(): Promise<(change: Change) => Attributes>;
  /** Whether a .gitattributes file above the changes has this text. It starts no extra process. */
  mentionsAttribute(text: string): Promise<boolean>;
  /**
   * The files that gain or lose `name=value` and are not stored again under the new rules. It starts
   * no process unless a .gitattributes file changes.
   */
  attributeChanges(name: string, value: string): Promise<AttributeChange[]>;
  editorConfig(): Promise<(change: Change) => EditorConfig>;
  /**
   * Whether `core.autocrlf` may have stored a CRLF file with LF. Only what is being staged is known
   * to come from this machine: any commit may have been made with that setting.
   */
  mayConvertEndings(): Promise<boolean>;
  /** The rule that ignores each path. A folder's path ends in a slash. */
  ignoreRules(places: PathInCommit[]): Promise<(IgnoreRule | undefined)[]>;
  /** Whether each path was ignored before the changes, by the ignore files of any parent. */
  wasIgnored(paths: string[]): Promise<boolean[]>;
  /** For each change, the lines that none of its bases has. */
  addedLines(changes: Change[]): Promise<LineSet[]>;
}

/** The path to match against ignore rules, which treat a submodule as a folder. */
export function pathToMatch({ path, mode }: Entry): string {
  return mode === modes.submodule ? `${path}/` : path;
}

/** Whether the tree has a file or a symbolic link at the path. A submodule does not count. */
export function isTrackedFile(tree: Tree, path: string): boolean {
  return (tree.get(path)?.mode ?? modes.submodule) !== modes.submodule;
}

/** The entry by which git represents a path without a file: mode 000000 and an id of zeros. */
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
