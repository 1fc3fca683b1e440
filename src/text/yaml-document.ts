// Parses a YAML or JSON configuration file, with errors that give a line, a column and a hint.
import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  parseDocument,
  type Document,
  type YAMLError,
} from "yaml";
import { errorMessage, StagegateError } from "../system/errors.js";
import { decodeText, firstInvalidByte } from "./decode.js";
import { createLocator } from "./lines.js";
import { InvalidValue, type KeyPath } from "./config-values.js";
import { findDuplicateKeys, findUnresolvedAlias } from "./yaml-nodes.js";

/** A parsed configuration file that can say where in the file an invalid value is. */
export interface DataDocument {
  data: unknown;
  /** Runs `read`, and rethrows an `InvalidValue` from it with the file's name and the position. */
  withErrorLocations<Result>(read: () => Result): Result;
}

interface ParseOptions {
  /** Use only the value of this top-level key as the data. */
  key?: string;
  /**
   * A second parser. If it returns data, that data is used and the strict parser's errors are
   * ignored.
   */
  readLeniently?: (text: string) => { data: unknown } | undefined;
}

const maxNesting = 64;
const maxAliases = 1000;
const quoteHint = 'Put a value that starts with * ! { [ @ or holds ": " in quotes, as in "*.ts".';

/** Parses YAML, and so also JSON. `name` is what error messages call the file. */
export function parseYamlDocument(
  name: string,
  bytes: Buffer,
  { key, readLeniently }: ParseOptions = {},
): DataDocument {
  const text = decode(name, bytes);
  const lineCounter = new LineCounter();
  const errorAt = (offset: number, message: string, hint?: string): StagegateError => {
    const { line, col } = lineCounter.linePos(offset);
    const hidden = findHiddenCharacter(
      text,
      lineCounter.lineStarts[line - 2] ?? 0,
      lineCounter.lineStarts[line + 1],
    );
    if (hidden) {
      const place = lineCounter.linePos(hidden.offset);
      return new StagegateError(
        `${name}:${place.line}:${place.col}: ${hidden.message}`,
        hidden.hint,
      );
    }
    return new StagegateError(`${name}:${line}:${col}: ${message}`, hint);
  };
  if (nestsTooDeeply(text)) {
    throw new StagegateError(`${name} is nested more than ${maxNesting} deep`, "Flatten it.");
  }
  const options = { lineCounter, merge: true, prettyErrors: false, uniqueKeys: false };
  const document = parseDocument(text, { ...options, logLevel: "error" });
  const lenient = readLeniently?.(text);
  if (!lenient) requireValidYaml(document, text, errorAt);
  const whole = lenient ? lenient.data : toData(name, document);
  return {
    data: key === undefined ? whole : (whole as Record<string, unknown> | null)?.[key],
    withErrorLocations(read) {
      try {
        return read();
      } catch (error) {
        if (!(error instanceof InvalidValue)) throw error;
        const at = key === undefined ? error.at : [key, ...error.at];
        throw errorAt(findValueOffset(document, at, error.isKey), error.message, error.hint);
      }
    },
  };
}

function requireValidYaml(
  document: Document,
  text: string,
  errorAt: (offset: number, message: string, hint?: string) => StagegateError,
): void {
  const fence = /^(```|~~~)/m.exec(text);
  if (fence && (document.errors.length > 0 || fence.index === text.search(/\S/)))
    throw errorAt(
      fence.index,
      "a Markdown code fence",
      `Remove the lines that start with ${fence[0]}.`,
    );
  const problem =
    document.errors[0] ?? document.warnings.find((w) => w.code === "TAG_RESOLVE_FAILED");
  if (problem) throw errorAt(problem.pos[0], ...explain(problem));
  const [duplicate] = findDuplicateKeys(document);
  if (duplicate) {
    throw errorAt(
      duplicate.offset,
      `the key "${duplicate.key}" is given twice`,
      "Keep one of them.",
    );
  }
  const alias = findUnresolvedAlias(document);
  if (alias !== undefined) throw errorAt(alias, "an unquoted * starts a YAML alias", quoteHint);
  const oddSpace = /^ *-?[\u00a0\u2007\u202f]|:[\u00a0\u2007\u202f]/m.exec(text);
  if (oddSpace) throw errorAt(oddSpace.index + oddSpace[0].length - 1, "a no-break space");
}

/**
 * Finds a no-break or zero-width space, as text copied from a web page often has. Near an error,
 * such a character is most likely the cause.
 */
function findHiddenCharacter(
  text: string,
  start: number,
  end?: number,
): { offset: number; message: string; hint: string } | undefined {
  const near = text
    .slice(start, end)
    .replace(/(?<=^| )#.*|"[^"\n]*"|'[^'\n]*'/gm, (part) => " ".repeat(part.length));
  const found = /([\u00a0\u2007\u202f])|[\u200b\u2060]/.exec(near);
  if (!found) return undefined;
  const offset = start + found.index;
  return found[1]
    ? {
        offset,
        message: "a no-break space, which YAML does not take for a space",
        hint: "Retype it.",
      }
    : { offset, message: "an invisible zero-width character", hint: "Retype the line." };
}

function decode(name: string, bytes: Buffer): string {
  const text = decodeText(bytes);
  if (text !== undefined && !text.includes("\0")) return text.replace(/\r\n?/g, "\n");
  const { line, column } = createLocator(bytes)(Math.max(0, firstInvalidByte(bytes)));
  throw new StagegateError(
    `${name}:${line}:${column}: the file is neither UTF-8 nor UTF-16 text`,
    "Save it with the encoding UTF-8.",
  );
}

// The parser recurses and could overflow the stack, so the depth is first counted on the tokens.
function nestsTooDeeply(text: string): boolean {
  let [brackets, indicators] = [0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === "[" || token === "{") brackets++;
    else if (token === "]" || token === "}") brackets--;
    else if (token === "-" || token === "?") indicators++;
    else if (token === "\n") indicators = 0;
    if (brackets + indicators > maxNesting) return true;
  }
  return false;
}

function explain({ code, message }: YAMLError): [message: string, hint: string] {
  if (code === "TAB_AS_INDENT")
    return ["a tab in the indentation", "YAML is indented with spaces."];
  if (code === "MULTIPLE_DOCS") return ["a second YAML document", "Remove the --- line."];
  if (code === "BAD_DQ_ESCAPE") {
    return [`not valid YAML: ${message}`, "Use single quotes around text with backslashes."];
  }
  return [`not valid YAML: ${message}`, `Check the indentation and brackets. ${quoteHint}`];
}

function toData(name: string, document: Document): unknown {
  try {
    return document.toJS({ maxAliasCount: maxAliases });
  } catch (error) {
    throw new StagegateError(
      `${name}: its YAML aliases cannot be expanded: ${errorMessage(error)}`,
      "Write the values out, or share them with extends.",
    );
  }
}

/**
 * The offset of the value at this key path, or of its nearest ancestor that is written in the file.
 */
function findValueOffset(document: Document, at: KeyPath, isKey: boolean): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const [depth, step] of at.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.find(({ key }) => isScalar(key) && String(key.value) === String(step))
      : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const target = (isKey && depth === at.length - 1) || !node ? pair?.key : node;
    if (isNode(target)) offset = target.range?.[0] ?? offset;
  }
  return offset;
}

/** A configuration file that has been read but not parsed. */
export interface UnparsedConfig {
  name: string;
  bytes: Buffer;
}
