// A rehearsal runs the tasks ahead of a commit. Nobody may have to wait for it, unless it is
// working only on results that they will take over.
import { readWaitingKeys } from "../../checkout/lock.js";
import { earlierOnes } from "../plan/waves.js";
import { isCacheable, taskLabel, type PlannedTask } from "../types.js";

export interface BackgroundRun {
  /** The checkout at this place is ours now. */
  onLockAcquired: (place: string) => void;
  onWave(wave: PlannedTask[]): void;
  end(): void;
}

const lookInterval = 40;

/** `keys` are by label, and for the snapshot before any fix, which a waiting run knows too. */
export function startRehearsal(keys: Map<string, string>, cancel: () => void): BackgroundRun {
  let promised: (string | undefined)[] = [];
  let timer: NodeJS.Timeout | undefined;
  // A result is remembered only when its whole wave has ended, so all of that must be wanted.
  const isServed = (wantedKeys: string[]): boolean =>
    promised.length > 0 && promised.every((key) => key !== undefined && wantedKeys.includes(key));
  return {
    onLockAcquired(place) {
      timer = setInterval(() => readWaitingKeys(place).every(isServed) || cancel(), lookInterval);
    },
    onWave: (wave) => (promised = wave.map(({ task }) => keys.get(taskLabel(task)))),
    end: () => clearInterval(timer),
  };
}

/** Splits a wave, so that a commit can wait for the tasks that it will not have to repeat. */
export function splitByCaching(wave: PlannedTask[]): PlannedTask[][] {
  const withEarlier = (tasks: PlannedTask[]): PlannedTask[] =>
    tasks.flatMap((planned) => [planned, ...earlierOnes(planned, wave)]);
  const needed = withEarlier(wave.filter(isCacheable));
  const first = withEarlier(needed.filter((planned) => !isCacheable(planned)));
  const partOf = (planned: PlannedTask): number =>
    first.includes(planned) ? 0 : needed.includes(planned) ? 1 : 2;
  return [0, 1, 2]
    .map((part) => wave.filter((planned) => partOf(planned) === part))
    .filter((tasks) => tasks.length > 0);
}
