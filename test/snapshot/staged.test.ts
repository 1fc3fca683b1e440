import { rmSync, statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { numberedFiles } from "../support/files.js";
import { Folder, temporaryFolder } from "../support/folder.js";
import { cloneOf, installedRepository, repository } from "../support/repository.js";

describe("the index is checked, not the disk", () => {
  test("a problem that is fixed on disk only blocks, and the advice is to stage", () => {
    const repo = installedRepository().stage({ "a.c": "bad \n" }).write({ "a.c": "good\n" });
    const { status, output } = repo.commit();
    expect(status).toBe(1);
    expect(output).toContain("a.c (fixed in your working file, but not staged)");
    expect(repo.paste(output, "Stage what").commit().status).toBe(0);
  });

  test("a problem that is deleted on disk only blocks", () => {
    const repo = installedRepository().stage({ "a.c": "bad \n", b: "b\n" });
    rmSync(repo.path("a.c"));
    const { output } = repo.commit();
    expect(output).toContain("deleted on disk but still staged");
    expect(repo.paste(output, "Take out").commit().status).toBe(0);
  });

  test.each([
    ["another line is edited", "old \nnew \nmore\n", false],
    ["the line is edited, but keeps its problem", "old \nnewer \n", false],
    ["only its line endings differ", "old \r\nnew \r\n", false],
    ["the new problem is gone and an old one stays", "old \nnew\n", true],
  ])("advice when on disk %s", async (_, working, isFixed) => {
    const repo = repository()
      .seed({ a: "old \n" })
      .stage({ a: "old \nnew \n" })
      .write({ a: working });
    const [{ hint }] = (await repo.report()).findings;
    expect(hint.includes("fixed this in your working file")).toBe(isFixed);
  });

  test("a clean staged file passes, and its broken working file is not touched", () => {
    const repo = installedRepository().stage({ a: "good\n" }).write({ a: "bad \n" });
    const before = statSync(repo.path("a"), { bigint: true });
    expect(repo.commit()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^stagegate: passed .*\n$/),
    });
    expect(repo.read("a")).toBe("bad \n");
    expect(statSync(repo.path("a"), { bigint: true }).mtimeNs).toBe(before.mtimeNs);
  });

  test.each(["--assume-unchanged", "--skip-worktree"])(
    "%s does not hide the blob",
    async (flag) => {
      const repo = repository().seed({ a: "a\n" }).stage({ a: "a\nbad \n" });
      repo.git("update-index", flag, "a");
      expect(await repo.write({ a: "a\n" }).findings()).toEqual(["trailing-whitespace a:2"]);
    },
  );

  test("rule files that are loosened on disk only have no effect", async () => {
    const repo = repository()
      .policy("extends: recommended")
      .stage({ ".gitignore": "*.log\n", "a.log": "x\n", b: "b \n" });
    repo.write({
      ".stagegate.yaml": "checks: {}\n",
      ".gitignore": "",
      ".gitattributes": "* -whitespace\n",
    });
    expect(await repo.findings()).toEqual(["ignored-files a.log", "trailing-whitespace b:1"]);
    expect((await repo.report()).notices).toEqual([
      expect.stringContaining(".stagegate.yaml has unstaged changes"),
    ]);
  });

  test("rule files that are tightened on disk only have no effect", async () => {
    const repo = repository()
      .policy("extends: recommended")
      .stage({ ".gitattributes": "b -whitespace\n", "a.log": "x\n", b: "b \n" });
    repo.write({
      ".stagegate.yaml": "checks: {large-files: {max: 1B}}\n",
      ".gitignore": "*.log\n",
      ".gitattributes": "",
    });
    expect(await repo.findings()).toEqual([]);
  });

  test("personal settings have no effect", () => {
    const repo = installedRepository().seed({ "é.c": "a\nb \nc\n", ".gitignore": "dir/*.log\n" });
    repo.stage({
      "é.c": "new \na\nb \nc\n",
      "dir/x.log": "x\n",
      "mine.txt": "x\n",
      "dir/Y.LOG": "x\n",
    });
    const plain = repo.commit();
    const personal = new Folder().write({
      "git/ignore": "dir/\nmine.txt\n",
      "git/attributes": "* -diff\n",
    });
    repo.write({ ".git/info/exclude": "mine.txt\n", ".git/info/attributes": "* -whitespace\n" });
    for (const setting of [
      "diff.external=false",
      "color.ui=always",
      "core.quotePath=true",
      "diff.context=9",
      "core.ignoreCase=true",
      "core.whitespace=-trailing-space",
      "diff.noprefix=true",
    ]) {
      repo.git("config", ...setting.split("="));
    }
    const variables = {
      XDG_CONFIG_HOME: personal.root,
      GIT_DIFF_OPTS: "-u9",
      GIT_LITERAL_PATHSPECS: "1",
    };
    expect(plain.output).toContain("blocked by 2 errors");
    expect(repo.with(variables).commit()).toEqual(plain);
  });

  test("a replace ref cannot swap the content", async () => {
    const repo = repository().stage({ bad: "bad \n", good: "good\n" });
    repo.sh("git replace $(git rev-parse :bad :good); git config core.useReplaceRefs true");
    expect(await repo.findings()).toEqual(["trailing-whitespace bad:1"]);
    expect(repo.install().commit().status).toBe(1);
  });
});

describe("every form of commit checks the index that git names", () => {
  const setUp = () =>
    installedRepository()
      .seed({ "d/bad": "a\n", "d/good": "a\n" })
      .write({ "d/bad": "a\nb \n", "d/good": "a\nb\n" });

  test.each([
    [["-a"], 1],
    [["-i", "bad"], 1],
    [["-i", "good"], 0],
    [["bad"], 1],
    [["--amend", "bad"], 1],
    [["--amend"], 0],
  ])("commit %j from a subfolder", (args, status) => {
    expect(
      setUp()
        .at("d")
        .commit(...args).status,
    ).toBe(status);
  });

  test("commit path leaves other staged problems out", () => {
    const repo = setUp();
    repo.git("add", "d/bad");
    expect(repo.commit("d/good").status).toBe(0);
    expect(repo.commit("--amend").status).toBe(1);
  });

  test.each([
    ["y\nn\n", 1],
    ["n\ny\n", 0],
  ])("commit -p answered %j", (answers, status) => {
    expect(setUp().run("git", ["commit", "-p", "-m", "Part"], answers).status).toBe(status);
  });
});

describe("every layout works the same", () => {
  const layouts: Record<string, () => Folder> = {
    "a first commit": () => repository(),
    "SHA-256": () => repository("--object-format=sha256"),
    "a separate git folder": () => repository(`--separate-git-dir=${temporaryFolder()}/git`),
    "a linked worktree": () => {
      const linked = new Folder();
      repository().seed().git("worktree", "add", "-q", linked.root);
      return linked;
    },
    "a submodule": () => {
      const outer = repository();
      outer.git("submodule", "add", "-q", repository().seed().root, "inner");
      return outer.at("inner");
    },
    "a split index": () => {
      const repo = repository().seed({ x: "x\n" });
      repo.sh("git config core.splitIndex true; git update-index --split-index");
      return repo;
    },
    "a sparse index": () => {
      const repo = repository().seed({ "away/x": "x\n", "in/x": "x\n" });
      repo.git("sparse-checkout", "set", "--sparse-index", "in");
      return repo;
    },
    "a relative GIT_DIR": () => {
      const home = new Folder();
      home.git("init", "-q", "--bare", "dots");
      return home.with({ GIT_DIR: "dots", GIT_WORK_TREE: "." });
    },
  };

  test.each(Object.keys(layouts))("%s", (name) => {
    const repo = layouts[name]().install();
    repo.stage({
      ".gitignore": "*.log\n",
      ".gitattributes": "skipped -whitespace\n",
      skipped: "x \n",
      a: "old \n",
    });
    expect(repo.stage({ "x.log": "x\n" }).commit().output).toContain("blocked by 2 errors");
    repo.seed().stage({ a: "old \nnew \n" });
    expect(repo.commit().output).toContain("blocked by 1 error ");
    expect(repo.stage({ a: "old \nnew\n" }).commit().status).toBe(0);
  });

  test("attributes outside a sparse cone apply", async () => {
    const repo = repository().seed({
      "away/.gitattributes": "x -whitespace\n",
      "away/x": "x \n",
      "away/y": "y \n",
      "in/x": "x\n",
    });
    repo.git("sparse-checkout", "set", "--sparse-index", "in");
    const { findings } = await repo.report({ all: true });
    expect(findings).toMatchObject([
      { path: "away/y", hint: expect.not.stringContaining("deleted") },
    ]);
  });

  test("a partial clone fetches what it lacks in a few requests", () => {
    const origin = repository().seed(numberedFiles(30, (index) => `${index} \n`, "away/file"));
    origin.sh(
      "git config uploadpack.allowFilter true; git config uploadpack.allowAnySHA1InWant true",
    );
    const calls = cloneOf(origin, "--filter=blob:none", "--sparse").gitCalls((clone) => {
      expect(clone.stagegate("check", "--all")).toMatchObject({
        stdout: expect.stringContaining("30 errors"),
        stderr: "",
      });
    });
    expect(calls.filter((call) => call.startsWith("fetch"))).toHaveLength(1);
  });
});

describe("unusual changes", () => {
  test("intent to add, deletions, a submodule bump and a mode change give no finding", async () => {
    const repo = repository();
    repo.git("submodule", "add", "-q", repository().seed().root, "sub");
    repo
      .seed({ gone: "x \n", tool: "#!/bin/sh \n", ".gitignore": "*.log\n" })
      .write({ "later.log": "x \n" });
    repo.at("sub").seed();
    repo.sh(
      "git add -f -N later.log; git rm -q gone; git add sub; git update-index --chmod=+x tool",
    );
    expect(await repo.report()).toMatchObject({ findings: [], summary: { files: 2 } });
  });

  test("a policy that is only intended is not taken for an empty one", async () => {
    const repo = repository()
      .stage({ a: "a \n" })
      .write({ ".stagegate.yaml": "checks: {trailing-whitespace: warn}\n" });
    repo.git("add", "-N", ".stagegate.yaml");
    expect(await repo.findings()).toEqual(["(warn) trailing-whitespace a:1"]);
  });

  test("nothing staged, and a file called HEAD", () => {
    const repo = installedRepository();
    expect(repo.commit("--allow-empty").status).toBe(0);
    expect(repo.stage({ HEAD: "x\n" }).commit().status).toBe(0);
  });

  test("a missing blob exits 2 and names the path", () => {
    const repo = repository().write({ ghost: "boo\n" });
    repo.git("update-index", "--add", "--info-only", "ghost");
    expect(repo.stagegate("check")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no content for ghost"),
    });
  });

  test.each([
    "a b",
    "q\"uo'te",
    "$HOME",
    "é",
    "new\nline",
    "end\n",
    "-rf",
    "_a",
    "@b",
    "raw\udcff",
    ":c",
    "st*r",
    "esc\x1b[31m",
  ])("the name %j is checked, shown safely and can be taken out", (name) => {
    const repo = installedRepository()
      .stage({ ".gitignore": "*\n!.gitignore\n!d/\n!star\n", star: "x\n" })
      .policy("checks: { ignored-files: error, trailing-whitespace: error }")
      .seed();
    repo.stage({ [name]: "\x1b[2J \n", star: "y\n" }).write({ "d/x": "" });
    const { output } = repo.commit();
    const both = output + repo.with({ SKIP: "ignored-files" }).commit().output;
    expect(both).toMatch(/\[ignored-files][^]*\[trailing-whitespace][^]*commit blocked/);
    expect(both).not.toMatch(/[\0-\x09\x0b-\x1f\ufffd]|^line/m);
    repo.at("d").paste(output, "Keep it out");
    expect(repo.git("diff", "--cached", "--name-only")).toBe("star");
  });
});

describe("merges", () => {
  const diverge = (ours: string, theirs: string) => {
    const repo = repository().seed({ shared: "1\n2\n3\n4\n5\n" });
    repo.git("switch", "-qc", "other");
    repo.seed({ shared: theirs, theirs: "their problem \n" }).git("switch", "-q", "main");
    return repo.seed({ shared: ours, ours: "our problem \n" }).install();
  };

  test("a clean merge is not blamed for either side's problems", () => {
    const merge = diverge("one \n2\n3\n4\n5\n", "1\n2\n3\n4\nfive \n").tryGit(
      "merge",
      "other",
      "-m",
      "Merge",
    );
    expect(merge).toMatchObject({ status: 0, stderr: expect.stringContaining("passed (1 file,") });
  });

  test("a conflicted merge is checked on its resolution", async () => {
    const repo = diverge("ours\n", "theirs \n");
    repo.tryGit("merge", "other");
    expect(repo.stagegate("check")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("unmerged files: shared"),
    });
    repo.git("add", "shared");
    expect(await repo.findings()).toEqual(["conflict-markers shared:1"]);
    expect(await repo.stage({ shared: "ours\ntheirs \nnew \n" }).findings()).toEqual([
      "trailing-whitespace shared:3",
    ]);
    expect(repo.commit().status).toBe(1);
    expect(repo.stage({ shared: "ours\ntheirs \n" }).commit().status).toBe(0);
  });
});

test("the number of git processes does not grow with the number of files", () => {
  const count = (files: number) =>
    repository()
      .seed({
        ".gitignore": "*.log\n",
        ".gitattributes": "* text\n",
        ...numberedFiles(files, (n) => `${n}\n`),
      })
      .stage(numberedFiles(files, (n) => `${n}\nbad \n`))
      .gitCalls((repo) => expect(repo.stagegate("check").status).toBe(1)).length;
  expect(count(150)).toBe(count(2));
});
