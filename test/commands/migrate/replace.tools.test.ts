import { expect, test } from "vitest";
import { Folder, type Files } from "../../support/folder.js";
import { countedHook, hookState, manifest, migrateReplacing } from "../../support/replace.js";
import { cloneOf, repository } from "../../support/repository.js";
import { unwrapped } from "../../support/tasks.js";
import { pathWith } from "../../support/tools.js";

const PATH = pathWith("husky", "lefthook", "simple-git-hooks");
const message = 'grep -q Change "$1"';

const setUps: [string, Files, string][] = [
  ["husky", { ".husky/pre-commit": countedHook, ".husky/commit-msg": message }, "husky"],
  [
    "husky in a subfolder",
    { "web/.husky/pre-commit": countedHook, "web/.husky/commit-msg": message },
    "husky web/.husky",
  ],
  [
    "simple-git-hooks",
    {
      ".simple-git-hooks.cjs": `module.exports = ${JSON.stringify({ "pre-commit": countedHook, "commit-msg": message })}`,
    },
    "simple-git-hooks",
  ],
  [
    "lefthook",
    {
      "lefthook.yml": JSON.stringify({
        "pre-commit": { jobs: [{ run: countedHook }] },
        "commit-msg": { jobs: [{ run: "grep -q Change {1}" }] },
      }),
    },
    "lefthook install",
  ],
  [
    "a tracked folder",
    {
      "tools/hooks/pre-commit": `#!/bin/sh\n${countedHook}`,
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

    const before = hookState(repo);
    expect(migrateReplacing(repo, "--dry-run")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("replaces: ["),
    });
    expect(hookState(repo)).toBe(before);
    expect(migrateReplacing(repo).status).toBe(0);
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

test("a failed install leaves the old runner whole", () => {
  const repo = repository().with({ PATH }).seed({ ".husky/pre-commit": "false" });
  repo
    .script(".git/hooks/pre-commit", "echo one")
    .script(".git/hooks.before-stagegate/pre-commit", "echo two")
    .sh("husky");
  const before = hookState(repo);
  expect([migrateReplacing(repo).status, hookState(repo)]).toEqual([2, before]);
});

test("an existing policy gains the tasks, and stagegate's line leaves husky's script", () => {
  const repo = repository().with({ PATH }).seed({ ".husky/pre-commit": "test ! -e bad\n" });
  repo.policy("# Ours.\nextends: recommended\ntasks:\n  test: test ! -e worse").sh("husky");
  expect(unwrapped(migrateReplacing(repo.install()).stdout)).toContain(
    "once you have staged .stagegate.yaml",
  );
  expect(repo.read(".stagegate.yaml")).toMatch(
    /^# Ours.\nextends: recommended\n[^]*worse[^]*test-2/,
  );
  expect(repo.git("status", "--porcelain", ".husky")).toBe("");
  const written = repo.read(".stagegate.yaml");
  expect([migrateReplacing(repo).status, repo.read(".stagegate.yaml")]).toEqual([0, written]);
  repo.git("add", "-A");
  expect(repo.stage({ bad: "" }).commit().stderr).toContain("test-2");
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
  migrateReplacing(repo);
  expect(repo.stage({ a: "" }).commit().stderr).toContain("stagegate: passed");
});

test("the unmarked hook of simple-git-hooks 2.9 is taken out too", () => {
  const out = new Folder();
  const repo = repository()
    .seed({ "package.json": manifest({ "simple-git-hooks": { "pre-commit": countedHook } }) })
    .with({ PATH: pathWith("simple-git-hooks-2.9"), OUT: out.root });
  repo.sh("simple-git-hooks");
  expect(migrateReplacing(repo).stdout).toContain("hooks are gone");
  expect(repo.stage({ a: "" }).commit().status).toBe(0);
  expect(out.read("log")).toBe("ran\n");
});

test("a forgotten hook that git will call again is named", () => {
  const repo = repository().with({ PATH }).seed({ ".husky/pre-commit": "false" });
  repo.script(".git/hooks/commit-msg", "exit 1").sh("husky");
  const said = unwrapped(migrateReplacing(repo.install()).stdout);
  expect(said.match(/kept the \S+ script/g)).toEqual(["kept the commit-msg script"]);
});
