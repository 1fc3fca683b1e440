import type { OptionSpec, OptionSpecs, ValueTypes } from "../checks/support/options.js";
import { fileTypeNames } from "../snapshot/file-types.js";
import { isRecord } from "../system/collections.js";
import { errorMessage } from "../system/errors.js";
import { compileExpression } from "./expressions.js";
import type { Pattern } from "./patterns.js";
import { suggest } from "./suggest.js";
import { parseDuration, parseSize } from "./units.js";

/** The keys and list indexes that lead to a value. */
export type KeyPath = (string | number)[];

/** A mistake at a place in the data. The document knows its line and column. */
export class InvalidValue extends Error {
  constructor(
    readonly at: KeyPath,
    message: string,
    readonly hint?: string,
    readonly isKey = false,
  ) {
    super(message);
  }
}

type Reader<Value> = (value: unknown, at: KeyPath, spec: OptionSpec) => Value;

const readers: { [Type in keyof ValueTypes]: Reader<ValueTypes[Type]> } = {
  boolean: readBoolean,
  count: readCount,
  size: readSize,
  duration: readDuration,
  text: readText,
  texts: (value, at) => readList(value, at, readText),
  patterns: (value, at) => readList(value, at, readPattern),
  fileTypes: (value, at) => readList(value, at, readFileType),
  expression: readExpression,
  expressions: (value, at) => readList(value, at, readExpression),
  level: readLevel,
  choice: (value, at, { choices = [] }) => readChoice(value, at, [...choices]),
  variables: readVariables,
};

export function readOptions(
  value: unknown,
  at: KeyPath,
  specs: OptionSpecs,
): Record<string, unknown> {
  const mapping = readMapping(value, at, Object.keys(specs));
  return Object.fromEntries(
    Object.entries(specs)
      .filter(([name]) => name in mapping)
      .map(([name, spec]) => [name, readers[spec.type](mapping[name], [...at, name], spec)]),
  );
}

/** With `known`, any other key is a mistake. */
export function readMapping(
  value: unknown,
  at: KeyPath,
  known?: string[],
  noun = "key",
): Record<string, unknown> {
  if (!isRecord(value)) throw expected("a mapping of keys to values", value, at);
  const unknown = known && Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return value;
  const hint = /^\d/.test(unknown)
    ? "Inside { }, a comma ends a value. Write a size with a decimal point, as in 1.5MB."
    : suggest(unknown, known ?? []);
  throw new InvalidValue([...at, unknown], `unknown ${noun} "${shorten(unknown)}"`, hint, true);
}

/** One item will do where a list is expected. */
export function readList<Item>(
  value: unknown,
  at: KeyPath,
  readItem: (item: unknown, at: KeyPath) => Item,
): Item[] {
  if (!Array.isArray(value)) return [readItem(value, at)];
  return value.map((item, index) => readItem(item, [...at, index]));
}

export function readText(value: unknown, at: KeyPath): string {
  if (typeof value === "string" && value !== "") return value;
  throw expected("text", value, at, typeof value === "number" ? "Put it in quotes." : undefined);
}

export function readLevel(value: unknown, at: KeyPath): ValueTypes["level"] {
  const flag = asBoolean(value);
  if (flag !== undefined) return flag ? "error" : "off";
  return readChoice(value, at, ["error", "warn", "off"]);
}

export function readChoice<Choice extends string>(
  value: unknown,
  at: KeyPath,
  choices: Choice[],
): Choice {
  const word = typeof value === "string" ? value.trim().toLowerCase() : undefined;
  const choice = choices.find((candidate) => candidate === word);
  if (choice) return choice;
  const suggestion = suggest(word ?? "", choices);
  const hint = suggestion.startsWith("Did") ? suggestion : undefined;
  throw expected(choices.join(", ").replace(/, (?!.*,)/, " or "), value, at, hint);
}

export function readBoolean(value: unknown, at: KeyPath): boolean {
  const flag = asBoolean(value);
  if (flag === undefined) throw expected("true or false", value, at);
  return flag;
}

export function expected(what: string, value: unknown, at: KeyPath, hint?: string): InvalidValue {
  const name = at.findLast((key) => typeof key === "string");
  const subject = name === undefined ? "" : ` for "${shorten(name)}"`;
  return new InvalidValue(at, `expected ${what}${subject}, but found ${describe(value)}`, hint);
}

function asBoolean(value: unknown): boolean | undefined {
  if (typeof value !== "string") return typeof value === "boolean" ? value : undefined;
  if (/^\s*(true|yes|on)\s*$/i.test(value)) return true;
  return /^\s*(false|no|off)\s*$/i.test(value) ? false : undefined;
}

function readCount(value: unknown, at: KeyPath): number {
  const count = typeof value === "string" && /^\s*\d+\s*$/.test(value) ? Number(value) : value;
  if (typeof count === "number" && Number.isSafeInteger(count) && count > 0) return count;
  throw expected("a whole number above 0", value, at);
}

function readSize(value: unknown, at: KeyPath): number {
  const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
  const size = parseSize(text);
  if (size !== undefined) return size;
  const hint = /^[\d.]+$/.test(text)
    ? `Give the unit: ${text}KB for kilobytes, or ${text}B for bytes.`
    : /\d,\d/.test(text)
      ? "A comma could mean decimals or thousands. Write 1.5MB or 1500KB."
      : "The units are B, KB, MB, GB and TB.";
  throw expected("a size such as 500KB", value, at, hint);
}

function readDuration(value: unknown, at: KeyPath): number {
  const duration = typeof value === "string" ? parseDuration(value) : undefined;
  if (duration !== undefined) return duration;
  throw expected(
    "a time such as 30s or 2m",
    value,
    at,
    "The units are ms, s, m and h, and the longest time is 596h.",
  );
}

function readFileType(value: unknown, at: KeyPath): string {
  const type = readText(value, at).trim().toLowerCase();
  if (fileTypeNames().includes(type)) return type;
  throw expected("a file type", value, at, suggest(type, fileTypeNames()));
}

function readPattern(value: unknown, at: KeyPath): Pattern {
  if (isRecord(value)) {
    return { regex: readExpression(readMapping(value, at, ["regex"]).regex, [...at, "regex"]) };
  }
  const glob = readText(value, at).trim();
  if (/\\(\w|$)|\w\\\*/.test(glob)) {
    throw expected("a glob", value, at, "Separate folders with /, on Windows too.");
  }
  if (/^\^|\$$/.test(glob)) {
    throw expected("a glob", value, at, "Write a regular expression as { regex: '…' }.");
  }
  if (glob === "" || glob.length > 4096)
    throw expected("a glob of 1 to 4096 characters", value, at);
  return glob;
}

function readExpression(value: unknown, at: KeyPath): string {
  const source = readText(value, at);
  try {
    compileExpression(source);
    return source;
  } catch (error) {
    const reason = errorMessage(error).replace(/^.*: /s, "");
    throw new InvalidValue(
      at,
      `the regular expression /${shorten(source)}/ is invalid: ${reason}`,
      "The syntax is JavaScript's. Put a backslash before a literal ( [ { * + or ?, and use single quotes.",
    );
  }
}

function readVariables(value: unknown, at: KeyPath): Record<string, string> {
  return Object.fromEntries(
    Object.entries(readMapping(value, at)).map(([name, item]) => {
      if (!["string", "number", "boolean"].includes(typeof item)) {
        throw expected("text", item, [...at, name]);
      }
      return [name, String(item)];
    }),
  );
}

function describe(value: unknown): string {
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "a mapping";
  return typeof value === "string" ? `"${shorten(value)}"` : JSON.stringify(value);
}

function shorten(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
