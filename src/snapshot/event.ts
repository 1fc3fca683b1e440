// What a git event has changed, as far as its arguments and git's records tell.
import { join } from "node:path";
import { differencesOf, resolveCommits, wholeOf } from "../git/history.js";
import { readIndex } from "../git/index-file.js";
import type { Difference } from "../git/raw-diff.js";
import { type Repository } from "../git/repository.js";
import { readIfPresent } from "../system/files.js";

export interface GitEvent {
  hook: string;
  args: string[];
  input?: string;
}

export async function changesOf(repository: Repository, event: GitEvent): Promise<Difference[]> {
  const { hook, args } = event;
  const { head } = repository;
  // A squashed merge is staged, and HEAD has not moved.
  if (hook === "prepare-commit-msg" || (hook === "post-merge" && args[0] === "1"))
    return (await readIndex(repository, head ? [head] : [])).differences;
  if (!head) return [];
  const [start] = await resolveCommits(repository, [startOf(repository, event)]);
  return start
    ? differencesOf(repository, [{ id: head, parents: [start] }])
    : wholeOf(repository, head);
}

function startOf({ gitFolder }: Repository, { hook, args, input = "" }: GitEvent): string {
  if (hook === "post-commit") return "HEAD^";
  if (hook === "post-merge") return "ORIG_HEAD";
  if (hook === "post-checkout") return args[0] ?? "";
  // ORIG_HEAD would do for a rebase, but that a reset on the way overwrites it.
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
