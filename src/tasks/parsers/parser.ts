/** The path from the root of a file that a tool has named. Undefined if the project lacks it. */
export type Locate = (name: string) => string | undefined;

/** Returns what it has understood, and the lines that it has not. */
export type Parser = (
  text: string,
  locate: Locate,
) => { diagnostics: Diagnostic[]; rest: string[] };

/** One thing that a tool has said. */
export interface Diagnostic {
  /** From the repository root. Absent for one that names no file of the project. */
  path?: string;
  line?: number;
  column?: number;
  message: string;
  /** The tool would not fail for it. */
  isWarning?: boolean;
  /** After such a fault the tool looks no further, in that file or at all. It hides new ones. */
  fatalFor?: "file" | "run";
  /** The base has it too. */
  isOld?: boolean;
}

/** A task's output, as its `format` reads it. */
export interface Reading {
  diagnostics: Diagnostic[];
  /** The command's own, even where old findings are no reason to fail. */
  exitCode: number;
}
