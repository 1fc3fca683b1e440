import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { doomed, runHook } from "../support/blocked-commit.js";
import { Folder } from "../support/folder.js";
import { realGit } from "../support/paths.js";
import { guarded } from "../support/repository.js";

describe("the answers that the shell prefetches", () => {
  test("leave an ordinary commit nothing more to ask, and no file behind", () => {
    const repo = guarded("checks: {trailing-whitespace: error, large-files: error}", {
      ".gitattributes": "* text=auto\n",
    }).stage({ a: "a\n" });
    runHook(repo);
    const calls = repo.gitCalls((traced) => runHook(traced));
    expect(calls.map((call) => call.split(" ")[0])).toEqual([
      "version",
      "rev-parse",
      "ls-files",
      "diff-index",
      "cat-file",
      "cat-file",
    ]);
    expect(
      readdirSync(repo.path(".git/stagegate")).filter((name) => name.startsWith("answers")),
    ).toEqual([]);
  });

  test("are those of a policy without tasks again, once its tasks have left", () => {
    const repo = guarded("tasks: {lint: 'true'}").stage({ a: "a\n" });
    const asked = () => {
      runHook(repo);
      return repo.gitCalls((traced) => runHook(traced)).map((call) => call.split(" ")[0]);
    };
    expect(asked()).toContain("for-each-ref");
    repo.policy("checks: {large-files: error}");
    expect(asked()).not.toContain("for-each-ref");
  });

  // launch.sh and the TypeScript both hold these command lines, and this keeps them the same.
  test.each([
    ["with", doomed],
    ["without", () => guarded("checks: {large-files: error}")],
  ])("are to the very questions that would be asked otherwise, %s tasks", (_, make) => {
    const repo = make();
    const questions = (calls: string[]) =>
      [
        ...new Set(
          calls
            .filter((call) => !call.startsWith("cat-file"))
            .map((call) => call.replace(/[0-9a-f]{40}/g, "HEAD")),
        ),
      ].sort();
    const ask = (variables = {}) =>
      questions(
        repo
          .stage({ a: "a\n" })
          .with(variables)
          .gitCalls((traced) => runHook(traced)),
      );
    ask();
    expect(ask()).toEqual(ask({ OS: "Windows_NT" }));
  });

  test("are asked with the same options before the command", () => {
    const log = new Folder().path("log");
    const spy = new Folder().script("git", `echo "$*" >>'${log}'; exec '${realGit}' "$@"`);
    const repo = doomed().with({ PATH: `${spy.root}:${process.env.PATH}` });
    const lines = (variables = {}) => {
      runHook(repo.stage({ a: "a\n" }).with(variables), `: >'${log}';`);
      const calls = readFileSync(log, "utf8")
        .replace(/[0-9a-f]{40}/g, "HEAD")
        .split("\n");
      return [...new Set(calls.filter((call) => !call.includes("cat-file")))].sort();
    };
    lines();
    expect(lines()).toEqual(lines({ OS: "Windows_NT" }));
  });

  test("are dropped when something is staged while Node starts", () => {
    const repo = guarded("extends: recommended").stage({ a: "a\n" }).write({ a: "a \n" });
    const late = new Folder().write({
      "late.cjs": 'require("child_process").execSync("sleep 0.5; git add a");',
    });
    expect(repo.with({ NODE_OPTIONS: `-r ${late.path("late.cjs")}` }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("[trailing-whitespace]"),
    });
  });

  test("do not hide a fix, or a temporary index, from the tasks", () => {
    const repo = guarded(
      "checks: {final-newline: {fix: true}}\ntasks: {show: 'wc -c < a; false'}",
      { a: "old\n" },
    );
    const size = (...args: string[]) => /\[show]\n *(\d+)/.exec(repo.commit(...args).stderr)?.[1];
    repo.stage({ a: "1\n" });
    expect([size(), size()]).toEqual(["2", "2"]);
    repo.write({ a: "12\n" });
    expect([size("-a"), size("a")]).toEqual(["3", "3"]);
    repo.stage({ a: "123" });
    expect(size()).toBe("4");
  });

  test("leave tasks their certificates, and none of the launcher's variables", () => {
    const repo = guarded(
      `tasks: {a: "env | grep -e ^NODE_EXTRA -e ^STAGEGATE | cut -d= -f1 | sort; false"}`,
    );
    expect(
      repo.stage({ a: "" }).with({ NODE_EXTRA_CA_CERTS: "/dev/null" }).commit().stderr,
    ).toContain("[a]\nNODE_EXTRA_CA_CERTS\nSTAGEGATE_WORKTREE\n\n");
  });
});
