// What Linux can show of the differences on Windows.
import { expect, test } from "vitest";
import { gitText } from "../../src/git/run.js";
import { withSession } from "../../src/git/session.js";
import { shellCall } from "../../src/shell/spawn-arguments.js";
import { repository } from "../support/repository.js";

test("every word reaches Git's sh in double quotes", () => {
  const words = ["it's", "[id].ts", "{a,b}", 'a "b"', "a\\", ""];
  const { args, options } = shellCall(words, "win32");
  expect(options.windowsVerbatimArguments).toBe(true);
  expect(args).toEqual([`"it's"`, '"[id].ts"', '"{a,b}"', '"a \\"b\\""', '"a\\\\"', '""']);
  expect(shellCall(words, "linux").args).toEqual(words);
});

test("the isolated git allows long paths", async () => {
  const setting = await withSession(repository().root, ({ scratch }) =>
    gitText(scratch.isolatedGit(), ["config", "core.longpaths"]),
  );
  expect(setting).toBe("true");
});
