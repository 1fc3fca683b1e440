import { expect } from "vitest";
import { textOfSize } from "../support/files.js";
import { repository } from "../support/repository.js";
import { withRemote } from "../support/remote.js";
import { testWith } from "../support/tools.js";

const tracked = { ".gitattributes": "*.bin filter=lfs diff=lfs merge=lfs -text\n" };
const large = textOfSize(600_000);

function withLfs() {
  const repo = repository();
  repo.git("lfs", "install", "--local");
  return repo.stage(tracked);
}

testWith("git-lfs")("a large file passes as a pointer, unless its object is over max", async () => {
  const repo = withLfs().stage({ "a.bin": large, "empty.bin": "" });
  expect(await repo.findings()).toEqual([]);
  repo.policy("checks: {lfs-pointers: {max: 500KB}}");
  expect(await repo.findings()).toEqual(["lfs-pointers a.bin"]);
});

testWith("git-lfs")(
  "the same path is blocked where LFS is not installed, and the suggestion works",
  async () => {
    const repo = repository().stage({ ...tracked, "a.bin": large, "b.bin": "small" });
    expect(await repo.findings()).toEqual(["large-files a.bin", "lfs-pointers b.bin"]);
    const { stdout } = repo.stagegate("check");
    expect(stdout).not.toContain("Keep it out");
    repo.paste(stdout, "Install Git LFS");
    expect(await repo.findings()).toEqual([]);
  },
);

testWith("git-lfs")("a pointer whose attributes are not staged is blocked", async () => {
  const repo = withLfs().stage({ "a.bin": large });
  repo.git("rm", "-q", "--cached", ".gitattributes");
  expect(await repo.findings()).toEqual(["lfs-pointers a.bin"]);
});

testWith("git-lfs")("the LFS suggestion of large-files works from a subfolder", async () => {
  const repo = repository().stage({ "d/my [1].dat": large });
  repo.at("d").paste(repo.stagegate("check").stdout, "Or store");
  expect(await repo.findings()).toEqual([]);
  expect(repo.blob(":d/my [1].dat")).toMatch(/^version .*size 600000/s);
});

testWith("git-lfs").each(["push: true", "push: false"])(
  "with %s, the LFS suggestion works, and a push uploads the file",
  (setting) => {
    const { repo, remote } = withRemote(`extends: recommended\n${setting}`);
    repo.paste(repo.stage({ "art.psd": large }).commit().output, "Or store");
    expect(repo.commit().status).toBe(0);
    repo.git("push", "-q", "origin", "main");
    expect(remote.sh("find lfs/objects -type f")).toMatch(/^lfs\/objects\/\S{70}$/);
  },
);

testWith("git-lfs")("LFS is not offered where another hook would keep it from uploading", () => {
  const repo = repository().stage({ "art.psd": large }).script(".git/hooks/pre-push", "true");
  expect(repo.stagegate("check").stdout).not.toContain("git lfs");
});

testWith("git-lfs")("the suggestions for stranded files work, in both directions", async () => {
  const repo = withLfs().seed({ "d/a [1].bin": "real\n" }).stage({ ".gitattributes": "" });
  repo.at("d").paste(repo.stagegate("check").stdout, "Run");
  expect(repo.blob(":d/a [1].bin")).toBe("real\n");
  expect(await repo.findings()).toEqual([]);
  repo.seed().stage(tracked).paste(repo.stagegate("check").stdout, "Install Git LFS");
  expect(repo.blob(":d/a [1].bin")).toMatch(/^version /);
  expect(await repo.findings()).toEqual([]);
});
