// The interface that every built-in check implements, and helpers for writing one.
//
// To add a check, export `defineCheck({ ... })` from a new file in src/checks/, list it in
// registry.ts, and run `npm run generate` to update the policy's schema and docs/checks.md.
//
// A check finds problems in one or both of two ways:
//
// - `inspect` is called once with all the changed files. Use it for paths, sizes, modes and commit
//   messages. file-names.ts is a short example.
// - `scanner` returns a function that is called with the content of each changed file. Only the
//   problems from a scanner can have a fix. binary-files.ts and executables.ts are short examples.
//   With `linesOption` among a check's options, only problems on changed lines are reported.
//
// A check sees only the snapshot, which is the staged or committed content, and never the working
// files. The engine (src/engine/checks/) turns its problems into findings and applies their fixes.
import type { Level, Suggestion } from "../../findings/finding.js";
import type { Edit } from "../../findings/repair.js";
import type {
  Attributes,
  Change,
  EditorConfig,
  PathInCommit,
  Snapshot,
} from "../../snapshot/types.js";
import { selectionOptions, type OptionValues, type OptionSpecs } from "./options.js";

/** A built-in check. Create one with `defineCheck`, which infers `Options`. */
export interface Check<Options = Record<string, unknown>> {
  /** The check's name in the policy and in reports, such as `large-files`. */
  id: string;
  /** One sentence on what the check reports, for `stagegate explain` and the reference. */
  summary: string;
  /** Tells the user what to do about a finding. */
  hint: string;
  /** Limits and special cases, in Markdown, for `stagegate explain` and the reference. */
  caveats: string[];
  /** The check's options in the policy. `defineCheck` adds the common ones, such as `files`. */
  options: OptionSpecs;
  /** The check's level in the `recommended` preset. Without it, the preset leaves the check off. */
  recommended?: Level;
  /**
   * Check a range commit by commit, instead of its net change. Set this if a problem stays in the
   * history even when a later commit removes it, as a secret or a large file does.
   */
  checksEachCommit?: boolean;
  /** The check reads commit messages, so it runs in the commit-msg hook instead of pre-commit. */
  needsMessages?: boolean;
  /**
   * The git attribute that can make the scanner report more, as written in `.gitattributes`. If an
   * attributes file mentions it, attributes are looked up before the first pass: see `Scan`.
   */
  stricterWith?: string;
  /** The scanner uses `ContentFile.history`, which is not loaded otherwise. */
  needsHistory?: boolean;
  /** The check's fix can remove most of a file, so it is tried before a size limit refuses one. */
  shrinksFiles?: boolean;
  /** The scanner also uses `FileHistory.editedFiles`, to excuse text that came from another file. */
  followsMoves?: boolean;
  /** Returns defaults that depend on the options that the policy sets. */
  impliedOptions?(given: Partial<Options>): Partial<Options>;
  /** Returns an error message if the options are invalid in a way that their types do not catch. */
  validate?(options: Options): string | undefined;
  /** Finds problems by looking at all the changes at once. */
  inspect?(context: CheckContext<Options>): Problem[] | Promise<Problem[]>;
  /** Whether the scanner needs this file. By default it gets every selected regular file. */
  reads?(change: Change, options: Options): boolean;
  /**
   * Does any setup once, and returns the function that scans each file. It is not called if there
   * is no file to scan. All scanners share one read of each blob.
   */
  scanner?(context: CheckContext<Options>): Scan | Promise<Scan>;
}

/** What `inspect` and `scanner` are given. A policy may list a check twice, with a context each. */
export interface CheckContext<Options> {
  snapshot: Snapshot;
  /** The added, modified and moved files that the policy selects for this check. */
  changes: Change[];
  /** The check's options from the policy, with the defaults filled in. */
  options: Options;
  /** Filters any other paths by the same `files`, `exclude` and `allow` as `changes`. */
  select: <Item extends { path: string }>(items: Item[]) => Item[];
  /** The `max` of an `allow` entry for this path. A file among `changes` has outgrown it. */
  allowedSize: (path: string) => number | undefined;
}

/**
 * Finds the problems in one file. It may be called several times for a file, so it must not keep
 * state between calls.
 *
 * Attributes, history and diffs are costly, so files are scanned in two passes. In the first pass,
 * `attributes` may be empty, `history` is absent and every line is in scope. Only a file with a
 * problem is scanned again with all three, and only that second result is reported. So these three
 * may excuse a problem, but must never be needed to find one. The only exception is the attribute
 * that `Check.stricterWith` names.
 */
export type Scan = (file: ContentFile) => Iterable<ContentProblem>;

/** A file as a scanner sees it. */
export interface ContentFile {
  path: string;
  /** Git's file mode, such as `100644`. */
  mode: string;
  bytes: Buffer;
  /**
   * The bytes as Latin-1, one character per byte. An index into it is a byte offset, and a file in
   * any encoding survives a fix.
   */
  readonly text: string;
  /** Whether the file has a NUL byte anywhere, or starts with a UTF-16 byte-order mark. */
  readonly isBinary: boolean;
  /** The file's git attributes. They may be empty in the first pass. */
  attributes: Attributes;
  editorConfig: EditorConfig;
  /** For a check with `needsHistory`. Absent in the first pass. */
  history?: FileHistory;
  /**
   * For a check with `linesOption`: whether `lines` covers any line from `offset` to `lastOffset`.
   * The engine drops problems on other lines by itself, so most scanners need not call this.
   */
  inScope(offset: number, lastOffset?: number): boolean;
}

/** What a scanner needs to tell a new problem from an old one, or from one that git caused. */
export interface FileHistory {
  /**
   * The file's text in each parent commit that has it, one character per byte. Versions that do not
   * fit the engine's memory budget are left out. Empty under `lines: all`.
   */
  baseTexts: string[];
  /**
   * For a check with `followsMoves`: the files that the change edits or deletes, as far as they fit
   * the memory budget. They are loaded only once a problem remains that `baseTexts` does not excuse.
   */
  editedFiles?: Versions[];
  /**
   * Whether `core.autocrlf` may have turned CRLF into LF. It is looked up only if EditorConfig asks
   * for CRLF, and is false otherwise.
   */
  mayBeConverted: boolean;
}

/** A file's text before and after the change. `after` is empty for a deleted file. */
export interface Versions {
  before: string;
  after: string;
}

interface ProblemDetails {
  /** What is wrong, in lower case and without a full stop, such as "trailing whitespace". */
  message: string;
  /** Replaces the check's `hint` for this problem. */
  hint?: string;
  /** Replaces the level that the policy gives the check. */
  level?: Level | "off";
  /** Actions that would solve the problem, from which the report makes commands to paste. */
  suggestions?: Suggestion[];
}

/** A problem that `inspect` finds. Without a `path`, it is about the whole commit. */
export interface Problem extends ProblemDetails, Partial<PathInCommit> {
  /** The changed file that has the problem. `problemAt` sets it. */
  change?: Change;
  line?: number;
  /** The size limit that the file exceeds. At error level, no other check then sees the file. */
  sizeLimit?: number;
  /** The files that must leave the commit. At error level, no other check or task sees them. */
  refuses?: Change[];
}

/** A problem that a scanner finds in a file's content. */
export interface ContentProblem extends ProblemDetails {
  /** Where the problem starts, in bytes. Without it, the problem is about the whole file. */
  offset?: number;
  /** The last byte of a problem that spans lines. It is reported if any of them is in scope. */
  lastOffset?: number;
  /** Returns the edits that fix the problem. Called only when a fix is wanted. */
  edits?: () => Edit[];
  /** Of the problems with this mark, only a file's first is reported, whichever check finds it. */
  standsForFile?: boolean;
  /** The file mode that fixes the problem. */
  newMode?: string;
}

/** No check reads a blob of more bytes than this. */
export const maxReadableSize = 64 * 1024 * 1024;

/** Declares a check: infers the types of its options, and adds the options that all checks have. */
export function defineCheck<const Specs extends OptionSpecs>(
  check: Check<OptionValues<Specs>> & { options: Specs },
): Check {
  // The cast is safe, because options are validated against these specs before a check sees them.
  return { ...(check as unknown as Check), options: { ...selectionOptions, ...check.options } };
}

/** Builds the `Problem` for a changed file. */
export function problemAt(change: Change, details: Omit<Problem, keyof PathInCommit>): Problem {
  return { change, path: change.path, commit: change.commit, ...details };
}

/** The suggestion that takes a change out of the next commit and leaves the file on disk. */
export function unstageSuggestion(change: Change): Suggestion {
  return { action: change.bases.some(({ path }) => path === change.path) ? "unstage" : "untrack" };
}

/** Builds the `edits` of a fix that replaces the bytes from `start` up to `end` with `text`. */
export function replaceRange(start: number, end: number, text: string): () => Edit[] {
  return () => [{ start, end, text }];
}
