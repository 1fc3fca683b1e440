import { expect, test } from "vitest";
import type { Files } from "../../support/folder.js";
import { projectRoot } from "../../support/paths.js";
import { guarded, repository } from "../../support/repository.js";

const policy = 'tasks: { lint: { run: "grep -L bad {files}", files: "*.js" } }';
const lintStaged = (glob: string) => ({ ".lintstagedrc": `{ "${glob}": "grep -L bad" }` });

function doctor(hook: string, files: Files = {}) {
  const repo = repository()
    .policy(policy)
    .seed({ "a.js": "", "a.md": "", ...files });
  return repo.script(".git/hooks/pre-commit", hook).install().stagegate("doctor");
}

const failure = (text: string) => ({ status: 1, stdout: expect.stringContaining(text) });

test.each(["checks: {}", "checks: { secrets: off }"])("%s checks nothing", (text) => {
  expect(guarded(text).stagegate("doctor")).toMatchObject(failure("checks nothing"));
});

test.each<[string, Files]>([
  ["cd . && grep -L bad . || exit 1", {}],
  ["npm run -s lint", { "package.json": '{ "scripts": { "lint": "grep -L bad ." } }' }],
  ["npx --no -- lint-staged", lintStaged("*.js")],
  [
    "lefthook run pre-commit",
    {
      "lefthook.yml": "pre-commit: { commands: { a: { run: npx lint-staged } } }",
      ...lintStaged("*"),
    },
  ],
  [
    "prek run",
    {
      ".pre-commit-config.yaml":
        "repos: [{ repo: local, hooks: [{ id: a, name: a, language: system, entry: grep -L bad }] }]",
    },
  ],
])("a task runs twice beside: %s", (hook, files) => {
  expect(doctor(hook, files)).toMatchObject(failure("lint runs twice at pre-commit"));
});

test.each<[string, Files]>([
  ["# grep -L bad\necho 'a; grep -L bad'", {}],
  ["grep -L worse .", lintStaged("*.js")],
  ["npx lint-staged", lintStaged("*.md")],
  ["npx stagegate check --all", {}],
])("nothing runs twice beside: %j", (hook, files) => {
  expect(doctor(hook, files)).toMatchObject({ status: 0 });
});

test("stagegate runs twice if a husky hook calls it too", () => {
  const repo = repository().write({ ".husky/pre-commit": "npx stagegate check\n" });
  repo.must(process.execPath, [`${projectRoot}/node_modules/husky/bin.js`]);
  expect(repo.install().stagegate("doctor")).toMatchObject(failure("stagegate runs twice"));
});

test("two tasks may not be the same", () => {
  expect(guarded("tasks: { a: ls, b: ls }").stagegate("doctor")).toMatchObject(
    failure("b runs twice"),
  );
});

test("prepare must install stagegate after simple-git-hooks", () => {
  const scripts = (prepare: string) => ({
    "package.json": JSON.stringify({ scripts: { prepare } }),
  });
  expect(doctor("true", scripts("stagegate install; simple-git-hooks"))).toMatchObject(
    failure("runs simple-git-hooks"),
  );
  expect(doctor("true", scripts("simple-git-hooks && stagegate install")).status).toBe(0);
});
