// What Linux can show of the differences on Windows.
import { expect, test } from "vitest";
import { gitText } from "../../src/git/run.js";
import { withSession } from "../../src/git/session.js";
import { shellCall } from "../../src/tasks/shell-path.js";
import { Folder, realGit, repository } from "../support/repository.js";
import { testWith } from "../support/tools.js";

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

testWith("git-lfs")("git-lfs writes no hooks where /dev/null is a relative path", () => {
  const tools = new Folder().script(
    "git",
    `#!/bin/bash\nexec ${realGit} "\${@/=\\/dev\\/null/=dev/null}"`,
  );
  const repo = repository().policy(
    'tasks: { f: { run: "sed -i s/a/b/ {files}", files: "*.svg", fix: true } }',
  );
  repo.sh("git lfs install --local; git lfs track '*.svg'; echo a >x.svg; git add .");
  repo.with({ PATH: `${tools.root}:${process.env.PATH}` }).stagegate("fix");
  expect([repo.read("x.svg"), repo.has("dev")]).toEqual(["b\n", false]);
});
