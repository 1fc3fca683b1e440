// Gives planned tasks the arguments, variables and stdin that describe the pushed commits.
import type { GitView } from "../../checkout/request.js";
import { emptyObjects, type Repository } from "../../git/repository.js";
import { preCommitVariables, type PushedRef } from "../../runners/pre-commit/variables.js";
import { asksForStaged, type PlannedTask } from "../types.js";

/** One ref of a push, or the range of `check --from`. */
export interface PushedRange extends PushedRef {
  /** The lines that git gave the hook, for all the refs of the push. */
  input: string;
}

export function withPushedRange(
  repository: Repository,
  plannedTasks: PlannedTask[],
  range: PushedRange,
): PlannedTask[] {
  const atTip: GitView = { parents: [range.to], ref: range.localRef };
  const [own, preCommit] = [ownVariables(repository, range), preCommitVariables(range)];
  const branch = pushedBranch(range);
  return plannedTasks.map((given) => {
    const planned = { ...given, branch };
    const { hook, isFromPreCommit } = planned.task;
    const variables = isFromPreCommit ? preCommit : {};
    if (hook !== "pre-push") return { ...planned, variables };
    // A command with --cached or --staged needs to see the change as staged. With HEAD at the
    // pushed commit it would find nothing.
    const view = asksForStaged(planned.task) ? undefined : atTip;
    const args = [range.remote, range.url];
    return { ...planned, view, args, variables: { ...own, ...variables }, input: range.input };
  });
}

export function pushedBranch({ localRef }: Pick<PushedRef, "localRef">): string | undefined {
  return /^refs\/heads\/(.*)/.exec(localRef)?.[1];
}

function ownVariables(repository: Repository, range: PushedRange): Record<string, string> {
  return {
    STAGEGATE_REMOTE: range.remote,
    STAGEGATE_REMOTE_URL: range.url,
    STAGEGATE_LOCAL_REF: range.localRef,
    STAGEGATE_REMOTE_REF: range.remoteRef,
    // With an empty start, `git log $STAGEGATE_FROM..$STAGEGATE_TO` would list nothing, and pass.
    STAGEGATE_FROM: range.from ?? emptyObjects(repository).tree,
    STAGEGATE_TO: range.to,
  };
}
