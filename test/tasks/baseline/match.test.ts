import { expect, test } from "vitest";
import { findOldDiagnostics } from "../../../src/tasks/baseline/match.js";
import { findNewLines } from "../../../src/tasks/baseline/other-lines.js";

const names: [string, string] = ["a", "a"];

test.each([
  [
    "File has too many lines (20). Maximum is 10.",
    "File has too many lines (15). Maximum is 10.",
    true,
  ],
  [
    "File has too many lines (15). Maximum is 10.",
    "File has too many lines (20). Maximum is 10.",
    false,
  ],
  ["Argument 2 has the wrong type", "Argument 1 has the wrong type", false],
  ["E502 line too long", "E501 line too long", false],
  ["Type '{ a: 1 }' is not a 'T'", "Type '{ a: 1; b: 2 }' is not a 'T'", true],
  ["Property 'b' is missing", "Property 'c' is missing", false],
  ['"User" has no attribute "x"', '"Person" has no attribute "x"', true],
  ['"User" has no attribute "x"', '"User" has no attribute "y"', false],
])("on an unchanged line, %s becomes %s. Old: %s", (before, after, isOld) => {
  const edits = { hunks: [], before: ["u.x + u.y"], after: ["u.x + u.y"] };
  const at = (message: string) => [{ path: "a", line: 1, message }];
  expect(findOldDiagnostics(at(after), at(before), edits, names)).toHaveLength(Number(isOld));
});

test("each of many equal findings is looked at only a few times", () => {
  const count = 20_000;
  let reads = 0;
  const counted = <Item extends object>(item: Item) =>
    new Proxy(item, { get: (target, key) => (reads++, Reflect.get(target, key)) });
  const found = (step: number) =>
    Array.from({ length: count }, (_, at) => counted({ line: step * (at + 1), message: "bad" }));
  const hunks = Array.from({ length: count }, (_, at) =>
    counted({ before: { first: at + 1, count: 0 }, after: { first: 2 * at + 1, count: 1 } }),
  );
  const edits = { hunks, before: [], after: [] };
  expect(findOldDiagnostics(found(2), found(1), edits, names)).toHaveLength(count);
  expect(reads).toBeLessThan(100 * count);
});

test.each([
  ["Done in 1.2s", "Done in 31.5s", false, false],
  ["Checked 1 file", "Checked 12 files", false, false],
  ["vet: a.go:3:9: x", "vet: a.go:14:2: x", false, false],
  ["2 problems", "1 problem", true, false],
  ["2 problems", "1 problem", false, true],
  ["and 2 more", "and 3 more", true, true],
  ["2 files failed", "3 files failed", true, true],
  ["coverage 80%", "coverage 79%", true, true],
])("the line %s becomes %s. With a problem fixed: %s. New: %s", (before, after, isFixed, isNew) => {
  expect(findNewLines([after], [before], isFixed)).toEqual(isNew ? [0] : []);
});

test("a second copy of a line is new", () => {
  expect(findNewLines(["failed", "failed"], ["failed"], true)).toEqual([1]);
});
