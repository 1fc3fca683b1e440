import type { Finding } from "../findings/finding.js";
import type { Progress } from "../findings/progress.js";
import type { Rewrite } from "../findings/repair.js";
import type { Task } from "../policy/types.js";
import type { Tree } from "../snapshot/types.js";

/** A task that has work to do, and the files that it matches. */
export interface PlannedTask {
  task: Task;
  /** From the repository root, or absolute for a commit message. */
  files: string[];
  /** Set when the files hold messages: the commit that each belongs to. */
  commit?: string;
}

/** What the private checkout is to hold. */
export interface CheckoutSource {
  tree: Tree;
  /** What `git diff --cached` compares with. */
  parents: string[];
  /** Asked again after each accepted fix. */
  treeId(): Promise<string>;
}

export interface TaskRequest {
  planned: PlannedTask[];
  source: CheckoutSource;
  link: string[];
  /** Without it, a task that changes a tracked file fails. */
  fixing?: {
    isWanted(task: Task): boolean;
    accept(rewrites: Rewrite[]): Promise<void>;
    /** The tasks that have work, after the fixes so far. */
    replan(): Promise<PlannedTask[]>;
  };

  progress?: Progress;
}

export interface TaskReport {
  findings: Finding[];
  ran: string[];
  skipped: string[];
  notices: string[];
  details: string[];
}

export function emptyReport(): TaskReport {
  return { findings: [], ran: [], skipped: [], notices: [], details: [] };
}

export function takesFiles({ run }: Task): boolean {
  return run.includes("{files}");
}
