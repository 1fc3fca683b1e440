// Works out which files a git event, such as a checkout or a merge, has changed. It goes by the
// hook's arguments and git's own records.
import { join } from "node:path";
import { diffCommits, resolveCommits, diffAgainstEmptyTree } from "../git/history.js";
import { readIndex } from "../git/index-read.js";
import type { Difference } from "../git/raw-diff.js";
import { type Repository } from "../git/repository.js";
import { readIfPresent } from "../system/files.js";

/** A call of a git hook: its name, its arguments and its stdin. */
export interface GitEvent {
  hook: string;
  args: string[];
  input?: string;
}

export async function readEventChanges(
  repository: Repository,
  event: GitEvent,
): Promise<Difference[]> {
  const { hook, args } = event;
  const { head } = repository;
  // A squashed merge is staged, and HEAD has not moved.
  if (hook === "prepare-commit-msg" || (hook === "post-merge" && args[0] === "1"))
    return (await readIndex(repository, head ? [head] : [])).differences;
  if (!head) return [];
  const [start] = await resolveCommits(repository, [findStartRevision(repository, event)]);
  return start
    ? diffCommits(repository, [{ id: head, parents: [start] }])
    : diffAgainstEmptyTree(repository, head);
}

/** The revision that HEAD was at before the event. */
function findStartRevision(
  { gitFolder }: Repository,
  { hook, args, input = "" }: GitEvent,
): string {
  if (hook === "post-commit") return "HEAD^";
  if (hook === "post-merge") return "ORIG_HEAD";
  if (hook === "post-checkout") return args[0] ?? "";
  // What remains is post-rewrite. ORIG_HEAD is unreliable there, because a reset during the rebase
  // overwrites it.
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
