import type { Progress } from "../findings/progress.js";
import type { IndexState } from "../git/index-file.js";
import type { WorkingRepository } from "../git/repository.js";
import type { Policy } from "../policy/types.js";
import type { Choice } from "./select.js";

/**
 * Which fixes a run makes. Without one of these, nothing is changed.
 * - `policy`: apply the fixes that have `fix: true`, for a commit that is waiting
 * - `merging`: apply none, and say why: git has settled a clean merge's tree before its hook
 * - `all`: apply every fix
 * - `preview`: work out every fix, and apply none
 * - `background`: work out the fixes that the commit will make, and apply none
 */
export type Fixing = "policy" | "merging" | "all" | "preview" | "background";

export function isWanted(fixing: Fixing | undefined, { fix }: { fix?: boolean }): boolean {
  return fixing === "all" || fixing === "preview" || (isAsCommit(fixing) && fix === true);
}

export function isAsCommit(fixing: Fixing | undefined): boolean {
  return fixing === "policy" || fixing === "background";
}

export function changesNothing(fixing: Fixing | undefined): boolean {
  return fixing === "preview" || fixing === "background";
}

export interface StagedRequest extends Choice {
  all?: boolean;
  /** Also take in what has been committed since the merge bases with these. */
  from?: string[];
  /** An absolute path. */
  config?: string;
  fixing?: Fixing;
  /** Calls the tasks skipped, and so takes no lock. */
  withoutTasks?: boolean;
  /** The index against the next commit's parents, if the caller has read it already. */
  index?: IndexState;
  /** Words the hooks that the repository's own policy needs and lacks. */
  missingHooks?: (repository: WorkingRepository, policy: Policy) => Promise<string[]>;
  progress?: Progress;
  /** For a rehearsal: ends the process, because another run needs the checkout. */
  cancel?: () => void;
}
