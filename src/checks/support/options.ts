import type { Level } from "../../findings/finding.js";
import type { Pattern } from "../../text/patterns.js";

export const states = ["merge", "rebase", "merge-commit"] as const;
export type Condition = (typeof states)[number] | { branch: string } | { run: string };

/** What each type of option is once it has been read from a policy. */
export interface ValueTypes {
  boolean: boolean;
  count: number;
  /** In bytes. */
  size: number;
  /** In milliseconds. */
  duration: number;
  text: string;
  texts: string[];
  patterns: Pattern[];
  fileTypes: string[];
  expression: string;
  expressions: string[];
  level: Level | "off";
  choice: string;
  variables: Record<string, string>;
  conditions: Condition[];
}

/** An option, declared once. Validation, the JSON Schema and the reference derive from this. */
export interface OptionSpec {
  type: keyof ValueTypes;
  description: string;
  choices?: readonly string[];
  default?: unknown;
}

export type OptionSpecs = Record<string, OptionSpec>;

type ValueOf<Spec extends OptionSpec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : ValueTypes[Spec["type"]];

export type OptionsOf<Specs extends OptionSpecs> = {
  [Name in keyof Specs]:
    ValueOf<Specs[Name]> | (Specs[Name] extends { default: unknown } ? never : undefined);
};

/** What checks and tasks share. */
export const selectionOptions = {
  level: { type: "level", default: "error", description: "`error` blocks, `warn` only reports." },
  files: { type: "patterns", description: "Only these files. Without it, all of them." },
  exclude: { type: "patterns", description: "Not these files." },
  types: { type: "fileTypes", description: "Only files of all these types, such as `python`." },
  "types-or": { type: "fileTypes", description: "Only files of any of these types." },
  "exclude-types": { type: "fileTypes", description: "Not files of these types." },
  hook: {
    type: "choice",
    choices: ["pre-commit", "pre-push"],
    description: "`pre-push` leaves it out of commits, and runs it on pushes.",
  },
  message: { type: "text", description: "The team's own hint, shown in place of the usual one." },
  id: { type: "texts", description: "Other names, for `SKIP`, `--only` and `--skip`." },
} as const satisfies OptionSpecs;

export const fixOption = {
  fix: {
    type: "boolean",
    default: false,
    description: "Fix the staged file and let the commit go on.",
  },
} as const satisfies OptionSpecs;

export const linesOption = {
  lines: {
    type: "choice",
    choices: ["changed", "all"],
    default: "changed",
    description: "Check only the lines that the change adds, or every line of a changed file.",
  },
} as const satisfies OptionSpecs;

export function withDefaults(
  specs: OptionSpecs,
  given: Record<string, unknown>,
): Record<string, unknown> {
  const defaults = Object.entries(specs).filter(([, spec]) => spec.default !== undefined);
  return { ...Object.fromEntries(defaults.map(([name, spec]) => [name, spec.default])), ...given };
}
