import type { Door } from "../checkout/checkout.js";
import type { Session } from "../git/session.js";
import type { Tree } from "../git/tree.js";
import type { Rehearsal } from "./cache/background-run.js";
import type { Ledger } from "./run-state.js";
import type { TaskRequest } from "./types.js";

/** What stays the same through all waves. */
export interface Scene extends TaskRequest {
  session: Session;
  door: Door;
  /** The snapshot is a base, whose findings are wanted for comparison. */
  isBase?: boolean;
  rehearsal?: Rehearsal;
  /** Runs tasks on a base commit, in a second checkout. The first checkout stays as it is. */
  runOnSecondCheckout(request: TaskRequest): Promise<Ledger>;
}

export function isCommitted({ fixing, source }: Scene): boolean {
  return !fixing && !source.view.isNextCommit;
}

export function currentTree({ fixing, source }: TaskRequest): Tree {
  return fixing?.tree() ?? source.tree;
}
