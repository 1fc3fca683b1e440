export interface ParseError {
  /** Into the text that was parsed. */
  index: number;
  message: string;
  /** The parser went on after it, as it can after a repeated key. */
  isPassed?: boolean;
}

export interface Dialect {
  comments: boolean;
  multipleDocuments: boolean;
  nonFinite: boolean;
  yaml: "grammar" | "structure" | "data";
}

/** In order, and up to the first that stops the parser: any further complaint would be a guess. */
export type Parser = (text: string, dialect: Dialect) => ParseError[];

/** `line` counts from 1, `column` from 0. */
export function indexAt(text: string, line: number, column: number): number {
  let start = 0;
  for (let count = 1; count < line; count++) start = text.indexOf("\n", start) + 1 || text.length;
  return Math.min(start + column, text.length);
}

export function duplicateKey(key: string, index: number): ParseError {
  return { index, message: `the key "${key}" is given twice`, isPassed: true };
}
