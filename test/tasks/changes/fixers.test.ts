import { describe, expect, test } from "vitest";
import { withTasks } from "../../support/tasks.js";

describe("tasks that write", () => {
  const upper = "sed -i.old s/a/A/ {files}";

  test.each([
    [`${upper}; false`, "exit code 1"],
    [": > a", "emptied this file"],
    ["rm a", "deleted this file"],
  ])("nothing is kept of the fixer %s", (run, reason) => {
    const repo = withTasks({ fixer: { run, fix: true } }).repo.stage({ a: "a\n" });
    expect(repo.commit()).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
    expect([repo.blob(":a"), repo.read("a")]).toEqual(["a\n", "a\n"]);
  });

  test("a fixer's changes to other files are dropped, with a notice", () => {
    const { repo } = withTasks(
      { fixer: { run: `${upper} other`, fix: true }, reader: "grep -q a other" },
      { other: "a\n" },
    );
    expect(repo.stage({ a: "a\n" }).commit()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/not given[^]*other/),
    });
    expect([repo.blob("HEAD:a"), repo.blob("HEAD:other"), repo.git("status", "-s")]).toEqual([
      "A\n",
      "a\n",
      "",
    ]);
  });

  test("without fix it fails, alone among its neighbours, and stagegate fix applies its changes", async () => {
    const { repo } = withTasks(
      {
        innocent: "true",
        stale: "grep -q new list",
        generate: "grep -q new list || echo new > list",
      },
      { list: "old\n" },
    );
    expect(await repo.stage({ a: "a\n" }).findings()).toEqual(["stale", "generate list"]);
    expect([repo.commit().status, repo.read("list")]).toEqual([1, "old\n"]);
    expect([repo.stagegate("fix").status, repo.read("list"), repo.commit().status]).toEqual([
      0,
      "new\n",
      0,
    ]);
  });

  test("stagegate fix takes the work of a tool that fails because it changed something", () => {
    const { repo } = withTasks({
      tool: "grep -q a {files} || exit 0; sed -i.old s/a/A/ {files}; exit 1",
    });
    expect([repo.stage({ a: "a\n" }).stagegate("fix").status, repo.blob(":a")]).toEqual([0, "A\n"]);
  });

  test("a file that a fixer creates is dropped before a reader can pass on it", () => {
    const { repo } = withTasks({ fixer: { run: "touch made", fix: true }, reader: "test -e made" });
    expect(repo.stage({ a: "" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/dropped:\s+made/),
    });
  });

  test("a failed fixer's edit is not staged under its neighbour's name", () => {
    const { repo } = withTasks({
      bad: { run: "echo junk >> b; false {files}", files: "a", fix: true, level: "warn" },
      good: { run: "sed -i.old s/b/B/ {files}", files: "b", fix: true },
    });
    expect([repo.stage({ a: "", b: "b\n" }).commit().status, repo.blob("HEAD:b")]).toEqual([
      0,
      "B\n",
    ]);
  });

  test("readers check the final content, and files that a fix brings in", () => {
    const late = withTasks({
      reader: "! grep A {files}",
      fixer: { run: upper, fix: true, after: "reader" },
    });
    expect(late.repo.stage({ a: "a\n" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("[reader]"),
    });
    const { repo } = withTasks(
      {
        generate: { run: "echo new > list", files: "a" },
        lint: { run: "false {files}", files: "list" },
      },
      { list: "old\n" },
    );
    expect(repo.stage({ a: "" }).stagegate("fix")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("[lint]"),
    });
  });

  test("no task is blamed for a blob that was committed before its text attribute", () => {
    const { repo } = withTasks({ reader: "touch old" }, { old: "a\r\n" });
    expect(repo.stage({ ".gitattributes": "* text\n" }).commit().status).toBe(0);
  });

  test("checks check a fixer's result", () => {
    const { repo } = withTasks(
      { fixer: { run: "sed -i.old -e 's/ $//' -e 's/b/b /' {files}", fix: true } },
      {},
      { extends: "recommended" },
    );
    expect(repo.stage({ a: "a \n" }).commit().status).toBe(0);
    expect(repo.stage({ b: "b\n" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("[trailing-whitespace]"),
    });
  });

  test("tools and working files see the smudged form, and the blob stays clean", () => {
    const { repo, out } = withTasks({
      fixer: {
        run: 'cat {files} > "$OUT/seen"; printf "more\\r\\n" >> a.x',
        files: "*.x",
        fix: true,
      },
    });
    repo.sh(
      "git config filter.case.clean 'tr a-z A-Z'; git config filter.case.smudge 'tr A-Z a-z'",
    );
    expect(
      repo.stage({ ".gitattributes": "*.x filter=case eol=crlf\n", "a.x": "text\r\n" }).commit()
        .status,
    ).toBe(0);
    expect([out.read("seen"), repo.read("a.x"), repo.blob("HEAD:a.x")]).toEqual([
      "text\r\n",
      "text\r\nmore\r\n",
      "TEXT\nMORE\n",
    ]);
  });
});
