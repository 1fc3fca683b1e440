// Queues the failures of tasks, so that they can be printed while other tasks still run.
import type { ShownFailure } from "../findings/progress.js";
import { visible } from "../text/visible.js";
import type { Paint } from "./terminal.js";
import { findingLines } from "./text.js";

/** The failures that wait to be printed, and a record of those already printed. */
export interface FailureQueue {
  add(name: string, failure: ShownFailure): void;
  /** Drops the task's queued failure because the task runs again, for example after a fix. */
  restart(name: string): void;
  /**
   * Removes and returns the lines for the restarts, and for the failures up to the time `until`.
   */
  take(until: number, paint: Paint): string[];
  hasShown(failure: ShownFailure): boolean;
}

export function createFailureQueue(): FailureQueue {
  let waiting: { name: string; failure: ShownFailure; at: number }[] = [];
  const shown = new Map<string, Set<string | undefined>>();
  const shownAsFailed = new Set<string>();
  const restarted: string[] = [];
  const hasShown = ({ check, output }: ShownFailure): boolean =>
    shown.get(check)?.has(output) ?? false;
  return {
    hasShown,
    add: (name, failure) => waiting.push({ name, failure, at: Date.now() }),
    restart(name) {
      waiting = waiting.filter((entry) => entry.name !== name);
      if (shownAsFailed.delete(name)) restarted.push(name);
    },
    take(until, paint) {
      const due = waiting.filter(({ at }) => at <= until);
      waiting = waiting.filter(({ at }) => at > until);
      return [
        ...restarted.splice(0).map((name) => `stagegate: running ${visible(name)} again ...`),
        ...due.flatMap(({ name, failure }) => {
          if (hasShown(failure)) return [];
          shown.set(
            failure.check,
            (shown.get(failure.check) ?? new Set<string | undefined>()).add(failure.output),
          );
          shownAsFailed.add(name);
          return findingLines(failure, false, "", paint);
        }),
      ];
    },
  };
}
