// The entry point of `stagegate check` and of the API: it checks the index or a range of commits.
import type { Outcome } from "../findings/outcome.js";
import type { Progress } from "../findings/progress.js";
import { requireWorkingTree } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { StagegateError } from "../system/errors.js";
import { checkRange } from "./range.js";
import type { NameFilter } from "./filter-policy.js";
import type { StagedRequest } from "./staged-request.js";
import { checkStaged } from "./staged.js";

export interface IndexOrRangeRequest extends NameFilter, Pick<StagedRequest, "missingHooks"> {
  all?: boolean;
  from?: string;
  to?: string;
  /** The absolute path of a policy file to use in place of the repository's. */
  config?: string;
  progress?: Progress;
}

/** Checks a range of commits if `from` is given, and otherwise the index. Applies no fixes. */
export async function checkIndexOrRange(
  session: Session,
  { from, to, ...rest }: IndexOrRangeRequest,
): Promise<Outcome> {
  if (from !== undefined && rest.all)
    throw new StagegateError(
      "--all and --from do not go together",
      "--all checks the index, and --from checks commits.",
    );
  if (from !== undefined) return checkRange(session, { ...rest, from, to });
  if (to !== undefined)
    throw new StagegateError(
      "--to needs --from",
      "Name the branch that the work started from, as in --from origin/main.",
    );
  return checkStaged({ ...session, repository: requireWorkingTree(session.repository) }, rest);
}
