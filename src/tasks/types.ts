import type { CheckoutRequest, View } from "../checkout/request.js";
import type { Finding } from "../findings/finding.js";
import type { Rewrite } from "../findings/repair.js";
import type { Task } from "../policy/types.js";

/** A task that has work to do, and the files that it matches. */
export interface PlannedTask {
  task: Task;
  /** From the repository root. A commit-msg task has none, and gets the message of its view. */
  files: string[];
  /** For a stored message: the commit that it belongs to. */
  commit?: string;
  /** In place of the source's. */
  view?: View;
  variables?: Record<string, string>;
  /** For its stdin. */
  input?: string;
}

export interface TaskRequest extends CheckoutRequest {
  planned: PlannedTask[];

  /** Without it, a task that changes a tracked file fails. */
  fixing?: {
    isWanted(task: Task): boolean;
    accept(rewrites: Rewrite[]): Promise<void>;
    /** The tasks that have work, after the fixes so far. */
    replan(): Promise<PlannedTask[]>;
  };
}

export interface TaskReport {
  findings: Finding[];
  ran: string[];
  skipped: string[];
  notices: string[];
  details: string[];
  /** The commit message, as the tasks have left it. */
  message?: string;
}

export function emptyReport(): TaskReport {
  return { findings: [], ran: [], skipped: [], notices: [], details: [] };
}

export function takesFiles({ run }: Task): boolean {
  return run.includes("{files}");
}
