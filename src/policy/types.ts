import type { Level, OptionsOf, selectionOptions } from "../checks/support/options.js";
import type { Pattern } from "../text/patterns.js";

export type Selection = Partial<OptionsOf<typeof selectionOptions>> & { level: Level };

/** One instance of a check, with every option resolved. */
export interface Rule {
  check: string;
  options: Selection & { fix?: boolean; lines?: "changed" | "all" } & Record<string, unknown>;
}

export type TaskHook = "pre-commit" | "commit-msg" | "pre-push";

export interface Task extends Selection {
  name: string;
  run: string;
  hook: TaskHook;
  fix: boolean;
  after: string[];
  /** From the repository root; empty, or ending in a slash. */
  cwd: string;
  env?: Record<string, string>;
  timeout?: number;
}

/** Plain data, so that it can be cached as JSON. */
export interface Policy {
  rules: Rule[];
  tasks: Task[];
  exclude: Pattern[];
  link: string[];
  push: boolean;
}

export interface LoadedPolicy {
  policy: Policy;
  /** The file that it starts from; absent when there is none and `recommended` applies. */
  file?: string;
  notices: string[];
  /** The files that came from the snapshot, to compare with their working copies. */
  stagedTexts: Record<string, string>;
}

/** Where a policy is looked for, in order. */
export const policyNames = [
  ".stagegate.yaml",
  ".stagegate.yml",
  ".config/stagegate.yaml",
  "package.json",
];
