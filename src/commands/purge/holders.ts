// Finds the branches, tags and stashes that still hold a purged file, and from which it could be
// pushed after all.
import { listCommits, resolveCommits } from "../../git/history.js";
import type { Difference } from "../../git/raw-diff.js";
import { listRefs } from "../../git/refs.js";
import type { Repository } from "../../git/repository.js";
import { gitLines } from "../../git/run.js";
import { readChanges } from "./changes.js";

/**
 * Returns their short names. `own` is the ref that is rewritten, and `isPurged` tells whether a change
 * adds purged content.
 */
export async function findHolders(
  repository: Repository,
  own: string,
  pushed: string[],
  isPurged: (difference: Difference) => boolean,
): Promise<string[]> {
  const refs = (await listRefs(repository)).all.map(({ name }) => name);
  const stashes = refs.includes("refs/stash")
    ? await gitLines(repository, ["rev-list", "--walk-reflogs", "refs/stash", "--"])
    : [];
  const names = refs.filter((name) => name !== own && /^refs\/(heads|tags)\//.test(name));
  const tips = [...(await resolveCommits(repository, names)), ...stashes];
  const commits = await listCommits(
    repository,
    tips.flatMap((tip) => tip ?? []),
    pushed,
  );
  const holding = new Set<string | undefined>();
  for (const { id, parents, diffs } of await readChanges(repository, commits)) {
    // A merge adds only what differs from all of its parents, unless one of those holds it already.
    const isAdded = diffs.every((differences) => differences.some(isPurged));
    if (isAdded || parents.some((parent) => holding.has(parent))) holding.add(id);
  }
  const labels = [
    ...names.map((name) => name.replace("refs/heads/", "branch ").replace("refs/tags/", "tag ")),
    ...stashes.map((_, nth) => `stash@{${nth}}`),
  ];
  return labels.filter((_, index) => holding.has(tips[index]));
}
