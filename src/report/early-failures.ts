import type { ShownFailure } from "../findings/progress.js";
import { visible } from "../text/visible.js";
import type { Paint } from "./terminal.js";
import { findingLines } from "./text.js";

/** The failures of tasks, for printing while the others still run. */
export interface FailureQueue {
  add(failure: ShownFailure): void;
  /** The task runs again, as after a fix, so its last failure may not stand. */
  restart(name: string): void;
  /** The lines for what happened up to that time. Each is given once. */
  take(until: number, paint: Paint): string[];
  hasShown(failure: ShownFailure): boolean;
}

export function createFailureQueue(): FailureQueue {
  let waiting: { failure: ShownFailure; at: number }[] = [];
  const shown = new Map<string, Set<string | undefined>>();
  const standing = new Set<string>();
  const restarted: string[] = [];
  const hasShown = ({ check, output }: ShownFailure): boolean =>
    shown.get(check)?.has(output) ?? false;
  return {
    hasShown,
    add: (failure) => waiting.push({ failure, at: Date.now() }),
    restart(name) {
      waiting = waiting.filter(({ failure }) => failure.check !== name);
      if (standing.delete(name)) restarted.push(name);
    },
    take(until, paint) {
      const due = waiting.filter(({ at }) => at <= until).map(({ failure }) => failure);
      waiting = waiting.filter(({ at }) => at > until);
      return [
        ...restarted.splice(0).map((name) => `stagegate: running ${visible(name)} again ...`),
        ...due.flatMap((failure) => {
          if (hasShown(failure)) return [];
          shown.set(
            failure.check,
            (shown.get(failure.check) ?? new Set<string | undefined>()).add(failure.output),
          );
          standing.add(failure.check);
          return findingLines(failure, false, "", paint);
        }),
      ];
    },
  };
}
