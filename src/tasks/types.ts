// The types for planning and running tasks (the commands that a policy lists), and small helpers on
// them.
import type { CheckoutRequest, GitView } from "../checkout/request.js";
import type { Finding } from "../findings/finding.js";
import type { Rewrite } from "../findings/repair.js";
import type { Difference } from "../git/raw-diff.js";
import type { Entry, Tree } from "../git/tree.js";
import type { Policy, Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { matchAny, type PathTest } from "../text/path-patterns.js";
import type { ParsedOutput } from "./parsers/types.js";

/** A task that has work to do, and the files that it matches. */
export interface PlannedTask {
  task: Task;
  /** From the repository root. A commit-msg task has none, and gets the message of its view. */
  files: string[];
  /**
   * Why the `files-from` command gave no list. The error stops the run, unless the task is skipped.
   */
  listingError?: Error;
  /** The existing commit whose message a commit-msg task checks. */
  commit?: string;
  /** The deleted files that the task matches. */
  removed?: string[];
  /** The git state that the task is to see, in place of `source.view`. */
  view?: GitView;
  variables?: Record<string, string>;
  /** The arguments that git gave the hook. For a commit-msg task, that is the message's file. */
  args?: string[];
  /** The pushed branch, for `skip` and `only`. By default, the current branch. */
  branch?: string;
  /** Text for the command's stdin. */
  input?: string;
}

/** The input of `runTasks`. */
export interface TaskRequest extends CheckoutRequest {
  plannedTasks: PlannedTask[];
  policy: Policy;
  /** The commits whose findings count as old. Without any, all are new. */
  bases?: string[];
  /**
   * Set for a background run. It is called when another run needs the checkout, and must end the
   * process.
   */
  cancel?: () => void;
  /** How tasks get the Node packages. Without it, a task that fails with links is tried with copies. */
  packages?: "links" | "copies";

  /**
   * How to take the tasks' changes as fixes. Without it, a task that changes a tracked file fails.
   */
  fixing?: {
    isWanted(task: Task): boolean;
    /** Whether what a task passes to `git add` is staged. */
    isStaging: boolean;
    /** The fixes will only be shown. */
    isPreview: boolean;
    /** The file as the user staged it, before any fix. */
    originalEntry(path: string): Entry | undefined;
    /** The snapshot with the fixes so far. */
    tree(): Tree;
    /** The index with the fixes so far. */
    indexFile(): string;
    accept(rewrites: Rewrite[]): Promise<void>;
    /** The tasks that have work, after the fixes so far. */
    replan(): Promise<PlannedTask[]>;
  };
}

/** The outcome of `runTasks`. `ran`, `cached` and `skipped` hold task names. */
export interface TaskReport {
  findings: Finding[];
  ran: string[];
  /** The tasks in `ran` whose results all came from the cache. */
  cached: string[];
  skipped: string[];
  notices: string[];
  details: string[];
  /** The commit message, as the tasks have left it. */
  message?: string;
}

export function emptyReport(): TaskReport {
  return { findings: [], ran: [], cached: [], skipped: [], notices: [], details: [] };
}

export function takesFiles({ run }: Pick<Task, "run">): boolean {
  return run.includes("{files}");
}

/** Returns a test for whether a path is among the `outputs` of any of these tasks. */
export function matchOutputs(tasks: PlannedTask[]): PathTest {
  const tests = tasks.flatMap(({ task }) => (task.outputs ? [matchAny(task.outputs)] : []));
  return (path) => tests.some((test) => test(path));
}

export function isInWorktree({ task }: PlannedTask): boolean {
  return task.in === "worktree";
}

/** Whether the command has --cached or --staged, and so expects the change to be in the index. */
export function asksForStaged({ run }: Task): boolean {
  return /--(cached|staged)\b/.test(run);
}

/** The task's name. With `each` it includes the folder, to tell the task's runs apart. */
export function taskLabel({ name, each, cwd }: Task): string {
  return each === undefined || cwd === "" ? name : `${name} in ${cwd.slice(0, -1)}`;
}

export function taskNames(tasks: PlannedTask[]): string[] {
  return unique(tasks.map(({ task }) => task.name));
}

/**
 * Whether the task's `existing` option has its diagnostics compared with those of the base commit.
 */
export function usesBaseline({ existing = "error" }: Task): boolean {
  return existing !== "error";
}

/**
 * A task in the working tree is never cached, since it can read files that the cache key does not
 * cover.
 */
export function isCacheable({ task }: PlannedTask): boolean {
  return task.cache === true && task.in === "checkout";
}

/** Why a run counts as failed, and what to do about it. */
export interface TaskFailure {
  message: string;
  hint: string;
  isCrash?: boolean;
}

/** How a task has used git. */
export interface GitUse {
  /** It asked about a remote or another repository, which may change at any time. */
  hasLeftCheckout: boolean;
  hasAskedForStaged: boolean;
}

/** What happened when a task's command ran. The cache stores it on disk. */
export interface Execution {
  /** Absent when every batch exited with 0. */
  failure?: TaskFailure;
  output: string;
  colouredOutput?: string;
  /** The command left a background job running, which was ended. */
  hadJobs?: boolean;
  /** pre-commit or prek, running several hooks, reported that this hook changed files. */
  hasChangedFiles?: boolean;
  milliseconds: number;
  /** Set for a task with `format`, unless the diagnostics do not account for the failure. */
  parsed?: ParsedOutput;
  /** Set if the task was traced, as a cached or pre-push one is, and has called git. */
  gitUse?: GitUse;
  notices?: string[];
  /**
   * Set for a result from the cache, which does not bring back the files that the command built.
   */
  cached?: { hasBuilt: boolean };
}

/** What a task's run comes to: problems to report, and fixes. */
export interface TaskResult {
  findings: Finding[];
  /** The changes that are to be staged. */
  rewrites: Rewrite[];
}

/** A task's execution, and the changes that are attributed to it. */
export interface TaskRun {
  planned: PlannedTask;
  execution: Execution;
  /** The task's changes to files on disk. */
  changes: Difference[];
  /** The task's changes to its index, as with `git add`. */
  staged: Difference[];
  /** The execution as it was before the comparison with the baseline, if there was one. */
  originalExecution?: Execution;
}
