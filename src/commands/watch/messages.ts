// What a rehearsal tells the process that watches. It writes nothing itself, so that a terminal
// that is stopped or gone cannot hold it up while it has the checkout.
import type { Outcome } from "../../findings/outcome.js";
import type { Mark, Progress, ShownFailure } from "../../findings/progress.js";
import type { Policy } from "../../policy/types.js";
import { sha256OfParts } from "../../system/hash.js";

export type Ending =
  | { kind: "checked"; outcome: Outcome }
  | { kind: "nothing staged" | "other tasks" | "cancelled" }
  | { kind: "failed"; message: string; hint?: string; isStale?: boolean };

export type Step =
  | { kind: "checking"; files: number }
  | { kind: "expect"; names: string[] }
  | { kind: "mark"; name: string; state: Mark }
  | { kind: "begin" | "run"; id: number; name: string }
  | { kind: "tail"; id: number; text: string }
  | { kind: "done"; id: number; failure?: ShownFailure };

export type Message = { step: Step } | { ending: Ending };

/** How a rehearsal exits to let another run have the checkout. A message might not get out in time. */
export const cancelledCode = 75;

const tailInterval = 250;

export function sendingProgress(send: (step: Step) => void, hasColour: boolean): Progress {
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
    hasColour: () => hasColour,
    update: () => undefined,
    stop: () => undefined,
  };
}

/** Returns what shows each step of a `sendingProgress` on this one. */
export function showingOn(progress: Progress): (step: Step) => void {
  const tails = new Map<number, string>();
  const endings = new Map<number, (failure?: ShownFailure) => void>();
  return (step) => {
    if (step.kind === "expect") progress.expect(step.names);
    if (step.kind === "mark") progress.mark(step.name, step.state);
    if (step.kind === "begin") endings.set(step.id, progress.begin(step.name));
    if (step.kind === "run")
      endings.set(
        step.id,
        progress.run(step.name, () => tails.get(step.id) ?? ""),
      );
    if (step.kind === "tail") tails.set(step.id, step.text);
    if (step.kind === "done") endings.get(step.id)?.(step.failure);
  };
}

/** Starting `watch` is consent to the commands that the policy had then, and to no others. */
export function digestOfTasks({ tasks, link, copy }: Policy): string {
  return sha256OfParts([
    JSON.stringify([tasks.filter(({ hook }) => hook === "pre-commit"), link, copy]),
  ]);
}
