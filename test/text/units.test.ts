import { expect, test } from "vitest";
import { parseSize } from "../../src/text/units.js";

test("sizes", () => {
  const sizes = ["500KB", "1.5 mb", "2MiB", "100M", "900B", "500", "1e3KB", "-1KB", "KB"].map(
    parseSize,
  );
  expect(sizes).toEqual([
    512_000,
    1_572_864,
    2_097_152,
    104_857_600,
    900,
    ...Array(4).fill(undefined),
  ]);
});
