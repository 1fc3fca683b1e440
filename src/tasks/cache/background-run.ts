// A background run fills the cache ahead of a commit. It is cancelled as soon as another run waits
// for the checkout, unless it is working only on results that the waiting run will use.
import { readWaitingKeys } from "../../checkout/lock.js";
import { prerequisites } from "../plan/waves.js";
import { isCacheable, taskLabel, type PlannedTask } from "../types.js";

export interface BackgroundRun {
  /**
   * Call it once this run holds the lock on the checkout at `place`. It starts polling for waiting
   * runs.
   */
  onLockAcquired: (place: string) => void;
  onWave(wave: PlannedTask[]): void;
  end(): void;
}

const pollInterval = 40;

/**
 * `keys` maps task labels to cache keys. They are the keys for the snapshot before any fix, because
 * a waiting run can compute those too.
 */
export function startBackgroundRun(keys: Map<string, string>, cancel: () => void): BackgroundRun {
  let runningKeys: (string | undefined)[] = [];
  let timer: NodeJS.Timeout | undefined;
  // A result is cached only when its whole wave has ended, so the waiting run must want every task
  // of the wave.
  const wantsWholeWave = (wantedKeys: string[]): boolean =>
    runningKeys.length > 0 &&
    runningKeys.every((key) => key !== undefined && wantedKeys.includes(key));
  return {
    onLockAcquired(place) {
      timer = setInterval(
        () => readWaitingKeys(place).every(wantsWholeWave) || cancel(),
        pollInterval,
      );
    },
    onWave: (wave) => (runningKeys = wave.map(({ task }) => keys.get(taskLabel(task)))),
    end: () => clearInterval(timer),
  };
}

/**
 * Splits a wave into the uncached tasks that cached ones wait for, the cached tasks, and the rest.
 * A commit can then wait for just the tasks that it will not have to repeat.
 */
export function splitByCaching(wave: PlannedTask[]): PlannedTask[][] {
  const withEarlier = (tasks: PlannedTask[]): PlannedTask[] =>
    tasks.flatMap((planned) => [planned, ...prerequisites(planned, wave)]);
  const needed = withEarlier(wave.filter(isCacheable));
  const first = withEarlier(needed.filter((planned) => !isCacheable(planned)));
  const partIndex = (planned: PlannedTask): number =>
    first.includes(planned) ? 0 : needed.includes(planned) ? 1 : 2;
  return [0, 1, 2]
    .map((part) => wave.filter((planned) => partIndex(planned) === part))
    .filter((tasks) => tasks.length > 0);
}
