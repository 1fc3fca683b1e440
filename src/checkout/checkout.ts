import { existsSync } from "node:fs";
import { join } from "node:path";
import { storeChanges, survey } from "../git/private-tree.js";
import type { Difference } from "../git/raw-diff.js";
import type { Session } from "../git/session.js";
import { StagegateError } from "../system/errors.js";
import { filesAt, type Files } from "./files.js";
import { lock, type Lock } from "./lock.js";
import { claimPlace, sweep } from "./place.js";
import { prepare, type Prepared } from "./prepare.js";
import type { CheckoutRequest, CheckoutSource } from "./request.js";
import { markTidy } from "./state.js";
import { createViews, type Views } from "./views.js";

/** The snapshot as files, outside the working tree. */
export interface Checkout {
  folder: string;
  /** The untracked paths that are mirrored from the working tree. */
  linked: string[];
  /** The git settings that are kept off the disk. */
  variables: Record<string, string>;
  views: Views;
  /** How tracked files differ from the snapshot, now that tasks have run. */
  changes(): Promise<Difference[]>;
  /** Removes the new files that no rule ignores, and returns their names. */
  removeStrays(): Promise<string[]>;
  /** Brings tracked files back to the snapshot, as it is after the fixes so far. */
  reset(): Promise<void>;
  /** No task has run since the last `changes`. If that saw no strays, the next run need not look. */
  finish(): void;
}

export async function withCheckout<Result>(
  session: Session,
  request: CheckoutRequest,
  meanwhile: () => Promise<unknown>,
  work: (checkout: Checkout) => Promise<Result>,
): Promise<Result> {
  const place = claimPlace(session.repository);
  const held = await lock(place, request.progress);
  process.once("exit", held.release);
  try {
    const done = request.progress?.begin("checking out the commit for the tasks");
    const files = filesAt(session, place, request);
    const prepared = await prepare(session, place, files, request, meanwhile);
    sweep(place);

    done?.();
    return await work(track(session, { place, held, files, source: request.source }, prepared));
  } finally {
    process.off("exit", held.release);
    held.release();
  }
}

interface Claim {
  place: string;
  held: Lock;
  files: Files;
  source: CheckoutSource;
}

/** Follows what tasks do to a checkout that is up to date. */
function track(
  { scratch }: Session,
  { place, held, files, source }: Claim,
  prepared: Prepared,
): Checkout {
  const { folder, context, kept } = files;
  let { treeId } = prepared;
  let changes: Difference[] = [];
  let isTidy = false;
  return {
    folder,
    linked: prepared.linked,
    variables: prepared.variables,
    views: createViews(join(folder, ".git"), prepared.origin, source.view),
    removeStrays: async () => (isTidy ? [] : files.clean()),
    finish() {
      if (isTidy && changes.length === 0) markTidy(place);
    },
    async changes() {
      if (!held.isHeld() || !existsSync(folder)) {
        throw new StagegateError(
          "the tasks' checkout was removed or taken over while they ran",
          "Nothing is lost. Run the same command again.",
        );
      }
      const { suspects, hasStrays } = await survey(context, kept);
      isTidy = !hasStrays;
      changes = (await storeChanges(context, scratch, treeId, suspects)) ?? changes;
      return changes;
    },
    async reset() {
      // A fix may change the ignore rules.
      isTidy = false;
      changes = [];
      treeId = await source.treeId();
      await files.write(treeId);
      files.shareIndex();
    },
  };
}
