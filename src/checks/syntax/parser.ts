// The interface that each format's parser implements for the `syntax` check, and shared helpers.

export interface ParseError {
  /** An index into the text that was parsed. */
  index: number;
  message: string;
  /** Whether the parser could go on after this error, as it can after a repeated key. */
  isRecoverable?: boolean;
}

/** What the parser accepts in this file, according to the policy and the file's name. */
export interface Dialect {
  comments: boolean;
  multipleDocuments: boolean;
  nonFinite: boolean;
  yaml: "grammar" | "structure" | "data";
}

/**
 * Returns the errors in order, up to the first that stops the parser. Any error after that one
 * would be a guess.
 */
export type Parser = (text: string, dialect: Dialect) => ParseError[];

/** The index of a line and column in the text. `line` counts from 1, `column` from 0. */
export function indexAt(text: string, line: number, column: number): number {
  let start = 0;
  for (let count = 1; count < line; count++) start = text.indexOf("\n", start) + 1 || text.length;
  return Math.min(start + column, text.length);
}

export function duplicateKey(key: string, index: number): ParseError {
  return { index, message: `the key "${key}" is given twice`, isRecoverable: true };
}
