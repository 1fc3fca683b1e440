// Each real runner, through all that can happen to a repository that has both it and stagegate.
import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { detectScriptAuthor } from "../../src/install/script-author.js";
import { type Runner } from "../../src/runners/runner.js";
import { Folder } from "../support/folder.js";
import { cloneOf, repository } from "../support/repository.js";
import { lockedModules, pathWith, testWith } from "../support/tools.js";

const tools = { PATH: pathWith("lefthook", "simple-git-hooks", "prek"), MODULES: lockedModules };

interface Other {
  files: Record<string, string>;
  setUp: string;
  remove: string;
  runner?: Runner;
  /** The cells in which only a warning is possible, with what `install` says of each. */
  warns?: { reinstall?: string; worktree?: string };
}

// Counts its runs, and fails when told to.
const theirs = 'echo ran >>"$LOG" && test -z "$REFUSE" && true';
const withoutHusky = (folder: string) => `rm -r ${folder}; git config --unset core.hooksPath`;
const husky9 = (folder: string, script: string): Other => ({
  files: { [`${folder}/pre-commit`]: script },
  setUp: `node "$MODULES/husky/bin.js" ${folder}`,
  remove: withoutHusky(folder),
  warns: { worktree: "In a new worktree, husky runs no hook" },
});
const husky8 = (folder: string, script: string): Other => ({
  files: {
    [`${folder}/pre-commit`]: `#!/usr/bin/env sh\n. "$(dirname -- "$0")/_/husky.sh"\n\n${script}`,
  },
  setUp: `node "$MODULES/husky-8/lib/bin.js" install ${folder}`,
  remove: withoutHusky(folder),
  warns: { worktree: "In a new worktree, husky" },
});
const preCommit = (program: string): Other => ({
  files: {
    ".pre-commit-config.yaml":
      "repos: [{ repo: local, hooks: [{ id: a, name: a, language: system, entry: sh theirs, always_run: true, pass_filenames: false }] }]\n",
  },
  setUp: `${program} install`,
  remove: `${program} uninstall; git rm -q .pre-commit-config.yaml`,
  runner: "pre-commit",
});
const others: Record<string, Other> = {
  "a plain hook": {
    files: {},
    setUp:
      "test -e .git/hooks/pre-commit || { mkdir -p .git/hooks; cp theirs .git/hooks/pre-commit; }",
    remove: "rm .git/hooks.before-stagegate/pre-commit",
  },
  "a tracked folder": {
    files: {
      ".githooks/pre-commit": '#!/bin/sh\n. "$(dirname "$0")/$(basename "$0").sh"\n',
      ".githooks/pre-commit.sh": 'sh "$(dirname "$0")/../theirs"\n',
    },
    setUp: "git config core.hooksPath .githooks",
    remove: "git rm -q .githooks/pre-commit.before-stagegate",
  },
  "husky 9": husky9(".husky", `${theirs}\n`),
  "husky 9 elsewhere, with cd and exit": husky9(
    "web/hooks",
    "cd web\nsh ../theirs\nif true; then exit 0; fi\n",
  ),
  "husky 8": husky8(".husky", `${theirs}\n`),
  "husky 8 elsewhere, with cd and exec": husky8("web/hooks", "cd web\nexec sh ../theirs\n"),
  "simple-git-hooks": {
    files: { "package.json": '{ "simple-git-hooks": { "pre-commit": "sh theirs" } }\n' },
    setUp: "simple-git-hooks",
    remove: "git rm -q package.json; rm .git/hooks.before-stagegate/pre-commit",
    runner: "simple-git-hooks",
    warns: { reinstall: "simple-git-hooks deletes these hooks" },
  },
  lefthook: {
    files: { "lefthook.yml": "pre-commit: { commands: { a: { run: sh theirs } } }\n" },
    setUp: "lefthook install",
    remove: "lefthook uninstall; git rm -q lefthook.yml",
    runner: "lefthook",
  },
  prek: preCommit("prek"),
  "pre-commit": preCommit("pre-commit"),
};

function project({ files, setUp }: Other) {
  const repo = repository().with({ ...tools, LOG: new Folder().path("log") });
  repo.script("theirs", theirs).write(files).sh("chmod -R +x .");
  repo.policy("checks: { trailing-whitespace: error }").git("add", ".");
  repo.seed().sh(setUp);
  return repo;
}

function attempt(repo: Folder, content: string, REFUSE = "") {
  repo.stage({ "a.txt": `${Math.random()}${content}` }).sh(': >"$LOG"');
  const { status, output } = repo.with({ REFUSE }).commit();
  const ours = output.match(/stagegate: (passed|commit blocked by)/g)?.length ?? 0;
  return { passed: status === 0, ours, theirs: Number(repo.sh('wc -l <"$LOG"')), output };
}

function expectBoth(repo: Folder) {
  expect(attempt(repo, " \n")).toMatchObject({ passed: false, ours: 1 });
  expect(attempt(repo, "\n", "yes")).toMatchObject({ passed: false, theirs: 1 });
  expect(attempt(repo, "\n")).toMatchObject({ passed: true, ours: 1, theirs: 1 });
}

for (const [name, other] of Object.entries(others)) {
  (name === "pre-commit" ? testWith("pre-commit") : test)(`beside ${name}`, () => {
    const repo = project(other);
    expect(detectScriptAuthor(repo.path(".git/hooks/pre-commit"))).toBe(other.runner);
    const said = repo.stagegate("install").stdout;
    for (const warning of Object.values(other.warns ?? {})) expect(said).toContain(warning);
    repo.git("add", ".");
    expectBoth(repo);
    expect(repo.git("status", "--porcelain")).toBe("");
    expect(repo.stagegate("doctor")).toMatchObject({ status: 0 });

    // The other tool installs itself again.
    repo.sh(other.setUp);
    if (other.warns?.reinstall) {
      expect(repo.stagegate("doctor").stdout).toContain("is in its place");
      repo.install();
    }
    expectBoth(repo);
    repo.install();

    const worktree = new Folder().with(repo.env);
    repo.git("worktree", "add", "-q", worktree.root);
    if (other.warns?.worktree) worktree.sh(other.setUp);
    expect(attempt(worktree, "\n")).toMatchObject({ passed: true, ours: 1, theirs: 1 });

    const clone = cloneOf(repo).with(repo.env);
    clone.sh(other.setUp);
    expectBoth(clone.install());
    expect(clone.git("status", "--porcelain")).toBe("");

    // The other tool is removed. Where that stops a commit, the message has the way out.
    clone.sh(other.remove);
    const wayOut = /gone for good: (.*)/.exec(attempt(clone, "\n").output)?.[1];
    if (wayOut) clone.sh(wayOut);
    expect(attempt(clone, "\n")).toMatchObject({ passed: true, ours: 1, theirs: 0 });

    repo.sh(other.setUp);
    expect(repo.stagegate("uninstall").status).toBe(0);
    expect(attempt(repo, " \n")).toMatchObject({ passed: true, ours: 0, theirs: 1 });
    for (const [path, text] of Object.entries(other.files)) expect(repo.read(path)).toBe(text);
    expect(repo.sh("grep -rl stagegate-managed . --exclude-dir=objects || true")).toBe("");
    expect(repo.sh("find . -name '*before-stagegate*'")).toBe("");
  });
}

test("lefthook's unasked reinstallation, after a change of its config, is undone", () => {
  const repo = project(others.lefthook).install();
  repo.stage({ "lefthook.yml": `${repo.read("lefthook.yml")}colors: false\n` });
  repo.sh("touch -t 209901010000 lefthook.yml");
  expect(attempt(repo, "\n")).toMatchObject({
    passed: true,
    ours: 1,
    theirs: 1,
    output: expect.stringContaining("lefthook had displaced"),
  });
  expect(attempt(repo, " \n")).toMatchObject({ passed: false, ours: 1 });
});

test("a commit that gets past the hook that lefthook displaced is stopped", () => {
  const repo = project(others.lefthook).install().stage({ "a.txt": "bad \n" });
  repo.sh("lefthook install");
  rmSync(repo.path(".git/hooks/post-index-change"));
  expect(repo.commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not checked"),
  });
  expect(repo.commit().stderr).toContain("commit blocked");
});

test("so it is where the policy has the guard's hook for a task", () => {
  const repo = project(others.lefthook);
  repo.policy('extends: recommended\ntasks: { a: { run: "true", hook: prepare-commit-msg } }');
  repo.install().stage({ "a.txt": "bad \n" }).sh("lefthook install");
  rmSync(repo.path(".git/hooks/post-index-change"));
  expect(repo.commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("not checked"),
  });
});

test("lefthook may install itself after stagegate in a fresh clone", () => {
  const clone = cloneOf(project(others.lefthook)).with({ ...tools, LOG: new Folder().path("log") });
  clone.install().sh("lefthook install");
  expectBoth(clone);
});

testWith("pre-commit")("a hook that pre-commit had displaced survives its reinstallation", () => {
  const repo = project({ ...others["pre-commit"], setUp: "true" });
  repo.script(".git/hooks/pre-commit", "echo plain hook").sh("pre-commit install");
  const runs = () => attempt(repo, "\n").output.match(/plain hook/g);
  repo.install();
  expect(runs()).toHaveLength(1);
  repo.sh("pre-commit install");
  expect(runs()).toHaveLength(1);
  repo.stagegate("uninstall");
  expect(runs()).toHaveLength(1);
});

testWith("git-lfs")("LFS's post-commit hook, which lefthook calls itself, runs once", () => {
  const files = { "lefthook.yml": "post-commit: { commands: { a: { run: sh theirs } } }\n" };
  const repo = project({ ...others.lefthook, files });
  repo.policy('tasks: { a: { run: "true", hook: post-commit } }');
  repo.install().sh("git lfs install --local --skip-repo; git lfs track '*.bin'");
  const trace = new Folder();
  const traced = repo.stage({ "a.bin": "a\n" }).with({ GIT_TRACE: trace.path("log") });
  traced.commit();
  expect(trace.read("log").match(/exec: git-lfs post-commit/g)).toHaveLength(1);
});

test("a runner that has written over husky's generated hooks is noticed", () => {
  const files = { "package.json": '{ "simple-git-hooks": { "pre-commit": "sh theirs" } }' };
  const repo = project({ ...others["husky 9"], files }).install();
  repo.sh("simple-git-hooks");
  expect(repo.stagegate("doctor").stdout).toContain(".husky/_/pre-commit is not husky's");
  expect(repo.stagegate("install")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(".husky/_/pre-commit is not husky's"),
  });
});

test("a merge is checked under husky 9.0, which generates no script for that hook", () => {
  const repo = project({ ...others["husky 9"], setUp: 'node "$MODULES/husky-9.0/bin.mjs"' });
  repo.git("switch", "-qc", "side");
  repo.seed({ "a.txt": "a\n" }).git("switch", "-q", "main");
  repo.install().git("add", ".");
  expect(repo.seed().tryGit("merge", "--no-edit", "side").output).toContain("stagegate: passed");
  rmSync(repo.path(".husky/_/pre-merge-commit"));
  expect(repo.stagegate("doctor").stdout).toMatch(/git runs no hook\n.* install\n/);
});
