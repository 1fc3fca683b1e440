import { describe, expect } from "vitest";
import { incompressible } from "../../support/files.js";
import { cloneOf, repository } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";
import { jsonOutput } from "../../support/transcript.js";

describe("audit", () => {
  testWith("git-lfs")(
    "it offers to erase no file that a branch has, and its LFS command takes any name",
    () => {
      const repo = repository().seed({ old: incompressible(600_000) });
      repo.sh("git mv old 'a,b [1]'; git commit -qm Move; git switch -qc side");
      repo.seed({ feature: incompressible(700_000) }).git("switch", "-q", "main");
      const { largest, remedies } = jsonOutput(repo, "audit");
      expect([largest.map(({ path }) => path), remedies.largest.length]).toEqual([
        ["feature", "a,b [1]"],
        1,
      ]);
      repo.sh(remedies.largest[0].commands[0]);
      for (const name of ["side:feature", "main:a,b [1]"])
        expect(repo.blob(name)).toMatch(/^version /);
    },
  );

  testWith("git-filter-repo")(
    "its filter-repo commands drop deleted and replaced blobs, and keep the rest",
    () => {
      const origin = repository().seed({
        "gone 1": incompressible(600_000),
        shrunk: incompressible(700_000),
      });
      origin.git("rm", "-q", "gone 1");
      const repo = cloneOf(origin.seed({ shrunk: "small\n" }));
      for (const { commands } of jsonOutput(repo, "audit").remedies.largest) repo.sh(commands[0]);
      expect([jsonOutput(repo, "audit").largest.length, repo.read("shrunk")]).toEqual([
        1,
        "small\n",
      ]);
    },
  );
});
