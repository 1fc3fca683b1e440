import { expect, test } from "vitest";
import { matchAny } from "../../src/text/path-patterns.js";

test.each([
  ["*.ts", ["a.ts", "d/.hidden/b.ts", "new\nline.ts"], ["a.tsx", "x.ts/readme"]],
  ["vendor/", ["vendor/a", "d/vendor/e/.f"], ["vendor", "vendors/a"]],
  ["vendor", ["vendor", "vendor/a"], ["vendors"]],
  ["/top.txt", ["top.txt"], ["d/top.txt"]],
  ["./src/*.{c,h}", ["src/a.h"], ["src/d/a.c", "d/src/a.c"]],
  ["src/**/gen/", ["src/gen/a", "src/x/gen/y/z"], ["gen/a"]],
  [["*.js", "!*.min.js"], ["a.js"], ["a.min.js"]],
  [[{ regex: "(?i)^DOCS/" }], ["docs/a"], ["d/docs/a"]],
])("the pattern %j", (patterns, matching, others) => {
  expect([...matching, ...others].filter(matchAny([patterns].flat()))).toEqual(matching);
});
