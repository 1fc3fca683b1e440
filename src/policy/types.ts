import type { Condition, OptionsOf, selectionOptions } from "../checks/support/options.js";
import type { Level } from "../findings/finding.js";
import type { TaskHook } from "../git/hooks.js";
import type { Delegation } from "../runners/pre-commit/call.js";
import { configNames, preCommitName } from "../runners/pre-commit/runner.js";
import type { Pattern } from "../text/patterns.js";
import type { OutputFormat } from "../tools/tool.js";

export type Selection = Partial<OptionsOf<typeof selectionOptions>> & { level: Level };

/** One instance of a check, with every option resolved. */
export interface Rule {
  check: string;
  options: Selection & { fix?: boolean; lines?: "changed" | "all" } & Record<string, unknown>;
}

export interface Task extends Omit<Selection, "hook">, Delegation {
  name: string;
  run: string;
  hook: TaskHook;
  fix: boolean;
  outputs?: Pattern[];
  in: "checkout" | "worktree";
  /** With the tasks that those are after in turn, since the one between may have no work. */
  after: string[];
  /** Likewise complete: every other task that has to end first. */
  follows?: string[];
  skip?: Condition[];
  only?: Condition[];
  "files-from"?: string;
  /** From the repository root; empty, or ending in a slash. */
  cwd: string;
  env?: Record<string, string>;
  timeout?: number;
  always?: boolean;
  /** A file name. Planning makes one task of each folder that has it. */
  each?: string;
  format?: OutputFormat;
  existing?: Level | "off";
  cache?: boolean;
  inputs?: Pattern[];
}

/** Plain data, so that it can be cached as JSON. */
export interface Policy {
  rules: Rule[];
  tasks: Task[];
  exclude: Pattern[];
  link: string[];
  copy: string[];
  push: boolean;
  /** Runners by name, and tracked folders as `./path/`. */
  replaces?: string[];
  /** For each pre-commit config that tasks call, the ids of all its hooks, in order. */
  hookIds?: Record<string, string[]>;
}

export interface LoadedPolicy {
  policy: Policy;
  /** The file that it starts from; absent when there is none and `recommended` applies. */
  file?: string;
  notices: string[];
  /** Worth saying when the hooks are set up, but not on every commit. */
  installNotes?: string[];
  /** The hooks in which it runs all that `.pre-commit-config.yaml` lists, so pre-commit need not. */
  replacesPreCommit?: string[];
  /** The files that came from the snapshot, to compare with their working copies. */
  stagedTexts: Record<string, string>;
  /** Policy files in the working tree that git ignores, and that nobody is to be told to stage. */
  ignored?: string[];
}

/** How the first line of a migrated policy starts. */
export const migratedMark = "Converted by stagegate migrate from";

/** Where a policy is looked for, in order. */
export const policyNames = [
  ".stagegate.yaml",
  ".stagegate.yml",
  ".config/stagegate.yaml",
  "package.json",
  preCommitName,
];

/** With the names that only prek reads, in its order. */
export const searchedNames = policyNames.flatMap((name) =>
  name === preCommitName ? configNames : name,
);

/** What policy files say of each task, by name. */
export type TaskLayer = Record<string, Partial<Omit<Task, "level">> & { level?: string }>;
