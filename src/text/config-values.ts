// Validates the values of a parsed configuration file. Each `read…` function returns the value with
// its type, or throws an `InvalidValue` that says where the value is.
import { isRecord } from "../system/collections.js";
import { suggestName } from "./suggest.js";

/** The keys and list indexes that lead to a value. */
export type KeyPath = (string | number)[];

/**
 * An invalid value or, with `isKey`, an invalid key. `DataDocument` turns the key path `at` into a
 * position in the file.
 */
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

/** Reads a mapping. If `known` is given, any other key is an error. */
export function readMapping(
  value: unknown,
  at: KeyPath,
  known?: string[],
  noun = "key",
): Record<string, unknown> {
  if (!isRecord(value)) throw unexpectedValue("a mapping of keys to values", value, at);
  const unknown = known && Object.keys(value).find((key) => !known.includes(key));
  if (unknown === undefined) return value;
  const hint = /^\d/.test(unknown)
    ? "Inside { }, a comma ends a value. Write a size with a decimal point, as in 1.5MB."
    : suggestName(unknown, known ?? []);
  throw new InvalidValue([...at, unknown], `unknown ${noun} "${shorten(unknown)}"`, hint, true);
}

/** Reads a list. A single item counts as a list of one. */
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
  throw unexpectedValue(
    "text",
    value,
    at,
    typeof value === "number" ? "Put it in quotes." : undefined,
  );
}

export function readChoice<Choice extends string>(
  value: unknown,
  at: KeyPath,
  choices: Choice[],
): Choice {
  const word = typeof value === "string" ? value.trim().toLowerCase() : undefined;
  const choice = choices.find((candidate) => candidate === word);
  if (choice) return choice;
  const suggestion = suggestName(word ?? "", choices);
  const hint = suggestion.startsWith("Did") ? suggestion : undefined;
  throw unexpectedValue(choices.join(", ").replace(/, (?!.*,)/, " or "), value, at, hint);
}

export function readBoolean(value: unknown, at: KeyPath): boolean {
  const flag = asBoolean(value);
  if (flag === undefined) throw unexpectedValue("true or false", value, at);
  return flag;
}

/** Builds the error "expected …, but found …". */
export function unexpectedValue(
  what: string,
  value: unknown,
  at: KeyPath,
  hint?: string,
): InvalidValue {
  const name = at.findLast((key) => typeof key === "string");
  const subject = name === undefined ? "" : ` for "${shorten(name)}"`;
  return new InvalidValue(at, `expected ${what}${subject}, but found ${describe(value)}`, hint);
}

/** Also accepts true, yes, on, false, no and off as text. Undefined for anything else. */
export function asBoolean(value: unknown): boolean | undefined {
  if (typeof value !== "string") return typeof value === "boolean" ? value : undefined;
  if (/^\s*(true|yes|on)\s*$/i.test(value)) return true;
  return /^\s*(false|no|off)\s*$/i.test(value) ? false : undefined;
}

/** Reads a mapping of environment variables. Numbers and booleans become text. */
export function readVariables(value: unknown, at: KeyPath): Record<string, string> {
  return Object.fromEntries(
    Object.entries(readMapping(value, at)).map(([name, item]) => {
      if (!["string", "number", "boolean"].includes(typeof item)) {
        throw unexpectedValue("text", item, [...at, name]);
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

/** Cuts text to 80 characters, for quoting in a message. */
export function shorten(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
