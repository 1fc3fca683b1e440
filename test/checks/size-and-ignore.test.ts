import { describe, expect, test } from "vitest";
import { numberedFiles, textOfSize } from "../support/files.js";
import { installedRepository, findingsFor, repository } from "../support/repository.js";

describe("large-files", () => {
  test("500KB is 512,000 bytes", async () => {
    const { findings } = await repository()
      .stage({ at: textOfSize(512_000), over: textOfSize(512_001) })
      .report();
    expect(findings).toMatchObject([
      { path: "over", message: "512,001 bytes, over the limit of 500 KB" },
    ]);
  });

  test("a tracked file may not grow past the limit, and can be unstaged as the report says", () => {
    const repo = installedRepository()
      .seed({ a: "a\n" })
      .stage({ a: textOfSize(600_000), b: "b\n" });
    const { status, output } = repo.commit();
    expect(status).toBe(1);
    expect(repo.paste(output, "Unstage").commit().status).toBe(0);
    expect(repo.bytes("a")).toHaveLength(600_000);
  });

  test("the suggestions work on a first commit, from a subfolder", () => {
    const repo = installedRepository().stage({
      "d/big [1].bin": textOfSize(600_000),
      "d/big2": textOfSize(600_001),
      ".gitignore": "",
    });
    const { output } = repo.write({ ".gitignore": "no-final-newline" }).commit();
    repo.at("d").paste(output, "Keep it out").git("add", "-A");
    expect(repo.commit().status).toBe(0);
    expect(repo.git("ls-files")).toBe(".gitignore");
  });

  test("lock files have a roomier limit, unless the policy sets max alone", async () => {
    const big = textOfSize(700_000);
    const repo = repository().stage({ "a/yarn.lock": big, "go.sum": big, "data.lock": big });
    const refused = async (options: string) =>
      (await repo.policy(`checks: { large-files: ${options} }`).report()).findings.map(
        ({ path }) => path,
      );
    expect(await refused("error")).toEqual(["data.lock"]);
    expect(await refused("{ max: 500KB }")).toEqual(["a/yarn.lock", "data.lock", "go.sum"]);
    expect(await refused("{ max: 500KB, max-lock-file: 1MB }")).toEqual(["data.lock"]);
    expect(await refused("{ max: 1MB, max-lock-file: 500KB }")).toEqual(["a/yarn.lock", "go.sum"]);
  });

  test("nothing advises a lock file out of git", () => {
    const repo = repository()
      .policy("extends: recommended\nchecks: { large-files: { max: 1KB } }")
      .stage({ "yarn.lock": textOfSize(2000), ".gitignore": "yarn.lock\n" });
    const { stdout } = repo.stagegate("check");
    expect(stdout).toMatch(
      /\[ignored-files][^]*max-lock-file[^]*\nAllow it.*\n.* allow :\/yarn.lock/,
    );
    repo.seed().write({ "uv.lock": textOfSize(2000) });
    const audit = repo.stagegate("audit", "--large", "1KB").stdout;
    expect(audit).toContain("uv.lock");
    expect(stdout + audit).not.toMatch(/git rm|lfs| ignore :/);
  });

  test("an oversized file may be moved, and warns when edited", async () => {
    const lines = "line\n".repeat(120_000);
    const repo = repository().seed({ big: lines });
    repo.git("mv", "big", "moved");
    expect(await repo.findings()).toEqual([]);
    expect(await repo.stage({ moved: `${lines}more\n` }).findings()).toEqual([
      "(warn) large-files moved",
    ]);
  });

  test("a copy of an oversized file is new", async () => {
    const big = textOfSize(600_000);
    expect(await repository().seed({ big }).stage({ copy: big }).findings()).toEqual([
      "large-files copy",
    ]);
  });

  test("a refused blob is not read, and one that has shrunk on disk is said to be fixed", async () => {
    const { findings } = await repository()
      .stage({ big: "x \n".repeat(200_000) })
      .write({ big: "x\n" })
      .report();
    expect(findings).toMatchObject([
      { check: "large-files", hint: expect.stringContaining("fixed this in your working file") },
    ]);
  });

  test("a blob over 64 MB is not read, and a warning says so", async () => {
    const files = { huge: Buffer.alloc(64 * 1024 * 1024 + 1, " ") };
    expect(await findingsFor("trailing-whitespace: error", files)).toEqual([
      "(warn) content-limit huge",
    ]);
  });
});

test("recommended warns of an oversized commit, and names the of the largest folders", async () => {
  const megabytes = (count: number, folder: string) =>
    numberedFiles(count * 4, (index) => `${folder}${index}\0`.padEnd(256 * 1024), folder);
  const repo = repository().stage({
    ...megabytes(2, "a/"),
    ...megabytes(8, "src/assets/raw/"),
    ...megabytes(1, "light/"),
    "src/main.c": "\0",
  });
  expect((await repo.report()).findings).toMatchObject([
    {
      check: "commit-size",
      level: "warn",
      message:
        "the commit adds 11 MB, over the limit of 10 MB: 8 MB in src/assets/raw/, 2 MB in a/",
    },
  ]);
});

describe("ignored-files", () => {
  test("a forced add names the rule, in a root or a nested file", async () => {
    const files = {
      ".gitignore": "# logs\n*.log\n",
      "d/.gitignore": "/out/\n",
      "a.log": "x\n",
      "d/out/b": "x\n",
      "out/c": "x\n",
    };
    expect((await repository().stage(files).report()).findings).toMatchObject([
      { path: "a.log", level: "error", message: 'ignored by the rule "*.log" at .gitignore:2' },
      { path: "d/out/b", message: 'ignored by the rule "/out/" at d/.gitignore:1' },
    ]);
  });

  test.each([
    ["*.csv\n!keep.csv\n", ["a.csv"]],
    ["*\n!*/\n!*.c\n!.*\n", ["a.csv", "keep.csv", "src/x.o"]],
    ["src/\n!src/x.c\n", ["src/x.c"]],
    ["\ufeff*.o\r\n\r\n", ["src/x.o"]],
  ])("agrees with git on %j", async (rules, ignored) => {
    const files = {
      ".gitignore": rules,
      "a.csv": "",
      "keep.csv": "",
      "src/x.c": "",
      "src/x.o": "",
    };
    expect(await findingsFor("ignored-files: error", files)).toEqual(
      ignored.map((path) => `ignored-files ${path}`),
    );
  });

  test("a new rule over tracked files warns, with a command that works", async () => {
    const repo = repository().seed({ ".gitignore": "*.old\n", "a.old": "x\n", "d/a.log": "x\n" });
    repo.stage({ ".gitignore": "*.old\n*.log\n" });
    expect(await repo.findings()).toEqual(["(warn) ignored-files d/a.log"]);
    const { status, stdout } = repo.stagegate("check");
    expect(status).toBe(0);
    expect(stdout).toContain("git rm --cached -f -- :/d/a.log");
    expect(await repo.paste(stdout, "Take out").findings()).toEqual([]);
  });

  test("many folder rules still tell a file from a folder", async () => {
    const rules = `${Array.from({ length: 200 }, (_, index) => `d${index}/\n`).join("")}*.log\n`;
    const repo = repository().stage({ ".gitignore": rules, d1: "", "a/d2/b": "", "a/c.log": "" });
    expect(await repo.findings()).toEqual(["ignored-files a/c.log", "ignored-files a/d2/b"]);
  });

  test("dropping an exception covers a tracked file too", async () => {
    const repo = repository().seed({
      ".gitignore": "*.log\n",
      "d/.gitignore": "!a.log\n",
      "d/a.log": "x\n",
    });
    repo.git("rm", "-q", "d/.gitignore");
    expect(await repo.findings()).toEqual(["(warn) ignored-files d/a.log"]);
  });

  test("a .gitignore that is moved covers the tracked files of its new folder", async () => {
    const repo = repository().seed({ "a/.gitignore": "*.log\n", "b/x.log": "x\n" });
    repo.git("mv", "a/.gitignore", "b/.gitignore");
    expect(await repo.findings()).toEqual(["(warn) ignored-files b/x.log"]);
  });

  test("changing an ignored file warns; moving a file to an ignored name blocks", async () => {
    const repo = repository()
      .seed({ ".gitignore": "*.log\n", "a.log": "x\n", b: "b\n" })
      .stage({ "a.log": "y\n" });
    repo.git("mv", "b", "b.log");
    expect(await repo.findings()).toEqual(["(warn) ignored-files a.log", "ignored-files b.log"]);
  });
});

test("an empty .gitkeep passes everything", async () => {
  expect(await repository().stage({ "data/.gitkeep": "" }).findings()).toEqual([]);
});
