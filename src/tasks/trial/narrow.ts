// Narrows a list of candidates that is known to be enough down to those that are needed.

/**
 * A binary search finds the last needed candidate, and is repeated until those found are enough. So
 * one of twelve takes five tries. Where either of two would do, the earlier one is chosen.
 *
 * `isEnough` is told when a try is meant to confirm the result, as the last one always is.
 */
export async function narrow<Item>(
  candidates: Item[],
  isEnough: (chosen: Item[], isConfirming: boolean) => Promise<boolean>,
): Promise<Item[] | undefined> {
  let needed: Item[] = [];
  for (let rest = candidates; rest.length > 0;) {
    let [low, high] = [1, rest.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (await isEnough([...rest.slice(0, middle), ...needed], false)) high = middle;
      else low = middle + 1;
    }
    needed = [...rest.slice(low - 1, low), ...needed];
    rest = rest.slice(0, low - 1);
    if (await isEnough(needed, true)) return needed;
  }
  // The same candidates have passed before, so the task's result varies from run to run.
  return undefined;
}
