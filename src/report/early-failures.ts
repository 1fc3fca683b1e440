import type { ShownFailure } from "../findings/progress.js";
import { visible } from "../text/visible.js";
import type { Paint } from "./terminal.js";
import { findingLines } from "./text.js";

/** The failures of tasks, for printing while the others still run. */
export interface FailureQueue {
  add(name: string, failure: ShownFailure): void;
  /** The task runs again, as after a fix, so its last failure may not stand. */
  restart(name: string): void;
  /** The lines for what happened up to that time. Each is given once. */
  take(until: number, paint: Paint): string[];
  hasShown(failure: ShownFailure): boolean;
}

export function createFailureQueue(): FailureQueue {
  let waiting: { name: string; failure: ShownFailure; at: number }[] = [];
  const shown = new Map<string, Set<string | undefined>>();
  const standing = new Set<string>();
  const restarted: string[] = [];
  const hasShown = ({ check, output }: ShownFailure): boolean =>
    shown.get(check)?.has(output) ?? false;
  return {
    hasShown,
    add: (name, failure) => waiting.push({ name, failure, at: Date.now() }),
    restart(name) {
      waiting = waiting.filter((one) => one.name !== name);
      if (standing.delete(name)) restarted.push(name);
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
          standing.add(name);
          return findingLines(failure, false, "", paint);
        }),
      ];
    },
  };
}
