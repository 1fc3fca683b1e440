// A rehearsal runs the tasks ahead of a commit. Nobody may have to wait for it, unless it is
// working on a result that they will take over.
import { wishesAt } from "../checkout/lock.js";
import { isRememberable, labelOf, type PlannedTask } from "./types.js";
import { earlierOnes } from "./waves.js";

export interface Rehearsal {
  /** The checkout at this place is ours now. */
  onIdleTurn: (place: string) => void;
  onWave(wave: PlannedTask[]): void;
  end(): void;
}

const lookInterval = 40;

/** `keys` are by label, and for the snapshot before any fix, which a waiting run knows too. */
export function startRehearsal(keys: Map<string, string>, giveWay: () => void): Rehearsal {
  let promised: (string | undefined)[] = [];
  let timer: NodeJS.Timeout | undefined;
  const isServed = (wish: string[]): boolean => wish.some((key) => promised.includes(key));
  return {
    onIdleTurn(place) {
      timer = setInterval(() => wishesAt(place).every(isServed) || giveWay(), lookInterval);
    },
    onWave: (wave) => (promised = wave.map(({ task }) => keys.get(labelOf(task)))),
    end: () => clearInterval(timer),
  };
}

/** A result is remembered only when its whole wave has ended, so the others must not hold it up. */
export function rememberableFirst(wave: PlannedTask[]): PlannedTask[][] {
  const first = new Set(
    wave.filter(isRememberable).flatMap((one) => [one, ...earlierOnes(one, wave)]),
  );
  return [wave.filter((one) => first.has(one)), wave.filter((one) => !first.has(one))].filter(
    (part) => part.length > 0,
  );
}
