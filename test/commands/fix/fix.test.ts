import { statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { guarded, numberedFiles, repository, textOfSize } from "../../support/repository.js";
import { privateKey } from "../../support/secrets.js";

const mending =
  "extends: recommended\nchecks: {trailing-whitespace: {fix: true}, final-newline: {fix: true}}";
const gap = "1\n2\n3\n4\n";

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
  ])("%s mends %s: %j", (setting, path, before, after) => {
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

  test("executables mends the mode in both places", () => {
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
    "mends and undoes the name %j",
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

describe("working files", () => {
  test("unstaged edits elsewhere in the file are merged with the fix, and stay unstaged", () => {
    const repo = guarded(mending)
      .stage({ a: `a \n${gap}` })
      .write({ a: `a \n${gap}wip \n` });
    expect(repo.commit().status).toBe(0);
    expect([repo.blob("HEAD:a"), repo.read("a")]).toEqual([`a\n${gap}`, `a\n${gap}wip \n`]);
  });

  test("an unstaged edit on the same line leaves the file, with a notice", () => {
    const repo = guarded(mending).stage({ a: "a \n" }).write({ a: "wip \n" });
    const { mtimeMs } = statSync(repo.path("a"));
    expect(repo.commit()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("Fixed in the index only: a."),
    });
    expect([repo.blob("HEAD:a"), repo.read("a"), statSync(repo.path("a")).mtimeMs]).toEqual([
      "a\n",
      "wip \n",
      mtimeMs,
    ]);
  });

  test("a deleted file stays deleted, no link is written through, and permissions stay", () => {
    const repo = guarded(mending).stage({
      gone: "a \n",
      link: "a \n",
      "d/a": "a \n",
      private: "a \n",
    });
    repo.sh("rm gone; mv link target; ln -s target link; mv d e; ln -s e d; chmod 600 private");
    expect(repo.commit().status).toBe(0);
    expect([repo.has("gone"), repo.read("target"), repo.read("e/a")]).toEqual([
      false,
      "a \n",
      "a \n",
    ]);
    expect([repo.read("private"), statSync(repo.path("private")).mode & 0o777]).toEqual([
      "a\n",
      0o600,
    ]);
  });

  const wide = (text: string) => Buffer.from(text, "utf16le");
  test.each([
    ["autocrlf", "git config core.autocrlf true", "a \r\n", "a\r\n", "a\n"],
    ["eol=crlf, a first line end", "echo 'a eol=crlf' > .gitattributes", "a", "a\r\n", "a\n"],
    ["autocrlf, saved with LF", "git config core.autocrlf true", "a \n", "a\n", "a\n"],
    ["text=auto, saved with CRLF", "echo 'a text=auto' > .gitattributes", "a \r\n", "a\r\n", "a\n"],
    [
      "working-tree-encoding",
      "echo 'a working-tree-encoding=UTF-16LE' > .gitattributes",
      wide("a \n"),
      wide("a\n"),
      "a\n",
    ],
  ])("keep their form under %s", (_, setup, before, after, blob) => {
    const repo = guarded(mending).unconverted();
    repo.sh(`${setup}; git add .`);
    expect(repo.stage({ a: before }).commit().status).toBe(0);
    expect([repo.blob("HEAD:a"), repo.bytes("a"), repo.git("status", "-s")]).toEqual([
      blob,
      Buffer.from(after),
      "",
    ]);
  });

  test("outside a sparse checkout, they stay away", () => {
    const repo = repository().seed({ "in/a": "a\n", "out/b": "b \n" });
    repo.git("sparse-checkout", "set", "--sparse-index", "in");
    expect(repo.stagegate("fix", "--all").status).toBe(0);
    expect([repo.blob(":out/b"), repo.has("out/b"), repo.git("status", "-s")]).toEqual([
      "b\n",
      false,
      "M  out/b",
    ]);
  });
});

describe("fix: true", () => {
  test.each([["-a"], ["a"], ["-i", "a"], ["--amend", "--only", "a"]])(
    "leaves git status clean after commit %s",
    (...args) => {
      const repo = guarded(mending, { a: "old\n" }).write({ a: "new \n" });
      expect(repo.commit(...args).status).toBe(0);
      expect([repo.blob("HEAD:a"), repo.read("a"), repo.git("status", "-s")]).toEqual([
        "new\n",
        "new\n",
        "",
      ]);
    },
  );

  test("commit path keeps the other staged files as they are, in a linked worktree too", () => {
    const main = guarded(mending, { a: "old\n" });
    main.git("worktree", "add", "-q", "linked");
    const repo = main.at("linked").stage({ b: "b \n" }).write({ a: "new \n" });
    expect(repo.commit("a").status).toBe(0);
    expect([repo.git("status", "-s"), repo.blob(":b")]).toEqual(["A  b", "b \n"]);
  });

  test("loses nothing under commit -a when another check then fails", () => {
    const repo = guarded(mending, { a: "old\n", b: "old\n" }).write({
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
    const repo = guarded(mending, { a: "a\n" }).stage({ a: "a \n" });
    expect(repo.commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("nothing left to commit"),
    });
    expect([repo.git("rev-list", "--count", "HEAD"), repo.git("status", "-s")]).toEqual(["1", ""]);
    expect(repo.commit("--allow-empty").status).toBe(0);
  });

  test("an undo after a stopped commit -a stages nothing", () => {
    const repo = guarded(mending, { a: "a\n" }).write({ a: "a \n" });
    expect([
      repo.commit("-a").status,
      repo.stagegate("fix", "--undo").status,
      repo.git("status", "-s"),
    ]).toEqual([1, 0, " M a"]);
  });

  test("does not make check change anything", async () => {
    const repo = guarded(mending).stage({ a: "a \n" });
    expect([await repo.findings(), repo.blob(":a")]).toEqual([["trailing-whitespace a:1"], "a \n"]);
  });

  test("two rules that undo each other end, and block", () => {
    const repo = guarded(
      "checks: {line-endings: [{style: lf, fix: true}, {style: crlf, fix: true}]}",
    );
    expect(repo.stage({ a: "a\n" }).commit().status).toBe(1);
  });
});

describe("--undo", () => {
  const fixed = () => {
    const repo = repository().stage({ a: "a \n", b: "b \n" });
    repo.stagegate("fix");
    return repo;
  };

  test.each([
    ["on disk", "echo edit > b"],
    ["in the index", "echo edit > b; git add b; echo b > b"],
  ])("refuses, wholly, after an edit %s", (_, edit) => {
    const repo = fixed();
    repo.sh(edit);
    expect(repo.stagegate("fix", "--undo")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("edited since the fix: b"),
    });
    expect([repo.read("a"), repo.blob(":a")]).toEqual(["a\n", "a\n"]);
  });

  test("works once, even after git has pruned the old blobs", () => {
    const repo = fixed();
    repo.git("prune");
    expect([repo.stagegate("fix", "--undo").status, repo.blob(":a")]).toEqual([0, "a \n"]);
    expect(repo.stagegate("fix", "--undo")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no fix to undo"),
    });
  });

  test("restores a large file and its unstaged edits", () => {
    const staged = `a \n${gap}${"long line\n".repeat(45_000)}`;
    const repo = repository()
      .stage({ a: staged })
      .write({ a: `${staged}wip\n` });
    expect([repo.stagegate("fix").status, repo.read("a").slice(0, 2)]).toEqual([0, "a\n"]);
    expect([repo.stagegate("fix", "--undo").status, repo.blob(":a"), repo.read("a")]).toEqual([
      0,
      staged,
      `${staged}wip\n`,
    ]);
  });

  test("reads a record of version 1", () => {
    const record = {
      version: 1,
      temporaryIndex: false,
      files: [
        {
          path: "a",
          before: {
            mode: "100644",
            oid: "f5eea678d87a8664e4c76e12d3ef5c4ff775ad58",
            content: "YSAK",
          },
          after: { mode: "100644", oid: "78981922613b2afb6025042ff6bd878ac1994e85" },
          working: {
            before: { mode: 0o644 },
            after: {
              mode: 0o644,
              sha256: "87428fc522803d31065e7bce3cf03fe475096631e5e07bbd7a0fde60c4cf25c7",
            },
          },
        },
      ],
    };
    const repo = repository()
      .stage({ a: "a\n" })
      .write({ ".git/stagegate/undo.json": JSON.stringify(record) });
    repo.sh("chmod 644 a");
    expect([repo.stagegate("fix", "--undo").status, repo.blob(":a"), repo.read("a")]).toEqual([
      0,
      "a \n",
      "a \n",
    ]);
  });

  test.each([
    ['{"version": 3}', "newer stagegate"],
    ['{"version": 1, "files": [{', "damaged"],
  ])("explains the record %s", (record, reason) => {
    const result = fixed().write({ ".git/stagegate/undo.json": record }).stagegate("fix", "--undo");
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  });
});
