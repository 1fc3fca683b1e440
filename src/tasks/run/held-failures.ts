// Holds back the output of failed tasks while a later fix may still make them pass.
import type { Progress } from "../../findings/progress.js";

/** A `Progress` that marks a task as failed at once, but prints its output only on `release`. */
export interface HoldingProgress extends Progress {
  /** Prints the held failure of the task with this label, if it has one. */
  release(label: string): void;
}

/** A failure is passed on at once only if `isFinal` says so for the task's label. */
export function holdFailures(
  progress: Progress,
  isFinal: (label: string) => boolean = () => false,
): HoldingProgress {
  const held = new Map<string, () => void>();
  return {
    ...progress,
    run(label, tail) {
      held.delete(label);
      const done = progress.run(label, tail);
      return (failure) => {
        if (!failure || isFinal(label)) return done(failure);
        done();
        progress.mark(label, "failed");
        held.set(label, () => done(failure));
      };
    },
    release(label) {
      held.get(label)?.();
      held.delete(label);
    },
  };
}
