import { expect } from "vitest";
import { barePath } from "../support/bare-path.js";
import { textOfSize } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";
import { cloneOf, repository } from "../support/repository.js";
import { testWith } from "../support/tools.js";

const test = testWith("git-lfs");

function withLfs(before: string, after: string) {
  const remote = repository("--bare");
  const repo = repository().policy("push: true\nchecks: { lfs-pointers: { max: 1KB } }");
  repo.sh(`git remote add origin file://${remote.root}; ${before}`);
  repo.install().sh(`${after}; git lfs track '*.bin'; git add .`);
  const uploads = () => Number(remote.sh("find . -path './lfs/objects/*' -type f | wc -l"));
  return { repo: repo.seed(), remote, uploads };
}

const filters = "git lfs install --local --skip-repo";
const husky = `node ${projectRoot}/node_modules/husky/bin.js`;

test.each([
  ["set up first", "git lfs install --local", "true"],
  ["set up later", "true", `git lfs install --local || ${filters}`],
  ["with lfs.storage", "git config lfs.storage elsewhere", filters],
  ["called from husky", `${husky}; echo 'git lfs pre-push "$@"' >.husky/pre-push`, filters],
  ["beside husky", husky, filters],
])("LFS uploads only after the result: %s", (_, before, after) => {
  const { repo, uploads } = withLfs(before, after);
  const push = () => repo.tryGit("push", "origin", "main").status;
  repo.seed({ "a.bin": textOfSize(5000) });
  expect([push(), uploads()]).toEqual([1, 0]);
  repo.git("reset", "-q", "--hard", "HEAD~");
  repo.seed({ "a.bin": "small\n" });
  expect([push(), uploads()]).toEqual([0, 1]);
});

test("LFS uploads when stagegate is off, from a worktree or a clone, and after uninstall", () => {
  const { repo, remote, uploads } = withLfs("git lfs install --local", "true");
  repo.seed({ "a.bin": "1\n" }).with({ STAGEGATE: "0" }).git("push", "origin", "main");
  const worktree = new Folder();
  repo.git("worktree", "add", "-q", "-b", "other", worktree.root);
  worktree.seed({ "a.bin": "2\n" }).git("push", "origin", "other");
  const clone = cloneOf(remote).install();
  clone.sh(filters);
  clone.seed({ "b.bin": "3\n" }).git("push", "origin", "main:third");
  repo.sh("git lfs update --force");
  expect(repo.stage({ "a.bin": "4\n" }).commit().stderr).toContain("needs the pre-push hook");
  repo.install().stagegate("uninstall");
  repo.git("push", "origin", "main");
  expect(uploads()).toBe(4);
});

test("without git-lfs, a push stops only if there are LFS files", () => {
  const { repo } = withLfs("true", filters);
  const push = () => repo.with({ PATH: barePath() }).tryGit("push", "origin", "main");
  expect(push().status).toBe(0);
  repo.seed({ "a.bin": "small\n" });
  expect(push()).toMatchObject({ status: 1, stderr: expect.stringContaining("git-lfs is not on") });
});
