import { describe, expect, test } from "vitest";
import { repository } from "../../support/repository.js";
import { blockedBy, passed, unwrapped, withTasks } from "../../support/tasks.js";

describe("in: worktree", () => {
  const format = {
    run: 'test "$PWD" = "$STAGEGATE_WORKTREE" && sed -i s/ugly/neat/ {files}',
    files: "*.txt",
    fix: true,
    in: "worktree",
  };

  test("runs in the real tree, makes no checkout, and its fix can be undone", () => {
    const { repo, out } = withTasks({ format });
    repo.stage({ "a.txt": "ugly\n", "other.md": "" }).write({ "other.md": "edited" });
    expect(repo.with({ XDG_CACHE_HOME: out.root }).commit()).toMatchObject(passed);
    expect([repo.blob("HEAD:a.txt"), repo.read("a.txt"), out.has("stagegate")]).toEqual([
      "neat\n",
      "neat\n",
      false,
    ]);
    repo.stagegate("fix", "--undo");
    expect([repo.blob(":a.txt"), repo.read("a.txt")]).toEqual(["ugly\n", "ugly\n"]);
  });

  test.each([
    "echo wip >> a.txt",
    "rm a.txt",
    "git update-index --assume-unchanged a.txt; echo wip >> a.txt",
  ])("stops and names the file after %s", (edit) => {
    const repo = withTasks({ format }).repo.stage({ "a.txt": "ugly\n", "b.txt": "ugly\n" });
    const before = repo.sh(`${edit}; cat *.txt`);
    expect(repo.commit()).toMatchObject(blockedBy(/not on disk as staged: a.txt \[format\]/));
    expect(repo.sh("cat *.txt")).toBe(before);
  });

  test.each(["", "; kill -INT $PPID; sleep 9"])(
    "an unstaged edit that is overwritten with the staged text can be had back%s",
    (end) => {
      const task = { run: `echo staged > list${end}`, files: "a", in: "worktree" };
      const { repo } = withTasks({ task }, { list: "staged\n" });
      const { output } = repo.stage({ a: "" }).write({ list: "mine\n" }).stagegate("check");
      expect(repo.blob(/list\s+\((\w+)\)/.exec(output)?.[1] ?? output)).toBe("mine\n");
    },
  );

  test("an untracked file that is overwritten can be had back", () => {
    const { repo } = withTasks({ task: { run: "echo new > notes", files: "a", in: "worktree" } });
    const { output } = repo.stage({ a: "" }).write({ notes: "mine\n" }).stagegate("check");
    expect(repo.sh(/git show \w+/.exec(unwrapped(output))?.[0] ?? "false")).toBe("mine");
  });

  test("without {files}, every matching file counts, and untracked ones are named", () => {
    const { repo } = withTasks(
      { tests: { run: "true", files: "*.txt", in: "worktree" } },
      { "old.txt": "old\n" },
    );
    expect(
      repo.stage({ "a.txt": "" }).write({ "old.txt": "wip\n", "new.txt": "" }).commit(),
    ).toMatchObject(blockedBy(/old.txt/));
    expect(unwrapped(repo.write({ "old.txt": "old\n" }).commit().stderr)).toMatch(
      /the commit lacks: new.txt\n.*passed/,
    );
  });

  test("it sees earlier fixes, later tasks see its own, and one undo covers them all", () => {
    const tasks = {
      first: { run: "sed -i s/raw/ugly/ {files}", fix: true },
      format,
      last: { run: "grep -qx neat {files} && echo end >> {files}", fix: true },
      bound: { run: "grep -q end {files}", in: "worktree" },
    };
    const { repo } = withTasks(tasks, {}, { checks: { "trailing-whitespace": { fix: true } } });
    expect(repo.stage({ "a.txt": "raw \n" }).commit()).toMatchObject(passed);
    expect([repo.blob("HEAD:a.txt"), repo.git("status", "-s")]).toEqual(["neat\nend\n", ""]);
    repo.stagegate("fix", "--undo");
    expect([repo.blob(":a.txt"), repo.read("a.txt")]).toEqual(["raw \n", "raw \n"]);
  });

  test("line endings that git converts are no difference", () => {
    const { repo } = withTasks({ format }, { ".gitattributes": "* text=auto\n" });
    expect(repo.stage({ "a.txt": "ugly\r\n" }).commit().status).toBe(0);
    expect([repo.blob("HEAD:a.txt"), repo.read("a.txt")]).toEqual(["neat\n", "neat\r\n"]);
  });

  test("a file that a fixer empties is put back, and a reader's change is left and blocks", () => {
    const fixer = withTasks({ format: { ...format, run: ": > a.txt" } }).repo.stage({
      "a.txt": "a\n",
    });
    expect([fixer.commit().status, fixer.read("a.txt")]).toEqual([1, "a\n"]);
    const reader = withTasks({ format: { ...format, fix: false } }).repo.stage({
      "a.txt": "ugly\n",
    });
    expect(reader.commit()).toMatchObject(blockedBy(/changed on disk while the task ran/));
    expect([reader.blob(":a.txt"), reader.read("a.txt")]).toEqual(["ugly\n", "neat\n"]);
  });

  test("its git sees the index of commit -a, and its git add is a fix", () => {
    const { repo } = withTasks(
      { list: { run: "git diff --cached --name-only -- a > list; git add list", in: "worktree" } },
      { a: "" },
    );
    expect(repo.write({ a: "a\n" }).commit("-a")).toMatchObject(passed);
    expect([repo.blob("HEAD:list"), repo.git("status", "-s")]).toEqual(["a\n", ""]);
  });

  test("at a push, the files must be as in the pushed commit", () => {
    const { repo } = withTasks(
      { tests: { run: "true", files: "*.txt", hook: "pre-push", in: "worktree" } },
      { "a.txt": "a\n" },
    );
    const push = () => repo.tryGit("push", repository("--bare").root, "main");
    expect(push().status).toBe(0);
    repo.stage({ "a.txt": "staged\n" });
    expect(push()).toMatchObject(blockedBy(/not on disk as committed: a.txt/));
  });

  test("at a push, git there must not answer for other commits", () => {
    const { repo } = withTasks(
      { log: { run: "git log", files: "a", hook: "pre-push", in: "worktree" } },
      { a: "" },
    );
    repo.sh("git branch other; git commit -qm Later --allow-empty");
    expect(repo.tryGit("push", repository("--bare").root, "other")).toMatchObject(
      blockedBy(/not checked out/),
    );
    repo.policy("tasks: {diff: {run: git diff --cached, in: worktree}}").seed();
    expect(repo.stagegate("check", "--from", "HEAD~1")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("as staged"),
    });
  });

  test("a file that the commit deletes must be gone from the disk too", () => {
    const { repo } = withTasks({ use: { run: "cat util", in: "worktree" } }, { util: "" });
    repo.git("rm", "-q", "--cached", "util");
    expect(repo.commit()).toMatchObject(blockedBy(/not on disk as staged: util/));
  });

  test("whatever it overwrites, or check puts back, is named and can be had again", () => {
    const run = "echo new | tee a edited other; false {files}";
    const { repo } = withTasks(
      { make: { run, files: "a", fix: true, in: "worktree" } },
      { edited: "", other: "" },
    );
    const report = unwrapped(
      repo.stage({ a: "a\n" }).write({ edited: "mine\n" }).stagegate("check").stdout,
    );
    const version = (path: string) =>
      repo.blob(new RegExp(`${path} \\((\\w+)\\)`).exec(report)![1]);
    expect([repo.read("a"), version(" a"), version("edited")]).toEqual(["a\n", "new\n", "mine\n"]);
    expect(report).toContain('outputs: ["edited", "other"]');
  });

  test("message tasks there and in the checkout keep each other's edits", () => {
    const sign = (word: string, rest: object) => ({
      run: `echo ${word} >> {files}`,
      hook: "commit-msg",
      ...rest,
    });
    const { repo } = withTasks({
      a: sign("A", {}),
      b: sign("B", { in: "worktree", after: "a" }),
      c: sign("C", { after: "b" }),
    });
    repo.stage({ a: "" }).commit();
    expect(repo.git("log", "-1", "--format=%B")).toBe("Change\nA\nB\nC");
  });
});
