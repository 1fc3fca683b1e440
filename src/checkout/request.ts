// The types with which a caller describes the checkout that it needs.
import type { Progress } from "../findings/progress.js";
import type { Tree } from "../git/tree.js";
import type { Policy } from "../policy/types.js";

/** What git shows to a task: where HEAD is, any operation in progress, and the commit message. */
export interface GitView {
  /** HEAD, then the commits being merged. `git diff --cached` compares with the first. */
  parents: string[];
  /** The branch to be on, provided that it points to HEAD. By default, the current branch. */
  ref?: string;
  /** The snapshot is the next commit, so a rebase or cherry-pick in progress is shown too. */
  isNextCommit?: boolean;
  /** The commit message. `name` is the name of its file in the git folder. */
  message?: { name: string; text: string };
}

/** What the private checkout is to hold. */
export interface CheckoutSource {
  tree: Tree;
  /** The view for tasks that have none of their own. */
  view: GitView;
  /** Returns the id of the snapshot's tree. It is called again after each accepted fix. */
  treeId(): Promise<string>;
}

export interface CheckoutRequest {
  source: CheckoutSource;
  policy: Pick<Policy, "link" | "copy">;
  progress?: Progress;
}

/** What the checkout is opened for. */
export interface CheckoutPurpose {
  /**
   * Identifies the commands to run. A later run with the same text may reuse their build output.
   */
  commands: string;
  /** Files that must be checked out, even outside a sparse-checkout cone. */
  files: string[];
  /**
   * The cache keys of the results that this run needs. A background run that is computing only such
   * results is not cancelled.
   */
  wantedKeys?: string[];
  /** Set only for a background run. It is called once that run holds the checkout's lock. */
  onLockAcquired?: (cacheFolder: string) => void;
}
