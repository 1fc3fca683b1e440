import fc from "fast-check";
import { expect, test } from "vitest";
import { narrow } from "../../../src/tasks/trial/narrow.js";

test("it finds exactly the needed candidates, in few tries, and confirms them last", async () => {
  const all = [...Array(12).keys()];
  await fc.assert(
    fc.asyncProperty(fc.subarray(all, { minLength: 1, maxLength: 4 }), async (needed) => {
      const tries: [number[], boolean][] = [];
      const found = await narrow(all, async (chosen, isConfirming) => {
        tries.push([chosen, isConfirming]);
        return needed.every((one) => chosen.includes(one));
      });
      expect([found, tries.at(-1)]).toEqual([needed, [needed, true]]);
      expect(tries.length).toBeLessThanOrEqual(5 * needed.length);
    }),
    { seed: 21 },
  );
});

test("a result that cannot be repeated gives no answer", async () => {
  expect(await narrow([1, 2, 3], async () => false)).toBeUndefined();
});
