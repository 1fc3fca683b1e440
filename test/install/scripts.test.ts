import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { barePath } from "../support/bare-path.js";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";
import { cloneOf, repository } from "../support/repository.js";

const released = readFileSync(`${projectRoot}/test/released/0.1.0/hook`, "utf8");
const husky = `node ${projectRoot}/node_modules/husky/bin.js`;
const tryCommit = (repo: Folder) => repo.stage({ bad: `${Math.random()} \n` }).commit().stderr;
const withHelper = () =>
  repository()
    .script(".git/hooks/pre-commit", '. "$(dirname "$0")/lib/helper"')
    .write({ ".git/hooks/lib/helper": "echo first\n" })
    .install();

test("the earlier hook finds its neighbours under CDPATH", () => {
  expect(tryCommit(withHelper().with({ CDPATH: ".:/" }))).toMatch(/^first\n[^]*commit blocked/);
});

test("where ln -s copies, as on Windows, the copies stay fresh and uninstall removes them", () => {
  const tools = new Folder().script("ln", 'cd "$(dirname "$3")" && cp -R "$2" "$(basename "$3")"');
  const repo = withHelper().with({ PATH: `${tools.root}:${process.env.PATH}` });
  expect(tryCommit(repo)).toMatch(/^first\n/);
  expect(tryCommit(repo.write({ ".git/hooks/lib/helper": "echo second\n" }))).toMatch(/^second\n/);
  repo.stagegate("uninstall");
  expect(repo.sh("cd .git; ls -Ad hooks*; ls -A hooks")).toBe("hooks\nlib\npre-commit");
});

test("after the event, neither a failing earlier hook nor a missing package stops ours", () => {
  const repo = repository().seed().install();
  repo.sh("cp .git/hooks/pre-commit .git/hooks/post-checkout; rm .git/hooks/stagegate.paths");
  const checkOut = () => repo.with({ PATH: barePath() }).tryGit("checkout", "-q", "main");
  const said = expect.stringContaining("Node.js was not found");
  expect(checkOut()).toMatchObject({ status: 0, stderr: said });
  repo.script(".git/hooks.before-stagegate/post-checkout", "exit 1");
  expect(checkOut()).toMatchObject({ status: 1, stderr: said });
});

test("an outdated script works, is pointed out, and is renewed", () => {
  const repo = withHelper().script(".git/hooks/pre-commit", released);
  expect(tryCommit(repo)).toMatch(/^first\n[^]*commit blocked/);
  expect(repo.stagegate("doctor")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("from another release"),
  });
  expect(repo.install().stagegate("doctor").stdout).not.toContain("from another release");
  expect(tryCommit(repo)).toMatch(/^first\n[^]*commit blocked/);
});

describe("under husky", () => {
  test("the released line works with either script, and is renewed", () => {
    const repo = repository();
    repo.sh(husky);
    const line = 'sh "$(dirname "$0")/stagegate" pre-commit "$@" || exit';
    repo.install().write({ ".husky/pre-commit": `echo first\n${line}\n` });
    const runs = () => tryCommit(repo).match(/first|commit blocked(?= by)/g);
    expect(runs()).toEqual(["first", "commit blocked"]);
    repo.script(".husky/stagegate", released);
    expect(runs()).toEqual(["first", "commit blocked"]);
    expect(repo.install().read(".husky/pre-commit")).not.toContain(line);
    expect(runs()).toEqual(["first", "commit blocked"]);
  });

  test("a teammate's hook finds the package in a subfolder, with nothing recorded", () => {
    const repo = repository();
    repo.sh(`${husky} web/.husky`);
    repo.install().git("add", ".");
    const clone = cloneOf(repo.seed()).link("web/node_modules/stagegate", projectRoot);
    clone.sh(`${husky} web/.husky`);
    expect(tryCommit(clone)).toContain("commit blocked");
  });

  test.each([
    [".husky/_", "true", "git config --unset core.hooksPath"],
    ["tools/_", "true", "npx husky tools"],
    [".husky", "echo true >.husky/pre-commit", "chmod +x"],
    [".husky", "echo '#!/usr/bin/env node' >.husky/pre-commit; chmod +x .husky/*", "not a shell"],
  ])("install refuses where no hook would run: %s, %s", (path, setUp, advice) => {
    const repo = repository();
    repo.sh(`git config core.hooksPath ${path}; mkdir .husky; ${setUp}`);
    expect(repo.stagegate("install")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(advice),
    });
  });
});
