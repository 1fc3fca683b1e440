// The types shared by the parsers, which turn a tool's output into diagnostics for a task with
// `format`.

/**
 * Resolves a file name in a tool's output to a path from the root. Undefined if the project has no
 * such file.
 */
export type Locate = (name: string) => string | undefined;

/** Returns the diagnostics in a tool's output, and as `rest` the lines that it could not parse. */
export type Parser = (
  text: string,
  locate: Locate,
) => { diagnostics: Diagnostic[]; rest: string[] };

/** One error or warning that a tool has reported. */
export interface Diagnostic {
  /** From the repository root. Absent if the diagnostic names no file of the project. */
  path?: string;
  line?: number;
  column?: number;
  message: string;
  /** The tool would not fail because of this diagnostic. */
  isWarning?: boolean;
  /**
   * The tool stops checking the file, or the whole run, after this error. New problems may be
   * hidden behind it.
   */
  fatalFor?: "file" | "run";
  /** The base commit has this diagnostic too. */
  isOld?: boolean;
}

/** A task's output, parsed according to its `format`. */
export interface ParsedOutput {
  diagnostics: Diagnostic[];
  /** The other lines of a failed run, except those that are known to be no problem. */
  unparsed: string[];
  /** The names of the known tools that the command or its output shows. */
  tools: string[];
  /** The command's own exit code, even if the task passes because all its diagnostics are old. */
  exitCode: number;
}
