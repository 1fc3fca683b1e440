import { readIndex, requireMerged, type IndexState } from "../git/index-file.js";
import { currentBranch, nextParents } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { createSnapshot } from "./create.js";
import type { Snapshot } from "./types.js";

export interface Staged {
  index: IndexState;
  snapshot: Snapshot;
}

/** The next commit; or with `whole`, every file of the index as if it were new. */
export async function stagedSnapshot(session: Session, whole: boolean): Promise<Staged> {
  const index = await readIndex(session.repository, whole ? [] : nextParents(session.repository));
  requireMerged(index);
  return { index, snapshot: await snapshotOfIndex(session, index, whole) };
}

export function snapshotOfIndex(
  session: Session,
  { tree, differences }: IndexState,
  whole: boolean,
): Promise<Snapshot> {
  const { repository } = session;
  const isDirectCommit = !whole && nextParents(repository).length <= 1;
  return createSnapshot(session, {
    kind: whole ? "whole" : "staged",
    tree,
    differences,
    targetBranch: isDirectCommit ? () => currentBranch(repository) : undefined,
  });
}
