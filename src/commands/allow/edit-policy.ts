// Adds `allow` entries to the text of a policy. It only inserts text, or replaces one value, so that
// comments and layout stay as they are.
import { isUtf8 } from "node:buffer";
import { isDeepStrictEqual } from "node:util";
import { isMap, isNode, isScalar, isSeq, parseDocument, type YAMLMap, type YAMLSeq } from "yaml";
import { readAllow } from "../../policy/read-allow.js";
import { allowEntryText, yamlScalar } from "../../policy/snippets.js";
import type { AllowEntry } from "../../policy/types.js";
import { isRecord } from "../../system/collections.js";
import { InvalidValue } from "../../text/config-values.js";
import { spellSize } from "../../text/units.js";

interface ParsedPolicy {
  /** The node of the policy's top-level keys. */
  top: unknown;
  entries: AllowEntry[];
  /** All the data besides `allow`. */
  rest: Record<string, unknown>;
}

/** Returns undefined for a file that cannot be edited without changing something else in it. */
export function addAllowEntries(
  file: string,
  bytes: Buffer,
  entries: AllowEntry[],
): Buffer | undefined {
  if (!isUtf8(bytes)) return undefined;
  let text: string | undefined = bytes.toString();
  for (const entry of entries) text = text === undefined ? text : addEntry(file, text, entry);
  return text === undefined ? text : Buffer.from(text);
}

function addEntry(file: string, text: string, entry: AllowEntry): string | undefined {
  const before = parsePolicy(file, text);
  if (!before) return undefined;
  // A file that has outgrown its entry gets a new `max` in that entry, and not a second one.
  const same = before.entries.findIndex(
    ({ files, checks, max }) =>
      isDeepStrictEqual([files, checks], [entry.files, entry.checks]) &&
      (max === undefined) === (entry.max === undefined),
  );
  const edited =
    same < 0 ? insertEntry(text, before, entry) : updateEntry(text, before, same, entry);
  const after = edited === undefined ? edited : parsePolicy(file, edited);
  const expected = same < 0 ? [...before.entries, entry] : before.entries.with(same, entry);
  return after && isDeepStrictEqual([after.rest, after.entries], [before.rest, expected])
    ? edited
    : undefined;
}

function parsePolicy(file: string, text: string): ParsedPolicy | undefined {
  const document = parseDocument(text, { merge: true });
  if (document.errors.length > 0) return undefined;
  const top = file === "package.json" ? document.get("stagegate", true) : document.contents;
  try {
    const data: unknown = isNode(top) ? top.toJS(document) : undefined;
    const { allow, ...rest } = isRecord(data) ? data : {};
    return { top, rest, entries: readAllow(allow) };
  } catch (error) {
    if (error instanceof InvalidValue || error instanceof ReferenceError) return undefined;
    throw error;
  }
}

function insertEntry(text: string, { top }: ParsedPolicy, entry: AllowEntry): string | undefined {
  const isJson = isMap(top) && top.flow === true;
  const item = allowEntryText(entry, isJson);
  const pair = isMap(top)
    ? top.items.find(({ key }) => isScalar(key) && key.value === "allow")
    : undefined;
  const list = pair?.value;
  if (isSeq(list) && list.flow) return appendInBrackets(text, list, item);
  if (isJson) return pair ? undefined : appendInBrackets(text, top, `"allow": [${item}]`);
  if (isSeq(list)) {
    const end = span(list.items.at(-1))[1];
    return insertLines(text, end - 1, [`${indentAt(text, span(list)[0])}- ${item}`]);
  }
  const indent = isMap(top) ? indentAt(text, span(top)[0]) : "";
  if (pair) return insertLines(text, span(pair.key)[1], [`${indent}  - ${item}`]);
  const end = /^\.\.\.\s*$/m.exec(text)?.index ?? text.length;
  const gap = /\n\r?\n./.test(text) && !/\n\r?\n$/.test(text) ? [""] : [];
  return insertLines(text, end - 1, [...gap, `${indent}allow:`, `${indent}  - ${item}`]);
}

function updateEntry(
  text: string,
  { top }: ParsedPolicy,
  index: number,
  { max, reason }: AllowEntry,
): string {
  const values = { reason, ...(max !== undefined && { max: spellSize(max) }) };
  const edits = Object.entries(values).map(([key, value]) => ({
    range: span(isMap(top) ? top.getIn(["allow", index, key], true) : undefined),
    value: yamlScalar(value, isMap(top) && top.flow === true),
  }));
  return edits
    .sort((left, right) => right.range[0] - left.range[0])
    .reduce((current, { range: [start, end], value }) => {
      // The span of a value of several lines includes its last newline.
      const newline = /\r?\n$/.exec(current.slice(start, end))?.[0] ?? "";
      return current.slice(0, start) + value + newline + current.slice(end);
    }, text);
}

/** Adds an item to `[…]` or `{…}`, on a line of its own if the last item has one. */
function appendInBrackets(text: string, collection: YAMLMap | YAMLSeq, item: string): string {
  const last: unknown = collection.items.at(-1);
  const insert = (at: number, added: string): string => text.slice(0, at) + added + text.slice(at);
  if (last === undefined) return insert(span(collection)[0] + 1, item);
  const [first, final] = isNode(last) || !isRecord(last) ? [last, last] : [last.key, last.value];
  const [start, end] = [span(first)[0], span(final)[1]];
  const indent = text.slice(text.lastIndexOf("\n", start) + 1, start);
  const [rest, comma = ""] = /^[ \t]*(,?)[ \t]*(#.*)?\r?\n/.exec(text.slice(end)) ?? [];
  if (rest === undefined || indent.trim() !== "") return insert(end, `, ${item}`);
  return insertLines(comma ? text : insert(end, ","), end, [indent + item + comma]);
}

/** Inserts lines below the line that holds `offset`. */
function insertLines(text: string, offset: number, lines: string[]): string {
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const whole = text === "" || text.endsWith("\n") ? text : text + newline;
  const at = whole.indexOf("\n", offset) + 1;
  return whole.slice(0, at) + lines.map((line) => line + newline).join("") + whole.slice(at);
}

function indentAt(text: string, offset: number): string {
  return /^ */.exec(text.slice(text.lastIndexOf("\n", offset) + 1))?.[0] ?? "";
}

function span(node: unknown): [start: number, end: number] {
  const [start = 0, end = 0] = (isNode(node) && node.range) || [];
  return [start, end];
}
