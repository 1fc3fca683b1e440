// Works out which files a git event, such as a checkout or a merge, has changed. It goes by the
// hook's arguments and git's own records.
import { join } from "node:path";
import { diffCommits, resolveCommits, diffAgainstEmptyTree } from "../git/history.js";
import type { EventHook } from "../git/hooks.js";
import { readIndex } from "../git/index-read.js";
import type { Difference } from "../git/raw-diff.js";
import { type Repository } from "../git/repository.js";
import { readIfPresent } from "../system/files.js";

/** A call of a git hook: its name, its arguments and its stdin. */
export interface GitEvent {
  hook: EventHook;
  args: string[];
  input?: string;
}

export async function readEventChanges(
  repository: Repository,
  event: GitEvent,
): Promise<Difference[]> {
  const { head } = repository;
  const revision = findStartRevision(repository, event);
  if (revision === undefined) return (await readIndex(repository, head ? [head] : [])).differences;
  if (!head) return [];
  const [start] = await resolveCommits(repository, [revision]);
  return start
    ? diffCommits(repository, [{ id: head, parents: [start] }])
    : diffAgainstEmptyTree(repository, head);
}

/** The revision that HEAD was at before the event. Undefined if the event's change is staged. */
function findStartRevision(repository: Repository, event: GitEvent): string | undefined {
  const [argument = ""] = event.args;
  switch (event.hook) {
    case "prepare-commit-msg":
      return undefined;
    case "post-commit":
      return "HEAD^";
    case "post-checkout":
      return argument;
    case "post-merge":
      // A squashed merge is staged, and HEAD has not moved.
      return argument === "1" ? undefined : "ORIG_HEAD";
    case "post-rewrite":
      return findTipBeforeRewrite(repository, event);
  }
}

/** ORIG_HEAD is unreliable after a rewrite, because a reset during the rebase overwrites it. */
function findTipBeforeRewrite({ gitFolder }: Repository, { args, input = "" }: GitEvent): string {
  const recorded = ["rebase-merge", "rebase-apply"]
    .map((folder) =>
      readIfPresent(join(gitFolder, folder, "orig-head"))
        ?.toString()
        .trim(),
    )
    .find(Boolean);
  const lastRewritten = input.trim().split("\n").at(-1)?.split(" ")[0] ?? "";
  return args[0] === "rebase" ? (recorded ?? lastRewritten) : lastRewritten;
}
