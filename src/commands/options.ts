// Command-line options that several commands share.
import { resolve } from "node:path";
import { splitNames, type NameFilter } from "../engine/filter-policy.js";
import { StagegateError } from "../system/errors.js";
import { parseSize } from "../text/units.js";

/** An option that is given twice arrives as a list; the last one counts. */
export function lastValue<Value>(value: Value | Value[]): Value {
  return (Array.isArray(value) ? value.at(-1) : value) as Value;
}

export const configOption = {
  type: "string",
  requiresArg: true,
  describe: "Use this policy file",
  coerce: (path: string | string[]): string => resolve(lastValue(path)),
} as const;

const namesOption = {
  type: "string",
  requiresArg: true,
  coerce: (lists: string | string[]): string[] => splitNames([lists].flat()),
} as const;

export const filterOptions = {
  only: { ...namesOption, describe: "Run only these checks and tasks (a,b)" },
  skip: { ...namesOption, describe: "Leave these checks and tasks out (a,b)" },
} as const;

/** Which checks and tasks to run, from `--only`, `--skip` and the SKIP variable. */
export function readRunFilter({ only, skip }: NameFilter): NameFilter {
  return { only, skip, skipVariable: process.env.SKIP };
}

/** The options that make a suggested `fix` look at what this command looked at. */
export function suggestedFixOptions(
  given: NameFilter & { all?: boolean; config?: string },
): string[] {
  return [
    ...(given.all ? ["--all"] : []),
    ...(given.config === undefined ? [] : ["--config", given.config]),
    ...(given.only ? ["--only", given.only.join(",")] : []),
    ...(given.skip ? ["--skip", given.skip.join(",")] : []),
  ];
}

export const freshOption = {
  type: "boolean",
  describe: "Give the tasks a new checkout, and use no cached result",
} as const;

export const verboseOption = {
  type: "boolean",
  describe: "Say what ran, and cut no list short",
} as const;

export function revisionOption(describe: string): {
  type: "string";
  requiresArg: true;
  describe: string;
  coerce: (given: string | string[]) => string;
} {
  return { type: "string", requiresArg: true, describe, coerce: lastValue<string> };
}

export function formatOption<Format extends string>(
  formats: Format[],
): {
  choices: ("text" | Format)[];
  default: "text";
  describe: string;
  coerce: (given: "text" | Format) => "text" | Format;
} {
  return { choices: ["text", ...formats], default: "text", describe: "Output", coerce: lastValue };
}

export const globalOption = {
  type: "boolean",
  describe: "Allow changes to a hooks folder that all your repositories share",
} as const;

export function parseSizeOption(option: string, text: string): number {
  const size = parseSize(text);
  if (size) return size;
  throw new StagegateError(
    `--${option} takes a size above 0, not "${text}"`,
    "Give the unit, as in 500KB or 2GB.",
  );
}

export const yesOption = {
  type: "boolean",
  alias: "y",
  describe: "Answer every question with yes",
} as const;
