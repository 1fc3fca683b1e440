import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Progress } from "../findings/progress.js";
import type { Repository } from "../git/repository.js";
import type { Session } from "../git/session.js";
import { once } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { claimPlace, claimSecondPlace, discardAll, existingPlace, sweep } from "./cache-folder.js";
import type { Site } from "./environment.js";
import { lock, lockLast, type Lock } from "./lock.js";
import { prepare } from "./prepare.js";
import { createViews, type Views } from "./repository/views.js";
import type { CheckoutRequest, Purpose } from "./request.js";
import { layoutOf, rememberRun } from "./state.js";
import { removeOnDeath } from "./tree/filters.js";
import { createTracker, type Tracker } from "./tree/writes.js";

/** The snapshot as files, outside the working tree. */
export interface Checkout extends Site, Omit<Tracker, "state"> {
  views: Views;
  /** It was brought up to date, and not made anew. */
  isKept: boolean;
  /** A filter may have decrypted files in it. */
  hasPlainText: boolean;
  /** Call it only if no task has run since the last `writes`. */
  finish(hasPassed: boolean): void;
}

/** The way to the checkout. If it is never opened, none is made. */
export interface Door {
  /** Waits until no other run has the checkout, and returns its place. */
  reserve(): Promise<string>;
  open(): Promise<Checkout>;
  isOpen(): boolean;
  /** A second checkout, for another commit. Whoever has the first has this one too. */
  beside<Result>(
    request: CheckoutRequest,
    purpose: Purpose,
    work: (door: Door) => Promise<Result>,
  ): Promise<Result>;
}

type OnClose = (closer: () => unknown) => void;

interface Room {
  place: string;
  held: Lock;
}

export function withCheckout<Result>(
  session: Session,
  request: CheckoutRequest,
  purpose: Purpose,
  work: (door: Door) => Promise<Result>,
): Promise<Result> {
  return withDoor(session, { request, purpose, work }, async (onClose) => {
    const place = claimPlace(session.repository);
    const held = await (purpose.onIdleTurn
      ? lockLast(place)
      : lock(place, request.progress, purpose.wish));
    purpose.onIdleTurn?.(place);
    process.once("exit", held.release);
    onClose(() => {
      process.off("exit", held.release);
      held.release();
    });
    return { place, held };
  });
}

async function withDoor<Result>(
  session: Session,
  {
    request,
    purpose,
    work,
  }: { request: CheckoutRequest; purpose: Purpose; work: (door: Door) => Promise<Result> },
  claim: (onClose: OnClose) => Promise<Room>,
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
      beside: (request, purpose, work) =>
        withDoor(session, { request, purpose, work }, async () => {
          const { place, held } = await room();
          return { place: claimSecondPlace(place), held };
        }),
    });
  } finally {
    for (const close of closers.reverse()) await close();
  }
}

/** For `--fresh`. It waits for a run that is using the checkout. */
export async function forgetCheckout(repository: Repository, progress?: Progress): Promise<void> {
  const place = existingPlace(repository);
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
  { place, held }: Room,
  request: CheckoutRequest,
  purpose: Purpose,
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
  const { supplies, variables, isKept } = prepared;
  const tracker = createTracker(session, layout, prepared, source);
  sweep(place);
  done?.();
  return {
    ...tracker,
    ...{ root: repository.cwd, folder, supplies, variables, isKept, hasPlainText },
    views: createViews(join(folder, ".git"), prepared.origin, source.view),
    finish: (hasPassed) =>
      rememberRun(place, { ...tracker.state(), commands: purpose.commands, hasPassed }),
    writes(isOutput) {
      if (held.isHeld() && existsSync(folder)) return tracker.writes(isOutput);
      throw new StagegateError(
        "the tasks' checkout was removed or taken over while they ran",
        "Nothing is lost. Run the same command again.",
      );
    },
  };
}
