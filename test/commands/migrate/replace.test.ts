import { beforeAll, expect, test } from "vitest";
import { withScripts } from "../../../src/migrate/prepare-script.js";
import { pathWith } from "../../support/packages.js";
import { cloneOf, Folder, repository, type Files } from "../../support/repository.js";
import { unwrapped } from "../../support/tasks.js";

let PATH: string;
beforeAll(() => {
  PATH = pathWith("husky@9", "lefthook@2", "simple-git-hooks@2");
});

const once = 'echo ran >>"$OUT/log" && test ! -e bad';
const message = 'grep -q Change "$1"';
const manifest = (data: object) => `${JSON.stringify(data, null, "\t")}\n`;
const replace = (repo: Folder, ...flags: string[]) =>
  repo.stagegate("migrate", "--replace", ...flags);
const state = (repo: Folder) =>
  repo.sh("git status --porcelain; git diff; cat .git/config; ls .git/hooks* 2>&1 || :");

const setUps: [string, Files, string][] = [
  ["husky", { ".husky/pre-commit": once, ".husky/commit-msg": message }, "husky"],
  [
    "husky in a subfolder",
    { "web/.husky/pre-commit": once, "web/.husky/commit-msg": message },
    "husky web/.husky",
  ],
  [
    "simple-git-hooks",
    {
      ".simple-git-hooks.cjs": `module.exports = ${JSON.stringify({ "pre-commit": once, "commit-msg": message })}`,
    },
    "simple-git-hooks",
  ],
  [
    "lefthook",
    {
      "lefthook.yml": JSON.stringify({
        "pre-commit": { jobs: [{ run: once }] },
        "commit-msg": { jobs: [{ run: "grep -q Change {1}" }] },
      }),
    },
    "lefthook install",
  ],
  [
    "a tracked folder",
    {
      "tools/hooks/pre-commit": `#!/bin/sh\n${once}`,
      "tools/hooks/commit-msg": `#!/usr/bin/env bash\n[[ $(<"$1") = Change ]]`,
    },
    "git config core.hooksPath tools/hooks",
  ],
];

test.each(setUps)(
  "%s is replaced here, and in a teammate's clone by the next install",
  (_, files, prepare) => {
    const repo = repository()
      .with({ PATH })
      .write({ ...files, "package.json": manifest({ scripts: { prepare } }) });
    repo.sh(
      `[ ! -d tools ] || chmod +x tools/hooks/*; git add -A; git commit -qm Seed; ${prepare}`,
    );
    const teammate = cloneOf(repo).with({ PATH });
    teammate.sh(prepare);
    function expectGuarded(clone: Folder, name: string) {
      const out = new Folder();
      const at = clone.with({ OUT: out.root });
      expect(at.stage({ [name]: "" }).commit().status).toBe(0);
      expect(out.read("log")).toBe("ran\n");
      expect(at.stage({ [`${name}2`]: "" }).tryGit("commit", "-m", "other").status).toBe(1);
      expect(at.stage({ bad: "" }).commit().status).toBe(1);
      clone.git("rm", "-qf", "bad", `${name}2`);
    }

    const before = state(repo);
    expect(replace(repo, "--dry-run")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("replaces: ["),
    });
    expect(state(repo)).toBe(before);
    expect(replace(repo).status).toBe(0);
    expect(repo.read("package.json")).toBe(
      manifest({ scripts: { prepare: "stagegate install || exit 0" } }),
    );
    repo.git("add", "-A");
    expectGuarded(repo, "mine");
    expect(repo.stagegate("doctor").status).toBe(0);

    teammate.git("pull", "-q");
    expectGuarded(teammate, "before");
    teammate.install();
    expectGuarded(teammate, "after");
    expect(teammate.read(".git/config")).not.toContain("hooksPath");
    expect(teammate.stage({ last: "" }).with({ OUT: new Folder().root }).commit().stderr).toContain(
      "stagegate: passed",
    );
  },
);

test("husky 4's commands get their variable", () => {
  const hooks = { "commit-msg": "sh judge.sh" };
  const repo = repository().seed({
    "package.json": manifest({ husky: { hooks } }),
    "judge.sh": 'grep -q Change "$HUSKY_GIT_PARAMS"',
  });
  repo.script(".git/hooks/commit-msg", "#!/bin/sh\n# husky\nexit 1");
  expect(replace(repo).status).toBe(0);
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
  const before = state(repo);
  const { status, stderr } = replace(repo);
  expect([status, state(repo)]).toEqual([2, before]);
  expect(unwrapped(stderr)).toContain(reason);
});

test("a failed install leaves the old runner whole", () => {
  const repo = repository().with({ PATH }).seed({ ".husky/pre-commit": "false" });
  repo
    .script(".git/hooks/pre-commit", "echo one")
    .script(".git/hooks.before-stagegate/pre-commit", "echo two")
    .sh("husky");
  const before = state(repo);
  expect([replace(repo).status, state(repo)]).toEqual([2, before]);
});

test("an existing policy gains the tasks, and stagegate's line leaves husky's script", () => {
  const repo = repository().with({ PATH }).seed({ ".husky/pre-commit": "test ! -e bad\n" });
  repo.policy("# Ours.\nextends: recommended\ntasks:\n  test: test ! -e worse").sh("husky");
  expect(unwrapped(replace(repo.install()).stdout)).toContain(
    "once you have staged .stagegate.yaml",
  );
  expect(repo.read(".stagegate.yaml")).toMatch(
    /^# Ours.\nextends: recommended\n[^]*worse[^]*test-2/,
  );
  expect(repo.git("status", "--porcelain", ".husky")).toBe("");
  const written = repo.read(".stagegate.yaml");
  expect([replace(repo).status, repo.read(".stagegate.yaml")]).toEqual([0, written]);
  repo.git("add", "-A");
  expect(repo.stage({ bad: "" }).commit().stderr).toContain("test-2");
});

test("a new task does not override its namesake in a file that the policy extends", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "test ! -e bad",
    "base.yaml": "tasks: { test: { run: test ! -e worse, always: true } }",
    ".stagegate.yaml": "extends: ./base.yaml\n",
  });
  expect(replace(repo).status).toBe(0);
  repo.git("add", "-A");
  expect(repo.stage({ worse: "" }).commit().status).toBe(1);
});

test("init offers it, and the preset that init turned on stays on", () => {
  const repo = repository().seed({ "lefthook.yml": "pre-commit: { jobs: [{ run: 'true' }] }" });
  expect(repo.stagegate("init").stdout).toContain("migrate --replace");
  replace(repo);
  expect(repo.stage({ a: "<<<<<<< a\n=======\n>>>>>>> b\n" }).commit().stderr).toContain(
    "conflict-markers",
  );
});

test("a hooks folder for all repositories stays out of force", () => {
  const shared = new Folder().script("hooks/pre-commit", "exit 1");
  shared.write({
    config: `[core]\nhooksPath = ${shared.path("hooks")}\n[user]\nname = a\nemail = a@b.test`,
  });
  const repo = repository()
    .seed({ ".husky/pre-commit": "test ! -e bad" })
    .with({ PATH, GIT_CONFIG_GLOBAL: shared.path("config") });
  repo.sh("husky");
  replace(repo);
  expect(repo.stage({ a: "" }).commit().stderr).toContain("stagegate: passed");
});

test("a push still goes through the hook that calls Git LFS", () => {
  const repo = repository().seed({
    ".husky/pre-push": 'git lfs pre-push "$@"',
    ".husky/pre-commit": "test -e a",
  });
  expect(replace(repo.write({ ".git/lfs/objects/a": "" })).stdout).toMatch(/installed .*pre-push/);
  expect(repo.read(".stagegate.yaml")).not.toContain("lfs");
});

test("ignored files are copied if a command names them, and proposed if tools read them unasked", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "npm run -s check",
    ".gitignore": "local.json\n.env\ndist\n.kit\n",
    "tsconfig.json": '{ "extends": "./.kit/tsconfig.json" }',
    "package.json": manifest({
      scripts: { check: "cat local.json .kit/tsconfig.json" },
      devDependencies: { husky: "9" },
    }),
  });
  const { stdout } = replace(
    repo.write({ "local.json": "", ".env": "", "dist/a": "", ".kit/tsconfig.json": "" }),
  );
  expect(repo.read(".stagegate.yaml")).toContain("copy: [/.kit, /local.json]");
  expect(unwrapped(stdout)).toContain("copy: [/.kit, /local.json, /.env]");
  expect(stdout).toContain("npm uninstall husky\n  git rm :/.husky/pre-commit");
  expect(repo.stage({ a: "" }).commit().status).toBe(0);
});

test.each([
  ["cd .. && husky install web/.husky", "stagegate install || exit 0"],
  ["npm run build && husky", "npm run build && (stagegate install || exit 0)"],
  ["is-ci || husky", "is-ci || (stagegate install || exit 0)"],
  ["husky install && chmod ug+x .husky/*", "stagegate install || exit 0"],
  ["chmod -R +x ./.husky && husky", "stagegate install || exit 0"],
  ["husky && chmod +x bin/*", "(stagegate install || exit 0) && chmod +x bin/*"],
  ["if [ -d .git ]; then husky; fi", "if [ -d .git ]; then (stagegate install || exit 0); fi"],
  ["node .husky/install.mjs", "stagegate install || exit 0"],
  ["node set-up.js", "node set-up.js && (stagegate install || exit 0)"],
])("the prepare script %j becomes %j", (prepare, expected) => {
  const repo = repository().seed({
    ".husky/pre-commit": "false",
    "package.json": manifest({ scripts: { prepare } }),
  });
  replace(repo);
  expect(JSON.parse(repo.read("package.json")).scripts).toEqual({ prepare: expected });
});

test.each([
  ['{"name": "a"}', '{"name": "a","scripts": {"prepare": "x"}}'],
  [
    '{\r\n    "a": 1\r\n}',
    '{\r\n    "a": 1,\r\n    "scripts": {\r\n        "prepare": "x"\r\n    }\r\n}',
  ],
  [
    '{ "scripts": { "a": "b" }, "c": [1,2] }',
    '{ "scripts": { "a": "b", "prepare": "x" }, "c": [1,2] }',
  ],
  ['{ "scripts": {} }', '{ "scripts": {"prepare": "x"} }'],
])("a script is added to %j in its own style", (before, after) => {
  expect(withScripts(before, { prepare: "x" })).toBe(after);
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
  expect(replace(repo).stdout).toContain(
    "git add :/.stagegate.yaml :/package.json :/pnpm-lock.yaml",
  );
});

test("a hook that another one calls is not among the files that can go", () => {
  const repo = repository().seed({
    ".husky/pre-commit": "false",
    ".husky/post-merge": "npm ci",
    ".husky/post-rewrite": 'sh "$(dirname "$0")/post-merge"',
  });
  expect(replace(repo).stdout).toMatch(/git rm :\/.husky\/pre-commit\n$/);
});

test.each([`node -e "require('husky').install()"`, "node set-up.js"])(
  "the prepare script %j is named, since it needs the package that can go",
  (prepare) => {
    const repo = repository().seed({
      ".husky/pre-commit": "false",
      "set-up.js": 'require("husky").install();',
      "package.json": manifest({ scripts: { prepare } }),
    });
    expect(unwrapped(replace(repo).stdout)).toContain('"prepare" in package.json still uses husky');
  },
);

test("the unmarked hook of simple-git-hooks 2.9 is taken out too", () => {
  const out = new Folder();
  const repo = repository()
    .seed({ "package.json": manifest({ "simple-git-hooks": { "pre-commit": once } }) })
    .with({ PATH: pathWith("simple-git-hooks@2.9"), OUT: out.root });
  repo.sh("simple-git-hooks");
  expect(replace(repo).stdout).toContain("hooks are gone");
  expect(repo.stage({ a: "" }).commit().status).toBe(0);
  expect(out.read("log")).toBe("ran\n");
});

test("a forgotten hook that git will call again is named", () => {
  const repo = repository().with({ PATH }).seed({ ".husky/pre-commit": "false" });
  repo.script(".git/hooks/commit-msg", "exit 1").sh("husky");
  const said = unwrapped(replace(repo.install()).stdout);
  expect(said.match(/kept the \S+ script/g)).toEqual(["kept the commit-msg script"]);
});

test("a config inside package.json is among what can go", () => {
  const repo = repository().seed({
    "package.json": manifest({ "simple-git-hooks": { "pre-commit": "false" } }),
  });
  expect(replace(repo).stdout).toContain('# take the key "simple-git-hooks" out of package.json');
});

test("a husky script that is not tracked is carried, and named", () => {
  const repo = repository().seed().write({ ".husky/pre-commit": "test ! -e bad" });
  expect(unwrapped(replace(repo).stdout)).toContain(".husky/pre-commit is not tracked");
  expect(repo.stage({ bad: "" }).commit().status).toBe(1);
});
