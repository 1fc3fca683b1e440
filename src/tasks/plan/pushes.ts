// Gives planned tasks the arguments, variables and stdin that describe the pushed commits.
import type { View } from "../../checkout/request.js";
import { emptyObjects, type Repository } from "../../git/repository.js";
import { preCommitVariables } from "../../runners/pre-commit/variables.js";
import { asksForStaged, type PlannedTask } from "../types.js";

/** One ref of a push, or the range of `check --from`. */
export interface PushedRange {
  /** `remote` and `url` are empty outside a push. */
  remote: string;
  url: string;
  localRef: string;
  remoteRef: string;
  /** Absent when all of the history is new. */
  from?: string;
  to: string;
  /** The lines that git gave the hook, for all the refs of the push. */
  input: string;
}

export function withPushedRange(
  repository: Repository,
  plannedTasks: PlannedTask[],
  move: PushedRange,
): PlannedTask[] {
  const atTip: View = { parents: [move.to], ref: move.localRef };
  const [own, preCommit] = [ownVariables(repository, move), preCommitVariables(move)];
  const branch = /^refs\/heads\/(.*)/.exec(move.localRef)?.[1];
  return plannedTasks.map((given) => {
    const one = { ...given, branch };
    const { hook, isFromPreCommit } = one.task;
    const variables = isFromPreCommit ? preCommit : {};
    if (hook !== "pre-push") return { ...one, variables };
    // A command with --cached or --staged needs to see the change as staged. With HEAD at the
    // pushed commit it would find nothing.
    const view = asksForStaged(one.task) ? undefined : atTip;
    const args = [move.remote, move.url];
    return { ...one, view, args, variables: { ...own, ...variables }, input: move.input };
  });
}

function ownVariables(repository: Repository, move: PushedRange): Record<string, string> {
  return {
    STAGEGATE_REMOTE: move.remote,
    STAGEGATE_REMOTE_URL: move.url,
    STAGEGATE_LOCAL_REF: move.localRef,
    STAGEGATE_REMOTE_REF: move.remoteRef,
    // With an empty start, `git log $STAGEGATE_FROM..$STAGEGATE_TO` would list nothing, and pass.
    STAGEGATE_FROM: move.from ?? emptyObjects(repository).tree,
    STAGEGATE_TO: move.to,
  };
}
