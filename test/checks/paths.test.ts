import { describe, expect, test } from "vitest";
import { numberedFiles } from "../support/files.js";
import { findingsFor, repository } from "../support/repository.js";

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));

describe("junk-files", () => {
  test.each([
    ".DS_Store",
    "a/Thumbs.db",
    ".a.c.swp",
    "a.c~",
    "a.c.orig",
    "a/.env",
    ".env.local",
    "tests/__pycache__/a.pyc",
  ])("reports %s", async (path) => {
    expect(await findingsFor("junk-files: error", empty(path))).toEqual([`junk-files ${path}`]);
  });

  test("passes look-alikes, and what tests keep on purpose", async () => {
    const files = empty(
      ".env.example",
      ".env.production",
      ".envrc",
      "Cargo.toml.orig",
      "docs/node_modules.md",
      "tests/app/.env",
      "__tests__/a/node_modules/b/index.js",
      "fixtures/a.orig",
    );
    expect(await findingsFor("junk-files: error", files)).toEqual([]);
  });

  test("a folder is one finding, even among tests, and the suggestions remove it", async () => {
    const repo = repository().stage(numberedFiles(60, () => "", "tests/node_modules/a/"));
    expect(await repo.findings()).toHaveLength(1);
    const { stdout } = repo.stagegate("check");
    repo.paste(stdout, "Keep it out").git("add", ".");
    expect(repo.git("ls-files")).toBe(".gitignore");
  });
});

describe("portable-paths", () => {
  test.each([
    ["Docs/a", "docs/b"],
    ["a/README", "a/readme"],
    ["build", "Build/a"],
    ["caf\u00e9", "cafe\u0301"],
  ])("%s is tracked and %s is added", async (tracked, added) => {
    const repo = repository().seed(empty(tracked)).stage(empty(added));
    expect(await repo.findings()).toEqual([`portable-paths ${added}`]);
  });

  test.each(["aux.c", "a/NUL/b", "a:b", "a?", "dot.", "space /a"])(
    "Windows does not allow %s",
    async (path) => {
      expect(await findingsFor("portable-paths: error", empty(path))).toEqual([
        `portable-paths ${path}`,
      ]);
    },
  );

  test("an old clash, a rename by case and near misses pass", async () => {
    const repo = repository().seed(empty("Docs/a", "docs/b", "Name"));
    repo.git("mv", "Name", "name");
    repo.stage({ "docs/c": "", "docs/b": "b\n", "auxiliary.c": "", com10: "" });
    expect(await repo.findings()).toEqual([]);
  });
});

describe("symlinks", () => {
  test("links that dangle, leave or loop are reported, as the staged tree has them", async () => {
    const repo = repository()
      .stage({ "d/file": "", ".gitignore": "dist/\n" })
      .write({ unstaged: "" });
    repo.link("fine", "d/file").link("d/up", "../fine").link("folder", "d").link("later", "dist/a");
    repo.link("gone", "unstaged").link("out", "../x").link("root", "/usr").link("self", "self");
    repo.git("add", ".", ":!unstaged");
    expect(await repo.findings()).toEqual(
      ["gone", "out", "root", "self"].map((path) => `(warn) symlinks ${path}`),
    );
  });

  test("deleting a target reports the link, and no link that was broken before", async () => {
    const repo = repository().stage({ "d/file": "" }).link("a", "d").link("old", "nothing");
    repo.git("add", ".");
    repo.seed().git("rm", "-rq", "d");
    expect(await repo.findings()).toEqual(["(warn) symlinks a"]);
  });

  test("a link that became a text file", async () => {
    const repo = repository()
      .policy("checks: {symlinks: error}")
      .stage({ file: "" })
      .link("a", "file");
    // Without symlinks, git keeps the mode of a link that is a file on disk.
    repo.git("config", "core.symlinks", "true");
    repo.git("add", ".");
    repo.seed().sh("rm a");
    expect(await repo.stage({ a: "file" }).findings()).toEqual(["symlinks a"]);
    expect(await repo.stage({ a: "real text" }).findings()).toEqual([]);
  });
});

describe("submodules", () => {
  test("a repository added by accident is blocked, and the suggestion takes it out", async () => {
    const repo = repository();
    repo.sh("git init -q inner; git -C inner commit -q --allow-empty -m a; git add inner");
    expect(await repo.findings()).toEqual(["submodules inner"]);
    expect(await repo.paste(repo.stagegate("check").stdout, "Take out").findings()).toEqual([]);
  });

  test("a real one passes unless allow is false, and must keep its entry", async () => {
    const repo = repository();
    repo.git("submodule", "add", "-q", repository().seed().root, "my lib");
    expect(await repo.findings()).toEqual([]);
    expect(await repo.policy("checks: {submodules: {allow: false}}").findings()).toEqual([
      "submodules my lib",
    ]);
    expect(await repo.seed().stage({ ".gitmodules": "" }).findings()).toEqual([
      "submodules my lib",
    ]);
  });
});

test("file-names takes a whitelist, a blacklist and a pattern, for new paths", async () => {
  const policy = "checks: {file-names: {allow: [src/], deny: '*.zip', pattern: '^[a-z.]+$'}}";
  const repo = repository().policy(policy).seed({ OLD: "" });
  repo.stage({ ...empty("src/Deep/a.c", "src/a.zip", "src/B.c", "c"), OLD: "changed\n" });
  expect(await repo.findings()).toEqual([
    "file-names c",
    "file-names src/B.c",
    "file-names src/a.zip",
  ]);
});

test("protected-branches stops direct commits only", async () => {
  const repo = repository().policy("checks: {protected-branches: {branches: [main, release/*]}}");
  expect(await repo.findings()).toEqual(["protected-branches"]);
  expect(await repo.findings({ all: true })).toEqual([]);
  repo.seed().git("switch", "-qc", "release/1");
  expect(await repo.findings()).toEqual(["protected-branches"]);
  repo.git("switch", "-qc", "feature/main");
  expect(await repo.findings()).toEqual([]);
  repo.seed({ a: "" }).sh("git switch -q main; git merge -q --no-ff --no-commit feature/main");
  expect(await repo.findings()).toEqual([]);
});

test("commit-size counts new bytes and files", async () => {
  const repo = repository().policy("checks: {commit-size: {max: 10B, max-files: 3}}");
  repo.seed({ old: "x".repeat(100) }).git("mv", "old", "moved");
  expect(await repo.stage({ a: "12345", b: "67890" }).findings()).toEqual([]);
  expect((await repo.stage({ c: "1" }).report()).findings.map(({ message }) => message)).toEqual([
    "the commit adds 11 B, over the limit of 10 B",
    "the commit changes 4 files, over the limit of 3",
  ]);
});
