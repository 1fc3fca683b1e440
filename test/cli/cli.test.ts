import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import reportSchema from "../../schemas/report.schema.json";
import { checkIds } from "../../src/checks/registry.js";
import { cli, Folder, numberedFiles, realGit, repository } from "../support/repository.js";

const faulty = () =>
  repository()
    .policy("checks: {trailing-whitespace: error, final-newline: warn}")
    .seed()
    .stage({ "src/a.c": "ok\n\tint x; \t\nend" });

describe("check", () => {
  test("the text report", () => {
    const { status, stdout } = faulty().stagegate("check");
    expect(status).toBe(1);
    expect(stdout.replace(cli, "CLI")).toMatchSnapshot();
  });

  test("JSON is alone on stdout, follows its schema and equals the exported function's result", async () => {
    const repo = faulty().write({ ".stagegate.yaml": "" });
    const report = JSON.parse(repo.at("src").stagegate("check", "--format", "json").stdout);
    expect(new Ajv().validate(reportSchema, report)).toBe(true);
    expect(report).toMatchObject({
      version: 1,
      ok: false,
      summary: { files: 1, errors: 1, warnings: 1, skipped: [] },
    });
    expect(report).toEqual(await repo.report());
  });

  test("--all judges committed files too, and --config replaces the policy", () => {
    const repo = faulty().seed().write({ "src/other.yaml": "checks: {final-newline: warn}" });
    expect(repo.stagegate("check").status).toBe(0);
    expect(repo.stagegate("check", "--all").status).toBe(1);
    expect(repo.at("src").stagegate("check", "--all", "--config", "other.yaml").stdout).toContain(
      "passed with 1 warning",
    );
  });

  test("skipped work is called skipped", () => {
    const repo = faulty().install();
    const skipped = { status: 0, output: expect.stringContaining("skipped: trailing-whitespace") };
    expect(repo.stagegate("check", "--skip", "trailing-whitespace")).toMatchObject(skipped);
    expect(repo.stagegate("check", "--only", "final-newline")).toMatchObject(skipped);
    expect(repo.with({ SKIP: "trailing-space" }).commit()).toMatchObject({
      status: 1,
      output: expect.stringContaining("SKIP names"),
    });
    expect(repo.with({ SKIP: "other, trailing-whitespace" }).commit()).toMatchObject(skipped);
  });

  test("STAGEGATE=0 turns the hooks off, but not the command", () => {
    const repo = faulty().install().with({ STAGEGATE: "0" });
    expect(repo.stagegate("check").status).toBe(1);
    expect(repo.commit()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("skipped pre-commit"),
    });
  });

  test("long lists are cut, unless --verbose", () => {
    const repo = repository().stage(numberedFiles(30, () => "x \n".repeat(12)));
    expect(repo.stagegate("check").stdout).toMatch(/and 4 more findings[^]*and 10 more files/);
    expect(repo.stagegate("check", "--verbose").stdout.match(/error: trailing/g)).toHaveLength(360);
  });

  test("colour follows FORCE_COLOR and NO_COLOR", () => {
    const onTerminal = (folder: Folder) =>
      folder.with({ TERM: "xterm" }).run("script", ["-qec", `node ${cli} check`, "/dev/null"])
        .stdout;
    expect(faulty().with({ FORCE_COLOR: "1" }).stagegate("check").stdout).toContain("\x1b[31m");
    if (process.platform !== "linux") return;
    expect(onTerminal(faulty())).toContain("\x1b[31m");
    expect(onTerminal(faulty().with({ NO_COLOR: "1" }))).not.toContain("\x1b[31m");
  });
});

describe("what cannot be judged exits 2 with one message", () => {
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
    ["an unknown flag", () => repository().stagegate("check", "--al"), "Unknown argument: al"],
    ["an unknown command", () => repository().stagegate("chekc"), "Did you mean check?"],
    ["no command", () => repository().stagegate(), "no command was given"],
    [
      "an unknown format",
      () => repository().stagegate("check", "--format", "xml"),
      "Invalid values",
    ],
    [
      "an unknown check",
      () => repository().stagegate("check", "--only", "large-file"),
      'no check or task "large-file"',
    ],
    [
      "a check that is off",
      () => faulty().stagegate("check", "--only", "large-files"),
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
    const repo = repository().install().policy("checks: 3");
    expect(repo.commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(".stagegate.yaml:1:9"),
    });
  });
});

test("explain lists every check, and shows one as the policy resolves it", () => {
  const overview = new Folder().stagegate("explain").stdout;
  expect(checkIds.filter((id) => !overview.includes(id))).toEqual([]);
  const page = repository()
    .policy("checks: {large-files: {max: 1.5 mb}}")
    .stagegate("explain", "large-files").stdout;
  expect(page).toContain("In .stagegate.yaml\n  level: error\n  max: 1.5MB\n");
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
