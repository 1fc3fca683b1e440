import { describe, expect } from "vitest";
import { textOfSize } from "../support/files.js";
import { withRemote } from "../support/remote.js";
import { testWith } from "../support/tools.js";

const big = () => ({ big: textOfSize(600_000) });
const passed = (text: string) => ({
  status: 0,
  stderr: expect.stringContaining(`stagegate: passed (${text}`),
});

describe("pre-push", () => {
  testWith("git-lfs").each(["before", "after"])(
    "LFS objects reach the remote when LFS is set up %s stagegate",
    (when) => {
      const { repo, remote } = withRemote();
      if (when === "before") repo.stagegate("uninstall");
      repo.tryGit("lfs", "install", "--local");
      repo.install().git("lfs", "track", "big");
      repo.git("add", ".gitattributes");
      expect(repo.seed(big()).tryGit("push", "origin", "main")).toMatchObject(passed("1 commit"));
      expect(remote.sh("find lfs/objects -type f | wc -l").trim()).toBe("1");
    },
  );
});
