// Opens the private checkout: a copy of the snapshot, outside the working tree, in which tasks run.
// It is locked and updated only when a task first needs it.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Progress } from "../findings/progress.js";
import type { Repository } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { once } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import {
  createCacheFolder,
  createBaseFolder,
  discardAll,
  findCacheFolder,
  sweep,
} from "./cache-folder.js";
import type { Site } from "./environment.js";
import { lock, lockLast, type Lock } from "./lock.js";
import { prepare } from "./prepare.js";
import { createViews, type Views } from "./repository/views.js";
import type { CheckoutRequest, CheckoutPurpose } from "./request.js";
import { layoutOf, saveLastRun } from "./state.js";
import { removeOnDeath } from "./tree/filters.js";
import { createTracker, type Tracker } from "./tree/writes.js";

/** The snapshot as files, outside the working tree. */
export interface Checkout extends Site, Omit<Tracker, "state"> {
  views: Views;
  /** True if an earlier run's checkout was updated, and false if a new one was made. */
  isKept: boolean;
  /** True if a git filter may have decrypted files in the checkout. */
  hasPlainText: boolean;
  /** Records how the run ended. Call it only if no task has run since the last `readWrites`. */
  finish(hasPassed: boolean): void;
}

/** A handle that prepares the checkout on first use. If it is never opened, no checkout is made. */
export interface LazyCheckout {
  /** Waits for the lock on the checkout, and returns the cache folder. */
  reserve(): Promise<string>;
  open(): Promise<Checkout>;
  isOpen(): boolean;
  /** Runs `work` with a second checkout, for another commit. One lock covers both checkouts. */
  withSecond<Result>(
    request: CheckoutRequest,
    purpose: CheckoutPurpose,
    work: (lazyCheckout: LazyCheckout) => Promise<Result>,
  ): Promise<Result>;
}

type OnClose = (closer: () => unknown) => void;

interface LockedFolder {
  place: string;
  held: Lock;
}

/** Runs `work` with a lazy checkout, and releases the lock afterwards if it was taken. */
export function withCheckout<Result>(
  session: Session,
  request: CheckoutRequest,
  purpose: CheckoutPurpose,
  work: (lazyCheckout: LazyCheckout) => Promise<Result>,
): Promise<Result> {
  return withLazyCheckout(session, { request, purpose, work }, async (onClose) => {
    const place = createCacheFolder(session.repository);
    const held = await (purpose.onLockAcquired
      ? lockLast(place)
      : lock(place, request.progress, purpose.wantedKeys));
    purpose.onLockAcquired?.(place);
    process.once("exit", held.release);
    onClose(() => {
      process.off("exit", held.release);
      held.release();
    });
    return { place, held };
  });
}

async function withLazyCheckout<Result>(
  session: Session,
  {
    request,
    purpose,
    work,
  }: {
    request: CheckoutRequest;
    purpose: CheckoutPurpose;
    work: (lazyCheckout: LazyCheckout) => Promise<Result>;
  },
  claim: (onClose: OnClose) => Promise<LockedFolder>,
): Promise<Result> {
  const closers: (() => unknown)[] = [];
  const onClose: OnClose = (closer) => closers.push(closer);
  const room = once(() => claim(onClose));
  let opened: Promise<Checkout> | undefined;
  try {
    return await work({
      reserve: async () => (await room()).place,
      open: () =>
        (opened ??= room().then((own) => openCheckout(session, own, request, purpose, onClose))),
      isOpen: () => opened !== undefined,
      withSecond: (request, purpose, work) =>
        withLazyCheckout(session, { request, purpose, work }, async () => {
          const { place, held } = await room();
          return { place: createBaseFolder(place), held };
        }),
    });
  } finally {
    for (const close of closers.reverse()) await close();
  }
}

/**
 * Deletes the checkouts and cached results for `--fresh`, after waiting for any run that uses them.
 */
export async function discardCachedCheckout(
  repository: Repository,
  progress?: Progress,
): Promise<void> {
  const place = findCacheFolder(repository);
  if (!place) return;
  const held = await lock(place, progress);
  try {
    discardAll(place);
  } finally {
    held.release();
  }
}

async function openCheckout(
  session: Session,
  { place, held }: LockedFolder,
  request: CheckoutRequest,
  purpose: CheckoutPurpose,
  onClose: OnClose,
): Promise<Checkout> {
  const { repository } = session;
  const { source, progress } = request;
  const layout = layoutOf(repository, place);
  const { folder } = layout;
  const done = progress?.begin("checking out the commit for the tasks");
  let hasPlainText = false;
  const preparing = prepare(session, layout, request, {
    ...purpose,
    onPlainText() {
      hasPlainText = true;
      const callOff = removeOnDeath(place);
      onClose(async () => {
        const { removePlainText } = await import("./tree/clean.js");
        await removePlainText(layout, preparing, source.tree).finally(callOff);
      });
    },
  });
  const prepared = await preparing;
  const { dependencies, variables, isKept } = prepared;
  const tracker = createTracker(session, layout, prepared, source);
  sweep(place);
  done?.();
  return {
    ...tracker,
    ...{ root: repository.cwd, folder, dependencies, variables, isKept, hasPlainText },
    views: createViews(join(folder, ".git"), prepared.origin, source.view),
    finish: (hasPassed) =>
      saveLastRun(place, { ...tracker.state(), commands: purpose.commands, hasPassed }),
    writes(isOutput) {
      if (held.isHeld() && existsSync(folder)) return tracker.writes(isOutput);
      throw new StagegateError(
        "the tasks' checkout was removed or taken over while they ran",
        "Nothing is lost. Run the same command again.",
      );
    },
  };
}
