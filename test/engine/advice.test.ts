import { expect, test } from "vitest";
import { textOfSize } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { guarded, repository } from "../support/repository.js";

test("at a push, the command for a trial runs the task that failed", () => {
  const repo = guarded('tasks: { test: { run: "false", hook: pre-push } }');
  repo.git("remote", "add", "origin", repository("--bare").root);
  repo.git("push", "-q", "--no-verify", "origin", "HEAD");
  repo.seed({ "a.txt": "a\n" }).tryGit("push", "origin", "HEAD");
  const words = /doctor --tasks.*/
    .exec(repo.tryGit("push", "origin", "HEAD").stderr)![0]
    .split(" ");
  expect(repo.stagegate(...words)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("test failed"),
  });
});

test("--only does not pass a task of an event, which it never runs", () => {
  const repo = guarded('tasks: { deps: { run: "false", hook: post-merge } }').seed({
    "a.txt": "a\n",
  });
  expect(repo.stagegate("check", "--from", "HEAD~", "--only", "deps")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is a post-merge task"),
  });
});

test("nobody is told to stage a policy that lies outside the working tree", () => {
  const policy = new Folder()
    .write({ "p.yaml": "checks: { large-files: { max: 1KB } }" })
    .path("p.yaml");
  const { stdout } = repository()
    .stage({ "a.txt": textOfSize(2000) })
    .stagegate("check", "--config", policy);
  expect(stdout).toContain("p.yaml comes from");
});
