import { expect, test } from "vitest";
import { repository } from "../support/repository.js";
import { withTasks } from "../support/tasks.js";

const logging = (hook: string, rest = {}) => ({ hook, run: 'echo "$@" >>"$OUT/log"', ...rest });
const listing = (hook: string) => ({ hook, run: 'echo {files} >>"$OUT/log"', files: ["*.txt"] });

test("prepare-commit-msg edits the message, from any folder, and sees the index of commit -a", () => {
  const run = 'echo "$2 $(git diff --cached --name-only)" >>"$1"';
  const { repo } = withTasks({ add: { hook: "prepare-commit-msg", run, cwd: "a" } }, { "a/b": "" });
  expect(repo.write({ "a/b": "b\n" }).commit("-a").status).toBe(0);
  expect(repo.git("log", "-1", "--format=%B")).toBe("Change\nmessage a/b");
});

test("a failing prepare-commit-msg task stops the commit, and those after it", () => {
  const { repo, out } = withTasks({
    second: logging("prepare-commit-msg", { after: ["first"] }),
    first: { hook: "prepare-commit-msg", run: "exit 3", message: "Ask for help." },
  });
  const { status, stderr } = repo.stage({ a: "" }).commit();
  expect(status).toBe(1);
  expect(stderr).toContain("first failed with exit code 3. Ask for help.");
  expect(stderr).toContain("second was not run");
  expect(out.has("log")).toBe(false);
});

test("post-commit runs in the working tree, on what the commit changed", () => {
  const run = 'cat {files} >"$OUT/log"';
  const { repo, out } = withTasks({ show: { hook: "post-commit", run } }, { old: "old" });
  repo.stage({ a: "staged" }).write({ a: "working" }).commit();
  expect(out.read("log")).toBe("working");
});

test("post-checkout gets git's arguments, and runs without files only if it asks for none", () => {
  const { repo, out } = withTasks({
    args: logging("post-checkout"),
    list: listing("post-checkout"),
  });
  const first = repo.git("rev-parse", "HEAD");
  repo.git("switch", "-qc", "topic");
  const second = repo.seed({ "a.txt": "", "b.md": "" }).git("rev-parse", "HEAD");
  repo.git("switch", "-q", "-");
  repo.git("switch", "-q", "topic");
  expect(out.read("log").split("\n")).toEqual([
    ...[`${first} ${first} 1`, `${second} ${first} 1`, `${first} ${second} 1`],
    ...["a.txt", ""],
  ]);
});

test.each([[[]], [["--no-ff"]], [["--squash"]]])(
  "post-merge sees what merge %s brought",
  (flags) => {
    const { repo, out } = withTasks({ list: listing("post-merge") }, { "old.txt": "" });
    repo.git("switch", "-qc", "topic");
    repo.seed({ "a.txt": "a" }).seed({ "b.txt": "b" }).git("switch", "-q", "-");
    repo.git("merge", "-q", "--no-edit", ...flags, "topic");
    expect(out.read("log")).toBe("a.txt b.txt\n");
  },
);

test("post-rewrite gets git's lines, and what an amend or a rebase changed", () => {
  const { repo, out } = withTasks({
    list: listing("post-rewrite"),
    input: { hook: "post-rewrite", run: 'cat >"$OUT/$1"' },
  });
  repo.git("switch", "-qc", "topic");
  const old = repo.seed({ "own.txt": "own" }).git("rev-parse", "HEAD");
  repo.stage({ "more.txt": "more" }).commit("--amend");
  expect(out.read("amend")).toBe(`${old} ${repo.git("rev-parse", "HEAD")}\n`);
  repo.git("switch", "-q", "-");
  repo.seed({ "theirs.txt": "theirs" }).git("rebase", "-q", "HEAD", "topic");
  expect(out.read("log")).toBe("more.txt\ntheirs.txt\n");
});

test("an event's task ends at its timeout", () => {
  const { repo } = withTasks({ slow: { hook: "post-commit", run: "sleep 100", timeout: "100ms" } });
  expect(repo.stage({ a: "" }).commit().stderr).toContain("slow was ended after 100ms");
});

test("no check and no push runs an event's task", () => {
  const { repo, out } = withTasks(
    { log: logging("post-merge", { always: true }) },
    {},
    { push: true },
  );
  repo
    .seed({ a: "" })
    .git("push", "-q", repository("--bare").root, "HEAD", "HEAD~1:refs/heads/old");
  expect(repo.stagegate("check", "--from", "HEAD~1").status).toBe(0);
  expect(repo.stagegate("check", "--all").status).toBe(0);
  expect(out.has("log")).toBe(false);
});

test("an event's task cannot be a fixer", () => {
  const repo = repository().policy("tasks:\n  a: { run: b, hook: post-merge, fix: true }");
  expect(repo.stagegate("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Remove fix"),
  });
});

test("commit-msg and pre-push tasks get git's arguments too", () => {
  const { repo, out } = withTasks({
    message: { hook: "commit-msg", run: 'cat "$1" >>"$OUT/log"' },
    push: logging("pre-push"),
    both: {
      hook: "pre-push",
      run: 'echo "$STAGEGATE_ARG1" {files} >>"$OUT/log"',
      files: ["a"],
      after: "push",
    },
  });
  const remote = repository("--bare").root;
  repo.git("remote", "add", "origin", remote);
  repo.stage({ a: "" }).commit();
  repo.git("push", "-q", "origin", "HEAD");
  expect(out.read("log")).toBe(`Change\norigin ${remote}\norigin a\n`);
});
