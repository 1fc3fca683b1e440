import { describe, expect, test } from "vitest";
import { guarded } from "../support/repository.js";

const fixingPolicy =
  "extends: recommended\nchecks: {trailing-whitespace: {fix: true}, final-newline: {fix: true}}";
const gap = "1\n2\n3\n4\n";

describe("fix: true", () => {
  test.each([["-a"], ["a"], ["-i", "a"], ["--amend", "--only", "a"]])(
    "leaves git status clean after commit %s",
    (...args) => {
      const repo = guarded(fixingPolicy, { a: "old\n" }).write({ a: "new \n" });
      expect(repo.commit(...args).status).toBe(0);
      expect([repo.blob("HEAD:a"), repo.read("a"), repo.git("status", "-s")]).toEqual([
        "new\n",
        "new\n",
        "",
      ]);
    },
  );

  test("commit path keeps the other staged files as they are, in a linked worktree too", () => {
    const main = guarded(fixingPolicy, { a: "old\n" });
    main.git("worktree", "add", "-q", "linked");
    const repo = main.at("linked").stage({ b: "b \n" }).write({ a: "new \n" });
    expect(repo.commit("a").status).toBe(0);
    expect([repo.git("status", "-s"), repo.blob(":b")]).toEqual(["A  b", "b \n"]);
  });

  test("loses nothing under commit -a when another check then fails", () => {
    const repo = guarded(fixingPolicy, { a: "old\n", b: "old\n" }).write({
      a: "new \n",
      b: "<<<<<<< HEAD\n",
    });
    expect(repo.commit("-a").status).toBe(1);
    expect([repo.read("a"), repo.read("b"), repo.git("diff", "--cached")]).toEqual([
      "new\n",
      "<<<<<<< HEAD\n",
      "",
    ]);
    expect([repo.stagegate("fix", "--undo").status, repo.read("a"), repo.blob(":a")]).toEqual([
      0,
      "new \n",
      "old\n",
    ]);
  });

  test("is reported, not applied, in a clean merge, and applied by the commit that follows", () => {
    const repo = guarded("checks: {trailing-whitespace: {fix: true, lines: all}}", { a: gap });
    repo.git("switch", "-qc", "other");
    repo.seed({ a: `first \n${gap}` }).git("switch", "-q", "main");
    const merge = repo.seed({ a: `${gap}last\n` }).tryGit("merge", "--no-edit", "other");
    expect(merge).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("would not commit a fix"),
    });
    expect(repo.blob(":a")).toContain("first \n");
    expect([repo.commit().status, repo.blob("HEAD:a")]).toEqual([0, `first\n${gap}last\n`]);
  });

  test("stops when it undoes the only change, but lets an empty commit pass", () => {
    const repo = guarded(fixingPolicy, { a: "a\n" }).stage({ a: "a \n" });
    expect(repo.commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nothing left to commit"),
    });
    expect([repo.git("rev-list", "--count", "HEAD"), repo.git("status", "-s")]).toEqual(["1", ""]);
    expect(repo.commit("--allow-empty").status).toBe(0);
  });

  test("an undo after a stopped commit -a stages nothing", () => {
    const repo = guarded(fixingPolicy, { a: "a\n" }).write({ a: "a \n" });
    expect([
      repo.commit("-a").status,
      repo.stagegate("fix", "--undo").status,
      repo.git("status", "-s"),
    ]).toEqual([1, 0, " M a"]);
  });

  test("does not make check change anything", async () => {
    const repo = guarded(fixingPolicy).stage({ a: "a \n" });
    expect([await repo.findings(), repo.blob(":a")]).toEqual([["trailing-whitespace a:1"], "a \n"]);
  });

  test("two rules that undo each other end, and block", () => {
    const repo = guarded(
      "checks: {line-endings: [{style: lf, fix: true}, {style: crlf, fix: true}]}",
    );
    expect(repo.stage({ a: "a\n" }).commit().status).toBe(1);
  });
});
