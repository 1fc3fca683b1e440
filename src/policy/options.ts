// Validates and converts the options of checks and tasks, each according to its declared type.
import {
  gitStates,
  type Condition,
  type OptionSpec,
  type OptionSpecs,
  type ValueTypes,
} from "../checks/support/options.js";
import { fileTypeNames } from "../snapshot/file-types.js";
import { isRecord } from "../system/collections.js";
import { errorMessage } from "../system/errors.js";
import { compileExpression } from "../text/regex.js";
import type { Pattern } from "../text/path-patterns.js";
import { suggestName } from "../text/suggest.js";
import { parseDuration, parseSize } from "../text/units.js";
import {
  asBoolean,
  unexpectedValue,
  InvalidValue,
  readBoolean,
  readChoice,
  readList,
  readMapping,
  readText,
  readVariables,
  shorten,
  type KeyPath,
} from "../text/config-values.js";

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
  conditions: (value, at) => readList(value, at, readCondition),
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

export function readLevel(value: unknown, at: KeyPath): ValueTypes["level"] {
  const flag = asBoolean(value);
  if (flag !== undefined) return flag ? "error" : "off";
  return readChoice(value, at, ["error", "warn", "off"]);
}

function readCount(value: unknown, at: KeyPath): number {
  const count = typeof value === "string" && /^\s*\d+\s*$/.test(value) ? Number(value) : value;
  if (typeof count === "number" && Number.isSafeInteger(count) && count > 0) return count;
  throw unexpectedValue("a whole number above 0", value, at);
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
  throw unexpectedValue("a size such as 500KB", value, at, hint);
}

function readDuration(value: unknown, at: KeyPath): number {
  const duration = typeof value === "string" ? parseDuration(value) : undefined;
  if (duration !== undefined) return duration;
  throw unexpectedValue(
    "a time such as 30s or 2m",
    value,
    at,
    "The units are ms, s, m and h, and the longest time is 596h.",
  );
}

function readFileType(value: unknown, at: KeyPath): string {
  const type = readText(value, at).trim().toLowerCase();
  if (fileTypeNames().includes(type)) return type;
  throw unexpectedValue("a file type", value, at, suggestName(type, fileTypeNames()));
}

function readPattern(value: unknown, at: KeyPath): Pattern {
  if (isRecord(value)) {
    return { regex: readExpression(readMapping(value, at, ["regex"]).regex, [...at, "regex"]) };
  }
  const glob = readText(value, at).trim();
  if (/\\(\w|$)|\w\\\*/.test(glob)) {
    throw unexpectedValue("a glob", value, at, "Separate folders with /, on Windows too.");
  }
  if (/^[“‘„]/.test(glob)) {
    throw unexpectedValue(
      "a glob",
      value,
      at,
      `Those are typographic quotes. Retype them as " or '.`,
    );
  }
  if (/^\^|\$$/.test(glob)) {
    throw unexpectedValue("a glob", value, at, "Write a regular expression as { regex: '…' }.");
  }
  if (glob === "" || glob.length > 4096)
    throw unexpectedValue("a glob of 1 to 4096 characters", value, at);
  return glob;
}

function readCondition(value: unknown, at: KeyPath): Condition {
  const hint = "Write merge, rebase, merge-commit, { branch: main } or { run: COMMAND }.";
  const state = gitStates.find((name) => name === value);
  if (state) return state;
  if (!isRecord(value) || Object.keys(value).length !== 1)
    throw unexpectedValue("one condition", value, at, hint);
  const { branch, run } = readMapping(value, at, ["branch", "run"]);
  return run === undefined
    ? { branch: readText(branch, [...at, "branch"]) }
    : { run: readText(run, [...at, "run"]) };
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
