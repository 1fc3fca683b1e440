// A blocking sleep, and a limit on how much work runs at once.
import { availableParallelism } from "node:os";

/** Blocks the whole process, for the few places that cannot return to the event loop. */
export function sleepSync(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Returns a function that runs async work, with at most one job per core at a time. */
export function createPool(): <Result>(work: () => Promise<Result>) => Promise<Result> {
  let free = availableParallelism();
  const waiting: (() => void)[] = [];
  return async (work) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
