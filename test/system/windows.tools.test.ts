import { expect } from "vitest";
import { Folder } from "../support/folder.js";
import { realGit } from "../support/paths.js";
import { repository } from "../support/repository.js";
import { testWith } from "../support/tools.js";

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
