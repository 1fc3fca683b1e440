// Builds the snapshot of the index: what the next commit would contain.
import { readIndex, requireMerged, type IndexState } from "../git/index-read.js";
import { currentBranch, readNextParents } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { createSnapshot } from "./create.js";
import type { Snapshot } from "./types.js";

/** The index as it was read, and the snapshot that was made from it. */
export interface StagedState {
  index: IndexState;
  snapshot: Snapshot;
  /** The commits that the index is compared with, if not the next commit's parents. */
  against?: string[];
}

/**
 * Compares the index with the next commit's parents, or with the commits in `against`. If `against`
 * is empty, every file counts as new. `known` is the index, if the caller has read it already.
 */
export async function stagedSnapshot(
  session: Session,
  against?: string[],
  { known, skipsSizes }: { known?: IndexState; skipsSizes?: boolean } = {},
): Promise<StagedState> {
  const { repository } = session;
  const parents = against ?? readNextParents(repository);
  const index = known ?? (await readIndex(repository, parents));
  requireMerged(index);
  const snapshot = await createSnapshot(session, {
    kind: !against ? "staged" : against.length > 0 ? "net" : "whole",
    skipsSizes,
    tree: index.tree,
    differences: index.differences,
    targetBranch: !against && parents.length <= 1 ? () => currentBranch(repository) : undefined,
  });
  return { index, snapshot, against };
}
