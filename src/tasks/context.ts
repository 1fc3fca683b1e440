import type { LazyCheckout } from "../checkout/checkout.js";
import type { Session } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import type { BackgroundRun } from "./cache/background-run.js";
import type { RunState } from "./run-state.js";
import type { TaskRequest } from "./types.js";

/** What stays the same through all waves. */
export interface RunContext extends TaskRequest {
  session: Session;
  lazyCheckout: LazyCheckout;
  /** The snapshot is a base, whose findings are wanted for comparison. */
  isBase?: boolean;
  backgroundRun?: BackgroundRun;
  /** Runs tasks on a base commit, in a second checkout. The first checkout stays as it is. */
  runOnSecondCheckout(request: TaskRequest): Promise<RunState>;
}

export function isCommitted({ fixing, source }: RunContext): boolean {
  return !fixing && !source.view.isNextCommit;
}

export function currentTree({ fixing, source }: TaskRequest): Tree {
  return fixing?.tree() ?? source.tree;
}
