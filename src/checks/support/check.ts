import type { Level, Suggestion } from "../../findings/finding.js";
import type { Edit } from "../../findings/repair.js";
import type { Attributes, Change, EditorConfig, Place, Snapshot } from "../../snapshot/types.js";
import { selectionOptions, type OptionsOf, type OptionSpecs } from "./options.js";

/** No check reads a blob above this size. */
export const largestReadable = 64 * 1024 * 1024;

interface ProblemDetails {
  message: string;
  /** In place of the check's own. */
  hint?: string;
  /** In place of the policy's. */
  level?: Level | "off";
  suggestions?: Suggestion[];
}

/** Found by looking at names, sizes and modes. Without a path it is the whole commit's. */
export interface Problem extends ProblemDetails, Partial<Place> {
  change?: Change;
  line?: number;
  /** The size that the file is over. At error level, its content is then never read. */
  sizeLimit?: number;
}

/** Found by reading a file. */
export interface ContentProblem extends ProblemDetails {
  /** In bytes. Without it, the fault is the whole file's. */
  offset?: number;
  /** For a fault over several lines, any of which puts it in scope. */
  lastOffset?: number;
  /** The fix. Called only when it is wanted. */
  edits?: () => Edit[];
  newMode?: string;
}

/** What tells an old fault, or one of git's making, from a new one. */
export interface FileHistory {
  /** The file in each parent that has it, as far as a budget went. Empty under `lines: all`. */
  baseTexts: string[];
  /** Whether `core.autocrlf` may have turned CRLF into LF. Known where EditorConfig asks for CRLF. */
  mayBeConverted: boolean;
}

export interface ContentFile {
  path: string;
  mode: string;
  bytes: Buffer;
  /** One character per byte: offsets are byte offsets, and no encoding is assumed or harmed. */
  readonly text: string;
  /** A NUL anywhere, or a UTF-16 mark. */
  readonly isBinary: boolean;
  attributes: Attributes;
  editorConfig: EditorConfig;
  /** Absent until the file has had a fault without it, so it may only spare a file. */
  history?: FileHistory;
  /** Whether the policy's `lines` covers a line in this span. Faults elsewhere are dropped. */
  inScope(offset: number, lastOffset?: number): boolean;
}

export type Scan = (file: ContentFile) => Iterable<ContentProblem>;

export interface Context<Options> {
  snapshot: Snapshot;
  /** The changes that this instance of the check is to judge. */
  changes: Change[];
  options: Options;
  /** Applies the same `files` and `exclude` to any other paths. */
  select: <Item extends { path: string }>(items: Item[]) => Item[];
}

export interface Check<Options = Record<string, unknown>> {
  id: string;
  summary: string;
  /** What to do about a finding. */
  hint: string;
  caveats: string[];
  options: OptionSpecs;
  /** Its level in the `recommended` preset. */
  recommended?: Level;
  /** What it finds stays in history for ever, so a range is judged commit by commit. */
  checksEachCommit?: boolean;
  /** It judges commit messages, and so does not run before there is one. */
  needsMessages?: boolean;
  /**
   * The attribute that can make its scanner find more. Any other may only spare a file, and so is
   * not looked up unless the file has a fault without it.
   */
  stricterWith?: string;
  /** Its scanner looks at a file's `evidence`. */
  needsHistory?: boolean;
  /** Defaults that follow from the options which the policy sets. */
  impliedOptions?(given: Partial<Options>): Partial<Options>;
  /** Why these options make no sense together. */
  validate?(options: Options): string | undefined;
  inspect?(context: Context<Options>): Problem[] | Promise<Problem[]>;
  /** Which regular files the scanner needs. By default, all. */
  reads?(change: Change, options: Options): boolean;
  /** Prepares once, then scans each file. All scanners share one read of each blob. */
  scanner?(context: Context<Options>): Scan | Promise<Scan>;
}

export function defineCheck<const Specs extends OptionSpecs>(
  check: Check<OptionsOf<Specs>> & { options: Specs },
): Check {
  // The policy validates options against these very specs before a check sees them.
  return { ...(check as unknown as Check), options: { ...selectionOptions, ...check.options } };
}

export function problemAt(change: Change, details: Omit<Problem, keyof Place>): Problem {
  return { change, path: change.path, commit: change.commit, ...details };
}

/** Takes a change back out of the next commit, and leaves the file on disk. */
export function unstageSuggestion(change: Change): Suggestion {
  return { action: change.bases.some(({ path }) => path === change.path) ? "unstage" : "untrack" };
}

export function replace(start: number, end: number, text: string): () => Edit[] {
  return () => [{ start, end, text }];
}
