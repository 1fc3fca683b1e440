import { readIndex, requireMerged, type IndexState } from "../git/index-file.js";
import { currentBranch, nextParents } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { createSnapshot } from "./create.js";
import type { Snapshot } from "./types.js";

export interface Staged {
  index: IndexState;
  snapshot: Snapshot;
  /** What the index is compared with, if not the next commit's parents. */
  against?: string[];
}

/** The next commit, or the index against other commits. Against none, every file is new. */
export async function stagedSnapshot(
  session: Session,
  against?: string[],
  { known, isUnchecked }: { known?: IndexState; isUnchecked?: boolean } = {},
): Promise<Staged> {
  const { repository } = session;
  const parents = against ?? nextParents(repository);
  const index = known ?? (await readIndex(repository, parents));
  requireMerged(index);
  const snapshot = await createSnapshot(session, {
    kind: !against ? "staged" : against.length > 0 ? "net" : "whole",
    isUnchecked,
    tree: index.tree,
    differences: index.differences,
    targetBranch: !against && parents.length <= 1 ? () => currentBranch(repository) : undefined,
  });
  return { index, snapshot, against };
}
