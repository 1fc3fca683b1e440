// How a check or a task declares its policy options, and the options that several of them share.
import type { Level } from "../../findings/finding.js";
import type { Pattern } from "../../text/path-patterns.js";

/** The states of the repository that a task's `skip` and `only` can name. */
export const gitStates = ["merge", "rebase", "merge-commit"] as const;
/** One entry of a task's `skip` or `only`. */
export type Condition = (typeof gitStates)[number] | { branch: string } | { run: string };

/** For each `type` of option, the TypeScript type of its value once read from a policy. */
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

/** The declaration of an option. Validation, the JSON Schema and the reference derive from it. */
export interface OptionSpec {
  type: keyof ValueTypes;
  description: string;
  choices?: readonly string[];
  default?: unknown;
}

export type OptionSpecs = Record<string, OptionSpec>;

type OptionValue<Spec extends OptionSpec> = Spec extends { choices: readonly (infer Choice)[] }
  ? Choice
  : ValueTypes[Spec["type"]];

/** The values of a set of options. An option without a default may be undefined. */
export type OptionValues<Specs extends OptionSpecs> = {
  [Name in keyof Specs]:
    OptionValue<Specs[Name]> | (Specs[Name] extends { default: unknown } ? never : undefined);
};

/** The options that every check and every task has. */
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

/** Spread this into the options of a check whose problems have `edits` or a `newMode`. */
export const fixOption = {
  fix: {
    type: "boolean",
    default: false,
    description: "Fix the staged file and let the commit go on.",
  },
} as const satisfies OptionSpecs;

/** Spread this into a check's options to report only problems on changed lines by default. */
export const linesOption = {
  lines: {
    type: "choice",
    choices: ["changed", "all"],
    default: "changed",
    description: "Check only the lines that the change adds, or every line of a changed file.",
  },
} as const satisfies OptionSpecs;

/** Fills in the default of each option that `given` lacks. */
export function withDefaults(
  specs: OptionSpecs,
  given: Record<string, unknown>,
): Record<string, unknown> {
  const defaults = Object.entries(specs).filter(([, spec]) => spec.default !== undefined);
  return { ...Object.fromEntries(defaults.map(([name, spec]) => [name, spec.default])), ...given };
}
