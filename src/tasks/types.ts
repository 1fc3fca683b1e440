import type { CheckoutRequest, View } from "../checkout/request.js";
import type { Finding } from "../findings/finding.js";
import type { Rewrite } from "../findings/repair.js";
import type { Difference } from "../git/raw-diff.js";
import type { Entry, Tree } from "../git/tree.js";
import type { Policy, Task } from "../policy/types.js";
import { unique } from "../system/collections.js";
import { matchAny, type PathTest } from "../text/patterns.js";
import type { Reading } from "./parsers/parser.js";

/** A task that has work to do, and the files that it matches. */
export interface PlannedTask {
  task: Task;
  /** From the repository root. A commit-msg task has none, and gets the message of its view. */
  files: string[];
  /** Why its `files-from` gave no list. It stops the run, unless the task is skipped. */
  listingError?: Error;
  /** For a stored message: the commit that it belongs to. */
  commit?: string;
  /** The files that it matches, and that the change takes away. */
  removed?: string[];
  /** In place of the source's. */
  view?: View;
  variables?: Record<string, string>;
  /** What git gave the hook. For a commit-msg task, that is the message's file. */
  args?: string[];
  /** The branch that is pushed, for its conditions. By default, the current one. */
  branch?: string;
  /** For its stdin. */
  input?: string;
}

export interface TaskRequest extends CheckoutRequest {
  plannedTasks: PlannedTask[];
  policy: Policy;
  /** The commits whose findings count as old. Without any, all are new. */
  bases?: string[];
  /** Set for a rehearsal. It is called when another run needs the checkout, and must end the process. */
  cancel?: () => void;

  /** Without it, a task that changes a tracked file fails. */
  fixing?: {
    isWanted(task: Task): boolean;
    /** Whether what a task passes to `git add` is staged. */
    isStaging: boolean;
    /** The fixes will only be shown. */
    isPreview: boolean;
    /** The file as the user staged it, before any fix. */
    originalOf(path: string): Entry | undefined;
    /** The snapshot with the fixes so far. */
    tree(): Tree;
    /** The index with the fixes so far. */
    indexFile(): string;
    accept(rewrites: Rewrite[]): Promise<void>;
    /** The tasks that have work, after the fixes so far. */
    replan(): Promise<PlannedTask[]>;
  };
}

export interface TaskReport {
  findings: Finding[];
  ran: string[];
  /** Those of them whose results all came from earlier runs. */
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

export function outputsOf(tasks: PlannedTask[]): PathTest {
  const tests = tasks.flatMap(({ task }) => (task.outputs ? [matchAny(task.outputs)] : []));
  return (path) => tests.some((test) => test(path));
}

export function isInWorktree({ task }: PlannedTask): boolean {
  return task.in === "worktree";
}

export function asksForStaged({ run }: Task): boolean {
  return /--(cached|staged)\b/.test(run);
}

/** Tells the runs of a task with `each` apart. */
export function taskLabel({ name, each, cwd }: Task): string {
  return each === undefined || cwd === "" ? name : `${name} in ${cwd.slice(0, -1)}`;
}

export function namesOf(tasks: PlannedTask[]): string[] {
  return unique(tasks.map(({ task }) => task.name));
}

export function usesBaseline({ existing = "error" }: Task): boolean {
  return existing !== "error";
}

/** In the working tree a task can read files of which nothing is known. */
export function isCacheable({ task }: PlannedTask): boolean {
  return task.cache === true && task.in === "checkout";
}

/** Why a run counts as failed, and what to do about it. */
export interface Failure {
  message: string;
  hint: string;
  isCrash?: boolean;
}

export interface Execution {
  /** Absent when every batch exited with 0. */
  failure?: Failure;
  output: string;
  colouredOutput?: string;
  /** It left something running in the background, which was ended. */
  hadJobs?: boolean;
  /** pre-commit or prek, running several hooks, said that this one did. */
  hasChangedFiles?: boolean;
  milliseconds: number;
  /** With `format`, unless the output does not account for the failure. */
  parsed?: Reading;
  notices?: string[];
  /** Set for an earlier run's result, which lacks whatever that run has built. */
  cached?: { hasBuilt: boolean };
}

export interface TaskResult {
  findings: Finding[];
  /** The changes that are to be staged. */
  rewrites: Rewrite[];
}

/** A run, and what is put down to it. */
export interface TaskRun {
  planned: PlannedTask;
  execution: Execution;
  /** To the files. */
  changes: Difference[];
  /** To its index, as with `git add`. */
  staged: Difference[];
  /** The run as it ended, if comparing it with the base has changed it. */
  originalExecution?: Execution;
}
