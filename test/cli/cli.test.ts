import { describe, expect, test } from "vitest";
import { Folder } from "../support/folder.js";
import { realGit } from "../support/paths.js";
import { installedRepository, repository, withWhitespaceProblems } from "../support/repository.js";

describe("what cannot be checked exits 2 with one message", () => {
  const oldGit = new Folder().script(
    "git",
    `[ "$4" = version ] && echo "git version 2.30.1" || exec ${realGit} "$@"`,
  );

  test.each([
    [
      "a broken policy",
      () => repository().policy("checks: 3").stagegate("check"),
      ".stagegate.yaml:1:9: expected a mapping",
    ],
    ["no repository", () => new Folder().stagegate("check"), "is not in a git repository"],
    ["a bare repository", () => repository("--bare").stagegate("check"), "has no working tree"],
    [
      "an old git",
      () => repository().with({ PATH: oldGit.root }).stagegate("check"),
      "git 2.30.1 is too old",
    ],
    [
      "no git",
      () => repository().with({ PATH: "/nowhere" }).stagegate("check"),
      "git was not found",
    ],
    [
      "an unknown flag",
      () => repository().stagegate("check", "--al"),
      "check has no option --al\n",
    ],
    ["a word too many", () => repository().stagegate("doctor", "x"), 'doctor does not take "x"'],
    [
      "a flag without its value",
      () => repository().stagegate("check", "--to"),
      "--to needs a value",
    ],
    [
      "flags that conflict",
      () => repository().stagegate("fix", "--undo", "--all"),
      "--undo and --all do not",
    ],
    ["another runner's command", () => repository().stagegate("run", "-a"), "cli.js check --all\n"],
    [
      "another runner's flag",
      () => repository().stagegate("check", "--all-files"),
      " check --all\n",
    ],
    [
      "an unknown command",
      () => repository().stagegate("chekc"),
      'no command "chekc"\n  Did you mean "check"?',
    ],
    ["no command", () => repository().stagegate(), "no command was given"],
    [
      "an unknown format",
      () => repository().stagegate("check", "--format", "xml"),
      '--format takes text, json, sarif, github, gitlab or junit, and not "xml"',
    ],
    [
      "an unknown check",
      () => repository().stagegate("check", "--only", "large-file"),
      'no check or task "large-file"',
    ],
    [
      "a check that is off",
      () => withWhitespaceProblems().stagegate("check", "--only", "large-files"),
      "does not turn on",
    ],
    [
      "a missing --config",
      () => repository().stagegate("check", "--config", "no.yaml"),
      "no policy file at",
    ],
  ])("%s", (_, run, message) => {
    const { status, stdout, stderr } = run();
    expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^stagegate: .*\n( {2}\S.*\n){0,3}$/);
  });

  test("a broken policy stops a commit", () => {
    const repo = installedRepository().policy("checks: 3");
    expect(repo.commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(".stagegate.yaml:1:9"),
    });
  });
});

test("completion prints a script that completes commands", () => {
  expect(new Folder().stagegate("completion").stdout).toContain("--get-yargs-completions");
  expect(new Folder().stagegate("--get-yargs-completions", "stagegate", "").stdout).toMatch(
    /^check\b/m,
  );
});

test.each(["init", "status"])("%s lists the index once", (command) => {
  const repo = repository().seed({ a: "a\n" });
  const calls = repo.gitCalls((traced) => traced.stagegate(command));
  expect(calls.filter((call) => call.startsWith("ls-files -z -s"))).toHaveLength(1);
});
