// The context that the code for running tasks passes around: the request, the git session and the
// checkout.
import type { LazyCheckout } from "../checkout/checkout.js";
import type { Session } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import type { BackgroundRun } from "./cache/background-run.js";
import type { RunState } from "./run-state.js";
import type { TaskRequest } from "./types.js";

/** What stays the same for a whole run of tasks. What changes is in `RunState`. */
export interface RunContext extends TaskRequest {
  session: Session;
  lazyCheckout: LazyCheckout;
  /** The snapshot is a base commit, whose diagnostics are wanted only for comparison. */
  isBase?: boolean;
  backgroundRun?: BackgroundRun;
  /** Runs tasks on a base commit, in a second checkout. The first checkout stays as it is. */
  runOnSecondCheckout(request: TaskRequest): Promise<RunState>;
}

/** Whether the snapshot is an existing commit, and not the index. */
export function isExistingCommit({ fixing, source }: RunContext): boolean {
  return !fixing && !source.view.isNextCommit;
}

/** The snapshot's tree, with the fixes so far. */
export function currentTree({ fixing, source }: TaskRequest): Tree {
  return fixing?.tree() ?? source.tree;
}
