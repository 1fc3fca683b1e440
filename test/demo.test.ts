import { expect, test } from "vitest";
import { Folder } from "./support/folder.js";
import { projectRoot } from "./support/paths.js";

test("the demo blocks a commit and then passes one", () => {
  expect(new Folder(projectRoot).must(process.execPath, ["scripts/demo.js"])).toMatch(
    /commit blocked[^]*stagegate: passed/,
  );
});
