// Runs a parser on a file's bytes and turns its errors into problems with byte offsets. Also tells
// new errors from those that the file had before.
import { groupBy } from "../../system/collections.js";
import { decodeText, firstInvalidByte, hasUtf16Bom } from "../../text/decode.js";
import { lineAt } from "../../text/lines.js";
import { formatSize } from "../../text/units.js";
import type { ContentProblem } from "../support/check.js";
import { maxParseSize, type Format } from "./formats.js";
import type { ParseError } from "./parser.js";

export interface SyntaxProblem {
  /** Builds the problem to report. */
  problem: () => ContentProblem;
  /** Equal for the same error in another version of the file, even if the error has moved. */
  identity: string;
  /** Whether the parser could go on after this error. */
  isRecoverable?: boolean;
}

export function findSyntaxProblems(
  bytes: Buffer,
  format: Format,
  parse: (text: string) => ParseError[],
): SyntaxProblem[] {
  const name = format.toUpperCase();
  if (bytes.length > maxParseSize(format))
    return notCheckedWarning(`${name} over ${formatSize(maxParseSize(format))}`);
  const isBinary = bytes.includes(0) || hasUtf16Bom(bytes);
  // Property lists and Android resources have binary forms under the same extensions.
  if (format === "xml" && isBinary && !hasUtf16Bom(bytes)) return [];
  const decoded = decodeText(bytes);
  const declaresEncoding =
    format === "xml" &&
    /^<\?xml[^>]*encoding=["'](?!utf-8)/i.test(bytes.toString("latin1", 0, 1000));
  const isUtf16 = isBinary && decoded !== undefined && !decoded.includes("\0");
  // Windows PowerShell writes UTF-16 for `>`, and no TOML parser accepts that.
  if (isUtf16 && format === "toml")
    return singleProblem({ message: `invalid ${name}: UTF-16, and not UTF-8` });
  if (decoded === undefined && !declaresEncoding)
    return singleProblem({
      offset: Math.max(0, firstInvalidByte(bytes)),
      message: `invalid ${name}: not UTF-8`,
    });

  const text = decoded ?? bytes.toString("latin1");
  let problems: ParseError[];
  try {
    problems = parse(text);
  } catch (error) {
    if (error instanceof RangeError) return notCheckedWarning(`${name} that is nested this deeply`);
    throw error;
  }
  const end = text.trimEnd().length - 1;
  return problems.map(({ index, message: given, isRecoverable }) => {
    // A parser may quote part of a secret, which masking would no longer recognise.
    const message = `invalid ${name}: ${given.replace(/[\w+/=-]{28,}/g, "…").slice(0, 200)}`;
    function problem(): ContentProblem {
      if (decoded === undefined) return { offset: index, message };
      if (isUtf16)
        return { message: `${message}, on line ${text.slice(0, index).split("\n").length}` };
      return { offset: bytes.length - Buffer.byteLength(text.slice(index)), message };
    }
    // The text around an error is not part of its identity if the error is recoverable or at the
    // end: a repeated key is the same error whatever its value, and so is a file that ends too
    // soon.
    const place = isRecoverable || index >= end ? "" : surroundings(text, index);
    return { problem, isRecoverable, identity: `${given} ${place}` };
  });
}

/**
 * The problems that no old version of the file has. Identical problems are counted, so one more of
 * the same is new.
 */
export function newProblems(problems: SyntaxProblem[], bases: SyntaxProblem[][]): SyntaxProblem[] {
  const old = bases.map((base) => groupBy(base, ({ identity }) => identity));
  const seen = new Map<string, number>();
  return problems.filter(({ identity }) => {
    const count = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, count);
    return old.every((base) => count > (base.get(identity)?.length ?? 0));
  });
}

function surroundings(text: string, index: number): string {
  const { start, next } = lineAt(text, index);
  return text.slice(Math.max(start, index - 40), Math.min(next, index + 40)).trim();
}

function singleProblem(problem: ContentProblem): SyntaxProblem[] {
  return [{ problem: () => problem, identity: problem.message }];
}

function notCheckedWarning(what: string): SyntaxProblem[] {
  return singleProblem({
    level: "warn",
    message: `not checked: ${what} is beyond the parser`,
    hint: "Check it with a task, or list it under exclude.",
    suggestions: [],
  });
}
