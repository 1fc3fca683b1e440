import { statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { numberedFiles, textOfSize } from "../../support/files.js";
import { repository } from "../../support/repository.js";
import { privateKey } from "../../support/secrets.js";

describe("stagegate fix", () => {
  test.each([
    ["trailing-whitespace: error", "a", "a \t\r\nb \n", "a\r\nb\n"],
    ["final-newline: error", "a", "a\r\nb", "a\r\nb\r\n"],
    ["final-newline: error", "a", "a\n \n\n", "a\n"],
    ["line-endings: error", "a", "a\r\nb\nc\r\n", "a\r\nb\r\nc\r\n"],
    ["line-endings: {style: lf}", "a", "a\r\nb\r\n", "a\nb\n"],
    ["indentation: {style: spaces}", "a", " \ta\n\t\tb\n", "    a\n        b\n"],
    ["encoding: error", "a", "\ufeffa\n", "a\n"],
    [
      "gitignore: error",
      ".gitignore",
      "./big.csv\na\\b\n*.log # logs\n/big.csv\n",
      "/big.csv\na/b\n# logs\n*.log\n",
    ],
    [
      "notebook-outputs: error",
      "a.ipynb",
      '{"cells": [{"execution_count": 1,  "outputs": [{}], "é": 1}]}',
      '{"cells": [{"execution_count": null,  "outputs": [], "é": 1}]}',
    ],
  ])("%s fixes %s: %j", (setting, path, before, after) => {
    const repo = repository()
      .unconverted()
      .policy(`checks:\n  ${setting}`)
      .stage({ [path]: before });
    expect(repo.stagegate("fix")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`fixed ${path} [`),
    });
    expect([repo.blob(`:${path}`), repo.read(path)]).toEqual([after, after]);
  });

  test("executables fixes the mode in both places", () => {
    const repo = repository().policy("checks: {executables: error}").stage({ run: "#!/bin/sh\n" });
    repo.stagegate("fix");
    expect(repo.git("ls-files", "-s", "run")).toMatch(/^100755/);
    expect(repo.git("diff-files")).toBe("");
    repo.stagegate("fix", "--undo");
    expect(statSync(repo.path("run")).mode & 0o111).toBe(0);
  });

  test("touches only lines in scope, unless given --all", () => {
    const repo = repository().seed({ a: "old \n", b: "old \n" }).stage({ a: "old \nnew \n" });
    repo.stagegate("fix");
    expect([repo.read("a"), repo.read("b")]).toEqual(["old \nnew\n", "old \n"]);
    repo.stagegate("fix", "--all");
    expect([repo.read("a"), repo.blob(":b")]).toEqual(["old\nnew\n", "old\n"]);
  });

  test("exits 1 while something that blocks is left", () => {
    const repo = repository().stage({ a: "a \n", big: textOfSize(600_000) });
    expect(repo.stagegate("fix")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/fixed a[^]*large-files/),
    });
  });

  test("--dry-run prints a patch that applies, and changes nothing", () => {
    const repo = repository().unconverted().stage({ "d/é": "a \r\nb" });
    const index = repo.bytes(".git/index");
    const { status, stdout, stderr } = repo.at("d").stagegate("fix", "--dry-run");
    expect([status, repo.read("d/é"), repo.bytes(".git/index")]).toEqual([0, "a \r\nb", index]);
    expect(stderr).toContain("would fix d/é");
    repo.must("git", ["apply", "--index"], stdout);
    expect(repo.blob(":d/é")).toBe("a\r\nb\r\n");
  });

  test("--dry-run shows no secret and no escape code", () => {
    const key = privateKey();
    const repo = repository().stage({ a: `${key}x \n`, b: "\x1b[2J \n" });
    const { stdout } = repo.stagegate("fix", "--dry-run");
    expect(stdout).toContain("-\\x1b[2J \n");
    for (const line of key.split("\n").slice(1, -2))
      expect(stdout).not.toContain(line.slice(0, 20));
  });

  test.each(["-dash", "a b$'\"", "new\nline", "raw\udcff"])(
    "fixes and undoes the name %j",
    (name) => {
      const repo = repository()
        .policy("checks: {trailing-whitespace: error}")
        .stage({ [name]: "a \n" });
      expect([repo.stagegate("fix").status, repo.read(name), repo.git("diff")]).toEqual([
        0,
        "a\n",
        "",
      ]);
      expect([repo.stagegate("fix", "--undo").status, repo.read(name), repo.git("diff")]).toEqual([
        0,
        "a \n",
        "",
      ]);
    },
  );

  test("needs no more git processes for more files", () => {
    const [few, many] = [2, 200].map((count) =>
      repository()
        .stage(numberedFiles(count, (index) => `${index} \n`))
        .gitCalls((repo) => repo.stagegate("fix")),
    );
    expect(many).toHaveLength(few.length);
  });

  test("a locked index changes nothing, and keeps the last undo", () => {
    const repo = repository().stage({ a: "a \n" });
    repo.stagegate("fix");
    repo.stage({ b: "b \n" }).write({ ".git/index.lock": "" });
    expect(repo.stagegate("fix")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the index is locked"),
    });
    repo.sh("rm .git/index.lock");
    repo.stagegate("fix", "--undo");
    expect([repo.read("a"), repo.read("b")]).toEqual(["a \n", "b \n"]);
  });
});
