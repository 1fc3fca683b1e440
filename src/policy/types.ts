// The types of a resolved policy, and the file names under which a policy is looked for.
import type { Condition, OptionValues, selectionOptions } from "../checks/support/options.js";
import type { Level } from "../findings/finding.js";
import type { AllowEntry } from "../findings/outcome.js";
import type { TaskHook } from "../git/hooks.js";
import type { Delegation } from "../runners/pre-commit/call.js";
import { preCommitConfigNames, defaultPreCommitConfig } from "../runners/pre-commit/runner.js";
import type { Pattern } from "../text/path-patterns.js";
import type { OutputFormat } from "../tools/types.js";

export type { AllowEntry };

/** The options that checks and tasks share: the level, and which files they apply to. */
export type SelectionOptions = Partial<OptionValues<typeof selectionOptions>> & { level: Level };

/** One configured instance of a check, with every option resolved. */
export interface Rule {
  check: string;
  options: SelectionOptions & { fix?: boolean; lines?: "changed" | "all" } & Record<
      string,
      unknown
    >;
}

/** A command that the policy runs. `taskOptions` in tasks.ts describes each key. */
export interface Task extends Omit<SelectionOptions, "hook">, Delegation {
  name: string;
  run: string;
  hook: TaskHook;
  fix: boolean;
  outputs?: Pattern[];
  in: "checkout" | "worktree";
  /**
   * The tasks that must pass first. Indirect ones are included, since a task in between may have
   * nothing to run on.
   */
  after: string[];
  /** Every other task that must end first, passed or not. Indirect ones are included here too. */
  follows?: string[];
  skip?: Condition[];
  only?: Condition[];
  "files-from"?: string;
  /** The folder to run in, relative to the repository root. It is empty or ends in a slash. */
  cwd: string;
  env?: Record<string, string>;
  timeout?: number;
  always?: boolean;
  /** A file name. Planning makes one copy of the task for each folder that has such a file. */
  each?: string;
  format?: OutputFormat;
  existing?: Level | "off";
  cache?: boolean;
  inputs?: Pattern[];
}

/** A resolved policy. It is plain data, so that it can be cached as JSON. */
export interface Policy {
  rules: Rule[];
  tasks: Task[];
  exclude: Pattern[];
  allow?: AllowEntry[];
  link: string[];
  copy: string[];
  push: boolean;
  /** What `install` removes from the hooks: runners by name, and tracked folders as `./path/`. */
  replaces?: string[];
  /** For each pre-commit config that tasks call, the ids of all its hooks, in order. */
  hookIds?: Record<string, string[]>;
}

/** A policy, with where it came from and what to tell the user about it. */
export interface LoadedPolicy {
  policy: Policy;
  /** The main policy file. Absent when there is none and the `recommended` preset applies. */
  file?: string;
  notices: string[];
  /** Notices to print when the hooks are installed, but not on every commit. */
  installNotes?: string[];
  /**
   * The hooks in which the policy runs all of `.pre-commit-config.yaml`, so pre-commit need not.
   */
  replacesPreCommit?: string[];
  /** The text of each policy file from the snapshot, by path, to compare with its working copy. */
  stagedTexts: Record<string, string>;
  /** Policy files in the working tree that git ignores. The user is not told to stage them. */
  ignored?: string[];
}

/** How the first line of a migrated policy starts. */
export const migratedMark = "Converted by stagegate migrate from";

/** The file names under which a policy is looked for, in order of priority. */
export const policyNames = [
  ".stagegate.yaml",
  ".stagegate.yml",
  ".config/stagegate.yaml",
  "package.json",
  defaultPreCommitConfig,
];

/** `policyNames` plus the config names that only prek reads, in prek's order. */
export const searchedNames = policyNames.flatMap((name) =>
  name === defaultPreCommitConfig ? preCommitConfigNames : name,
);

/** The tasks as one policy file or preset gives them, by name, before defaults are applied. */
export type TaskLayer = Record<string, Partial<Omit<Task, "level">> & { level?: string }>;
