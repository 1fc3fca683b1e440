// The options of a run on the index, and what each fix mode means.
import type { Progress } from "../findings/progress.js";
import type { IndexState } from "../git/index-read.js";
import type { WorkingRepository } from "../git/repository.js";
import type { Policy } from "../policy/types.js";
import type { NameFilter } from "./filter-policy.js";

/**
 * Which fixes a run makes. Without a mode, nothing is changed.
 * - `policy`: apply the fixes that have `fix: true`, for the commit in progress
 * - `merging`: apply none, and say why: git writes a clean merge's tree before it calls the hook
 * - `all`: apply every fix
 * - `preview`: compute every fix, and apply none
 * - `background`: compute the fixes that the commit will make, and apply none
 */
export type FixMode = "policy" | "merging" | "all" | "preview" | "background";

/** Whether this mode computes the fixes of a check or task that has this `fix` option. */
export function wantsFix(fixing: FixMode | undefined, { fix }: { fix?: boolean }): boolean {
  return fixing === "all" || fixing === "preview" || (fixesLikeCommit(fixing) && fix === true);
}

/** Whether this mode computes the same fixes as the pre-commit hook. */
export function fixesLikeCommit(fixing: FixMode | undefined): boolean {
  return fixing === "policy" || fixing === "background";
}

/** Whether this mode computes fixes without applying them. */
export function isDryRun(fixing: FixMode | undefined): boolean {
  return fixing === "preview" || fixing === "background";
}

export interface StagedRequest extends NameFilter {
  all?: boolean;
  /** Also check what has been committed since the merge bases with these revisions. */
  from?: string[];
  /** The absolute path of a policy file to use in place of the repository's. */
  config?: string;
  fixing?: FixMode;
  /** Reports the tasks as skipped and does not run them, so the checkout's lock is not taken. */
  withoutTasks?: boolean;
  /** The index compared with the next commit's parents, if the caller has read it already. */
  index?: IndexState;
  /**
   * Returns notices about the hooks that the repository's policy needs but that are not installed.
   */
  missingHooks?: (repository: WorkingRepository, policy: Policy) => Promise<string[]>;
  progress?: Progress;
  /** For a background run: ends the process when another run needs the checkout. */
  cancel?: () => void;
}
