import { expect } from "vitest";
import { everyEvent, policyOf } from "../support/events.js";
import { Folder } from "../support/folder.js";
import { repository } from "../support/repository.js";
import { testWith } from "../support/tools.js";

testWith("git-lfs").each(["first", "later"])("LFS's hooks run once if set up %s", (when) => {
  const repo = repository().policy(policyOf(() => "true"));
  if (when === "first") repo.sh("git lfs install --local");
  repo.install().sh("git lfs install --local --skip-repo; git lfs track '*.bin'; git add .");
  const trace = new Folder();
  repo
    .seed({ "a.bin": "a\n" })
    .with({ GIT_TRACE: trace.path("log") })
    .sh(everyEvent);
  expect(trace.read("log").match(/(?<=exec: git-lfs )post-\w+/g)).toEqual([
    "post-commit",
    "post-commit",
    "post-checkout",
    "post-merge",
  ]);
});
