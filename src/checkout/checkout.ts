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
  discardCheckoutsAndResults,
  findCacheFolder,
  removeOrphanedCacheFolders,
} from "./cache-folder.js";
import type { CommandLocation } from "./environment.js";
import { acquireLock, acquireLockLast, type Lock } from "./lock.js";
import { prepareCheckout } from "./prepare.js";
import { createViewSwitcher, type ViewSwitcher } from "./repository/views.js";
import type { CheckoutRequest, CheckoutPurpose } from "./request.js";
import { readCheckoutLayout, saveLastRun } from "./state.js";
import { removeCheckoutOnExit } from "./tree/filters.js";
import { createWriteTracker, type WriteTracker } from "./tree/writes.js";

/** The snapshot as files, outside the working tree. */
export interface Checkout extends CommandLocation, WriteTracker {
  views: ViewSwitcher;
  /** True if an earlier run's checkout was updated, and false if a new one was made. */
  isReused: boolean;
  /** Whether the disk holds another file in this one's place, whose name differs only in case. */
  isHidden(path: string): boolean;
  /** True if a git filter may have decrypted files in the checkout. */
  hasPlainText: boolean;
  /** Replaces the links to Node packages with copies, for the rest of the run, if it can. */
  copyPackages(): Promise<void>;
  hasPackageCopies(): boolean;
  /** Deletes what tasks have written since this time, except caches. Tracked files are left to `reset`. */
  removeArtifactsSince(time: number): Promise<void>;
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
  cacheFolder: string;
  heldLock: Lock;
}

/** Runs `work` with a lazy checkout, and releases the lock afterwards if it was taken. */
export function withCheckout<Result>(
  session: Session,
  request: CheckoutRequest,
  purpose: CheckoutPurpose,
  work: (lazyCheckout: LazyCheckout) => Promise<Result>,
): Promise<Result> {
  return withLazyCheckout(session, { request, purpose, work }, async (onClose) => {
    const cacheFolder = createCacheFolder(session.repository);
    const heldLock = await (purpose.onLockAcquired
      ? acquireLockLast(cacheFolder)
      : acquireLock(cacheFolder, request.progress, purpose.wantedKeys));
    purpose.onLockAcquired?.(cacheFolder);
    process.once("exit", heldLock.release);
    onClose(() => {
      process.off("exit", heldLock.release);
      heldLock.release();
    });
    return { cacheFolder, heldLock };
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
  acquire: (onClose: OnClose) => Promise<LockedFolder>,
): Promise<Result> {
  const closers: (() => unknown)[] = [];
  const onClose: OnClose = (closer) => closers.push(closer);
  const lockFolder = once(() => acquire(onClose));
  let opened: Promise<Checkout> | undefined;
  try {
    return await work({
      reserve: async () => (await lockFolder()).cacheFolder,
      open: () =>
        (opened ??= lockFolder().then((locked) =>
          openCheckout(session, locked, request, purpose, onClose),
        )),
      isOpen: () => opened !== undefined,
      withSecond: (request, purpose, work) =>
        withLazyCheckout(session, { request, purpose, work }, async () => {
          const { cacheFolder, heldLock } = await lockFolder();
          return { cacheFolder: createBaseFolder(cacheFolder), heldLock };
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
  const cacheFolder = findCacheFolder(repository);
  if (!cacheFolder) return;
  const heldLock = await acquireLock(cacheFolder, progress);
  try {
    discardCheckoutsAndResults(cacheFolder);
  } finally {
    heldLock.release();
  }
}

async function openCheckout(
  session: Session,
  { cacheFolder, heldLock }: LockedFolder,
  request: CheckoutRequest,
  purpose: CheckoutPurpose,
  onClose: OnClose,
): Promise<Checkout> {
  const { repository } = session;
  const { source, progress } = request;
  const layout = readCheckoutLayout(repository, cacheFolder);
  const { folder } = layout;
  const done = progress?.begin("checking out the commit for the tasks");
  let hasPlainText = false;
  const preparing = prepareCheckout(session, layout, request, {
    ...purpose,
    onPlainText() {
      hasPlainText = true;
      const cancelRemoval = removeCheckoutOnExit(cacheFolder);
      onClose(async () => {
        const { removePlainText } = await import("./tree/clean.js");
        await removePlainText(layout, preparing, source.tree).finally(cancelRemoval);
      });
    },
  });
  const prepared = await preparing;
  const { dependencies, variables, isReused } = prepared;
  const tracker = createWriteTracker(session, layout, prepared, source);
  removeOrphanedCacheFolders(cacheFolder);
  done?.();
  const linkContext = {
    ...dependencies,
    root: repository.cwd,
    checkout: folder,
    tree: source.tree,
  };
  let hasPackageCopies = false;
  return {
    ...tracker,
    hasPackageCopies: () => hasPackageCopies,
    copyPackages: once(async () => {
      const endStep = progress?.begin("copying node_modules for the tasks");
      const { copyPackages } = await import("./dependencies/package-copies.js");
      hasPackageCopies = await copyPackages(linkContext, cacheFolder);
      endStep?.();
    }),
    removeArtifactsSince: async (time) =>
      (await import("./tree/clean.js")).removeArtifactsSince(layout, prepared, linkContext, time),
    ...{ root: repository.cwd, folder, dependencies, variables, isReused, hasPlainText },
    isHidden: (path) => prepared.files.isHidden(path),
    views: createViewSwitcher(join(folder, ".git"), prepared.realRepo, source.view),
    finish: (hasPassed) =>
      saveLastRun(cacheFolder, {
        ...tracker.state(),
        commands: purpose.commands,
        hasPassed,
        endedAt: Date.now(),
      }),
    readWrites(isOutput) {
      if (heldLock.isHeld() && existsSync(folder)) return tracker.readWrites(isOutput);
      throw new StagegateError(
        "the tasks' checkout was deleted, or claimed by another run, while they ran",
        "Nothing is lost. Run the same command again.",
      );
    },
  };
}
