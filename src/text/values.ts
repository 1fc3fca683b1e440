import { isRecord } from "../system/collections.js";
import { suggest } from "./suggest.js";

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

export function asBoolean(value: unknown): boolean | undefined {
  if (typeof value !== "string") return typeof value === "boolean" ? value : undefined;
  if (/^\s*(true|yes|on)\s*$/i.test(value)) return true;
  return /^\s*(false|no|off)\s*$/i.test(value) ? false : undefined;
}

export function readVariables(value: unknown, at: KeyPath): Record<string, string> {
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

export function shorten(text: string): string {
  return text.length > 80 ? `${text.slice(0, 80)}…` : text;
}
