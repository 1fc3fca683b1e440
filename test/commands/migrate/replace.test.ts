import { expect, test } from "vitest";
import { hookState, manifest, migrateReplacing } from "../../support/replace.js";
import { repository } from "../../support/repository.js";
import { unwrapped } from "../../support/tasks.js";

test("husky 4's commands get their variable", () => {
  const hooks = { "commit-msg": "sh check.sh" };
  const repo = repository().seed({
    "package.json": manifest({ husky: { hooks } }),
    "check.sh": 'grep -q Change "$HUSKY_GIT_PARAMS"',
  });
  repo.script(".git/hooks/commit-msg", "#!/bin/sh\n# husky\nexit 1");
  expect(migrateReplacing(repo).status).toBe(0);
  expect(repo.stage({ a: "" }).tryGit("commit", "-m", "other").status).toBe(1);
  expect(repo.commit().status).toBe(0);
});

test.each([
  [".husky/pre-rebase", "exit 1", "no pre-rebase hook"],
  [".husky/pre-push", "exec </dev/tty\nread answer", "needs a terminal"],
  [".husky/pre-commit", 'test -z "$(git ls-files --others)"', "untracked files"],
  ["lefthook.yml", "remotes: [{ git_url: elsewhere }]", "remotes"],
  ["simple-git-hooks.js", "module.exports = require('./other')", "simple-git-hooks.js"],
])("nothing changes if %s would lose %j", (path, text, reason) => {
  const repo = repository().seed({
    [path]: text,
    "package.json": manifest({ scripts: { prepare: "husky" } }),
  });
  const before = hookState(repo);
  const { status, stderr } = migrateReplacing(repo);
  expect([status, hookState(repo)]).toEqual([2, before]);
  expect(unwrapped(stderr)).toContain(reason);
});

test("a new task does not override its namesake in a file that the policy extends", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "test ! -e bad",
    "base.yaml": "tasks: { test: { run: test ! -e worse, always: true } }",
    ".stagegate.yaml": "extends: ./base.yaml\n",
  });
  expect(migrateReplacing(repo).status).toBe(0);
  repo.git("add", "-A");
  expect(repo.stage({ worse: "" }).commit().status).toBe(1);
});

test("init offers it, and the preset that init turned on stays on", () => {
  const repo = repository().seed({ "lefthook.yml": "pre-commit: { jobs: [{ run: 'true' }] }" });
  expect(repo.stagegate("init").stdout).toContain("migrate --replace");
  migrateReplacing(repo);
  expect(repo.stage({ a: "<<<<<<< a\n=======\n>>>>>>> b\n" }).commit().stderr).toContain(
    "conflict-markers",
  );
});

test("a push still goes through the hook that calls Git LFS", () => {
  const repo = repository().seed({
    ".husky/pre-push": 'git lfs pre-push "$@"',
    ".husky/pre-commit": "test -e a",
  });
  expect(migrateReplacing(repo.write({ ".git/lfs/objects/a": "" })).stdout).toMatch(
    /installed .*pre-push/,
  );
  expect(repo.read(".stagegate.yaml")).not.toContain("lfs");
});

test("the trial adds the ignored files that the commands need, and no others", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "npm run -s check",
    ".gitignore": "local.json\n.env\ndist\n.kit\n",
    "tsconfig.json": '{ "extends": "./.kit/tsconfig.json" }',
    "package.json": manifest({
      scripts: { check: "cat local.json .kit/tsconfig.json" },
      devDependencies: { husky: "9" },
    }),
  });
  const { stdout } = migrateReplacing(
    repo.write({ "local.json": "", ".env": "", "dist/a": "", ".kit/tsconfig.json": "" }),
    "--yes",
  );
  expect(repo.read(".stagegate.yaml")).toContain("copy: [/local.json, /.kit]");
  expect(stdout).toContain("npm uninstall husky\n  git rm :/.husky/pre-commit");
  expect(repo.stage({ a: "" }).commit().status).toBe(0);
});

test("plain migrate names the scripts that it leaves", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "false",
    ".lintstagedrc": '{ "*": "true" }',
  });
  expect(unwrapped(repo.stagegate("migrate").stdout)).toMatch(
    /husky in \.husky were left.*--replace/,
  );
  expect(repo.has(".git/hooks/pre-commit")).toBe(false);
});

test("the lock file is among the files to commit", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "false",
    "package.json": manifest({ scripts: { prepare: "husky" } }),
    "pnpm-lock.yaml": "",
  });
  expect(migrateReplacing(repo).stdout).toContain(
    "git add :/.stagegate.yaml :/package.json :/pnpm-lock.yaml",
  );
});

test("a hook that another one calls is not among the files that can go", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "false",
    ".husky/post-merge": "npm ci",
    ".husky/post-rewrite": 'sh "$(dirname "$0")/post-merge"',
  });
  expect(migrateReplacing(repo).stdout).toMatch(/git rm :\/.husky\/pre-commit\n$/);
});

test("a config inside package.json is among what can go", () => {
  const repo = repository().seed({
    "package.json": manifest({ "simple-git-hooks": { "pre-commit": "false" } }),
  });
  expect(migrateReplacing(repo).stdout).toContain(
    '# take the key "simple-git-hooks" out of package.json',
  );
});

test("a husky script that is not tracked is carried, and named", () => {
  const repo = repository().seed().write({ ".husky/pre-commit": "test ! -e bad" });
  expect(unwrapped(migrateReplacing(repo).stdout)).toContain(".husky/pre-commit is not tracked");
  expect(repo.stage({ bad: "" }).commit().status).toBe(1);
});
