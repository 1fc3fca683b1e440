// The messages that a background run sends to `stagegate watch`. The run prints nothing itself, so
// that a stopped or closed terminal cannot block it while it holds the private checkout.
import type { Outcome } from "../../findings/outcome.js";
import type { FinalTaskState, Progress, ShownFailure } from "../../findings/progress.js";
import type { Policy } from "../../policy/types.js";
import { sha256OfParts } from "../../system/hash.js";

/** How a background run ended. "other tasks" means that the tasks changed after `watch` started. */
export type BackgroundResult =
  | { kind: "checked"; outcome: Outcome }
  | { kind: "nothing staged" | "other tasks" | "cancelled" }
  | { kind: "failed"; message: string; hint?: string; isStale?: boolean };

export type BackgroundEvent =
  | { kind: "checking"; files: number }
  | { kind: "expect"; names: string[] }
  | { kind: "mark"; name: string; state: FinalTaskState }
  | { kind: "begin" | "run"; id: number; name: string }
  | { kind: "tail"; id: number; text: string }
  | { kind: "done"; id: number; failure?: ShownFailure };

export type BackgroundMessage = { step: BackgroundEvent } | { ending: BackgroundResult };

/**
 * The exit code of a background run that cancels itself so that another run can have the checkout.
 * A message might not be delivered in time.
 */
export const cancelledExitCode = 75;

const tailInterval = 250;

/** A `Progress` that sends its events to the watcher instead of drawing them. */
export function createProgressSender(send: (event: BackgroundEvent) => void): Progress {
  let count = 0;
  function start(
    kind: "begin" | "run",
    name: string,
    tail?: () => string,
  ): (failure?: ShownFailure) => void {
    const id = count++;
    let sent = "";
    send({ kind, id, name });
    const timer = setInterval(() => {
      const text = tail?.() ?? "";
      if (text !== sent) send({ kind: "tail", id, text: (sent = text) });
    }, tailInterval).unref();
    return (failure) => {
      clearInterval(timer);
      send({ kind: "done", id, failure });
    };
  }
  return {
    begin: (label) => start("begin", label),
    run: (name, tail) => start("run", name, tail),
    expect: (names) => send({ kind: "expect", names }),
    mark: (name, state) => send({ kind: "mark", name, state }),
    update: () => undefined,
    stop: () => undefined,
  };
}

/** Returns a function that replays the events of `createProgressSender` on this display. */
export function createProgressReceiver(progress: Progress): (event: BackgroundEvent) => void {
  const tails = new Map<number, string>();
  const finishers = new Map<number, (failure?: ShownFailure) => void>();
  return (event) => {
    if (event.kind === "expect") progress.expect(event.names);
    if (event.kind === "mark") progress.mark(event.name, event.state);
    if (event.kind === "begin") finishers.set(event.id, progress.begin(event.name));
    if (event.kind === "run")
      finishers.set(
        event.id,
        progress.run(event.name, () => tails.get(event.id) ?? ""),
      );
    if (event.kind === "tail") tails.set(event.id, event.text);
    if (event.kind === "done") finishers.get(event.id)?.(event.failure);
  };
}

/**
 * A digest of what the pre-commit tasks run and can see. By starting `watch`, the user approves the
 * commands that the policy had then, and no others.
 */
export function taskDigest({ tasks, link, copy }: Policy): string {
  return sha256OfParts([
    JSON.stringify([tasks.filter(({ hook }) => hook === "pre-commit"), link, copy]),
  ]);
}
