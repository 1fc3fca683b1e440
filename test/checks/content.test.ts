import { describe, expect, test } from "vitest";
import { findingsFor, repository } from "../support/repository.js";

describe("gitignore", () => {
  test.each(["./big.csv", "data\\raw", "*.log # logs", " build/", "a\t", "*.tmp", "!out/keep"])(
    "reports %j",
    async (rule) => {
      const files = { ".gitignore": `out/\n*.tmp\n${rule}\n` };
      expect(await findingsFor("gitignore: error", files)).toEqual(["gitignore .gitignore:3"]);
    },
  );

  test("passes rules that work", async () => {
    const rules = [
      "# a comment",
      "  # another",
      "\\#*#",
      "\\!a",
      "a\\ b",
      "out/*",
      "!out/keep",
      "*.a",
      "!b.*",
      "*.a",
      "issue #12",
    ];
    expect(await findingsFor("gitignore: error", { ".gitignore": rules.join("\r\n") })).toEqual([]);
  });

  test("reports UTF-16, whole or appended", async () => {
    const wide = Buffer.from("\ufeff*.log\r\n", "utf16le");
    const files = { ".gitignore": wide, "a/.gitignore": Buffer.concat([Buffer.from("a\n"), wide]) };
    expect(await findingsFor("gitignore: error", files)).toEqual([
      "gitignore .gitignore",
      "gitignore a/.gitignore",
    ]);
  });

  test("require names what is not ignored, and the suggestion ignores it", async () => {
    const repo = repository().policy("checks: {gitignore: {require: [.env, build, data/]}}");
    const { findings } = await repo.stage({ ".gitignore": "build/" }).report();
    expect(findings.map(({ message }) => message)).toEqual([
      "no rule ignores .env",
      "no rule ignores data/",
    ]);
    expect(await repo.paste(repo.stagegate("check").stdout, "Keep it out").findings()).toEqual([]);
  });
});

test("executables compares the shebang with the staged mode", async () => {
  const repo = repository().policy("checks: {executables: error}");
  repo.stage({
    "lib.rs": "#![no_std]\n",
    plain: "#!/bin/sh\n",
    good: "#!/bin/sh\n",
    text: "a\n",
    program: "\x7fELF\0",
  });
  repo.git("update-index", "--chmod=+x", "good", "text", "program");
  expect(await repo.findings()).toEqual(["executables plain", "executables text"]);
});

describe("indentation", () => {
  const files = {
    "mixed.c": " \ta\n",
    "spaces.c": "    a\n * b\n",
    "tabs.c": "\t  a\n",
    Makefile: "\ta\n",
    "a.yaml": "a:\n    b: 1\n",
  };

  test.each([
    ["error", ["mixed.c"]],
    ["{style: spaces}", ["mixed.c", "tabs.c"]],
    ["{style: tabs}", ["mixed.c", "spaces.c"]],
  ])("%s", async (setting, paths) => {
    expect(await findingsFor(`indentation: ${setting}`, files)).toEqual(
      paths.map((path) => `indentation ${path}:1`),
    );
  });

  test("follows the staged .editorconfig where the policy is silent", async () => {
    const withConfig = { "spaces.c": "    a\n", ".editorconfig": "[*.c]\nindent_style = tab\n" };
    expect(await findingsFor("indentation: error", withConfig)).toEqual(["indentation spaces.c:1"]);
    expect(await findingsFor("indentation: {style: spaces}", withConfig)).toEqual([]);
  });
});

test("encoding", async () => {
  const latin = Buffer.from("a\ncaf\xe9\n", "latin1");
  const files = {
    ".editorconfig": "[*.cs]\ncharset = utf-8-bom\n[*.properties]\ncharset = latin1\n",
    bidi: "a\u202eb\n",
    bom: "\ufeffa\n",
    latin,
    "a.cs": "\ufeffa\n",
    "a.properties": latin,
    hebrew: "שלום\n",
    image: Buffer.of(0xff, 0),
  };
  expect(await findingsFor("encoding: error", files)).toEqual([
    "encoding bidi:1",
    "encoding bom:1",
    "encoding latin:2",
  ]);
});

test("binary-files", async () => {
  const files = {
    a: "a\0",
    "assets/b": "b\0",
    text: "c\n",
    wide: Buffer.from("\ufeffa", "utf16le"),
  };
  expect(await findingsFor("binary-files: {exclude: assets/}", files)).toEqual(["binary-files a"]);
});

test("notebook-outputs", async () => {
  const notebook = (cell: object) =>
    JSON.stringify({ cells: [{ source: ['"outputs": [1]'], ...cell }] });
  const files = {
    "clean.ipynb": notebook({ outputs: [], execution_count: null }),
    "count.ipynb": notebook({ outputs: [], execution_count: 3 }),
    "kept.ipynb": notebook({ outputs: [{}], metadata: { keep_output: true } }),
    "output.ipynb": notebook({ outputs: [{}] }),
  };
  expect(await findingsFor("notebook-outputs: error", files)).toEqual([
    "notebook-outputs count.ipynb:1",
    "notebook-outputs output.ipynb:1",
  ]);
});

describe("patterns", () => {
  test("deny checks changed lines, and require new files", async () => {
    const repo = repository().policy(
      "checks: {patterns: {deny: ['(?i)todo', 'é$'], require: '^// SPDX'}}",
    );
    repo.seed({ old: "TODO\n", stripped: "// SPDX\na\n" });
    repo.stage({
      old: "TODO\ntodo\n",
      stripped: "a\n",
      fine: "// SPDX\n",
      accent: "// SPDX\r\ncafé\r\n",
    });
    expect(await repo.findings()).toEqual([
      "patterns accent:2",
      "patterns old:2",
      "patterns stripped",
    ]);
  });

  test("an invalid expression is a policy error with its position", () => {
    const result = repository()
      .policy("checks:\n  patterns:\n    deny: [a, 'b(']")
      .stagegate("check");
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(".stagegate.yaml:3:15: the regular expression /b(/"),
    });
  });

  test("one that runs away ends with a message naming it", () => {
    const repo = repository().policy("checks: {patterns: {deny: '^(a+)+$'}}");
    const result = repo.stage({ a: `${"a".repeat(60)}b\n` }).stagegate("check");
    expect(result).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("/^(a+)+$/ took too long on a"),
    });
  });
});

test("strict blocks what recommended passes or only warns of", async () => {
  const files = { ".gitignore": "./a\n", script: "#!/bin/sh\n" };
  expect(await repository().stage(files).findings()).toEqual(["(warn) gitignore .gitignore:1"]);
  expect(await repository().policy("extends: strict").stage(files).findings()).toEqual([
    "gitignore .gitignore:1",
    "executables script",
  ]);
});
