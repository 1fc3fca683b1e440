import type { Progress } from "../findings/progress.js";
import type { Tree } from "../git/tree.js";
import type { Policy } from "../policy/types.js";

/** Where HEAD stands in the tasks' repository, and what is under way there. */
export interface View {
  /** HEAD, and then what is being merged. `git diff --cached` compares with the first. */
  parents: string[];
  /** The branch to be on, if it ends at HEAD. By default, the current one. */
  ref?: string;
  /** The snapshot is the next commit, so a rebase or a cherry-pick that is under way shows too. */
  isNextCommit?: boolean;
  /** `name` is its file in the git folder. */
  message?: { name: string; text: string };
}

/** What the private checkout is to hold. */
export interface CheckoutSource {
  tree: Tree;
  /** For the tasks that have none of their own. */
  view: View;
  /** Asked again after each accepted fix. */
  treeId(): Promise<string>;
}

export interface CheckoutRequest {
  source: CheckoutSource;
  policy: Pick<Policy, "link" | "copy">;
  progress?: Progress;
}

/** What the checkout is opened for. */
export interface CheckoutPurpose {
  /** The same text means the same commands, which may then go on from their earlier build. */
  commands: string;
  /** Files that must be there, even outside a sparse cone. */
  files: string[];
  /** The keys of the results that it is after. A rehearsal that is working only on those goes on. */
  wantedKeys?: string[];
  /** Set for a run that nobody waits for. It is called once that run has the checkout. */
  onLockAcquired?: (place: string) => void;
}
