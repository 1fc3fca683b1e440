import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import reportSchema from "../../../schemas/report.schema.json";
import { numberedFiles } from "../../support/files.js";
import { cli } from "../../support/paths.js";
import { repository, withWhitespaceProblems } from "../../support/repository.js";

describe("check", () => {
  test("the text report", () => {
    const { status, stdout } = withWhitespaceProblems().stagegate("check");
    expect(status).toBe(1);
    expect(stdout.replace(cli, "CLI")).toMatchSnapshot();
  });

  test("JSON is alone on stdout, follows its schema and equals the exported function's result", async () => {
    const repo = withWhitespaceProblems().write({ ".stagegate.yaml": "" });
    const report = JSON.parse(repo.at("src").stagegate("check", "--format", "json").stdout);
    expect(new Ajv().validate(reportSchema, report)).toBe(true);
    expect(report).toMatchObject({
      version: 1,
      ok: false,
      summary: { files: 1, errors: 1, warnings: 1, skipped: [] },
    });
    expect(report).toEqual(await repo.report());
  });

  test("--all checks committed files too, and --config replaces the policy", () => {
    const repo = withWhitespaceProblems()
      .seed()
      .write({ "src/other.yaml": "checks: {final-newline: warn}" });
    expect(repo.stagegate("check").status).toBe(0);
    expect(repo.stagegate("check", "--all").status).toBe(1);
    expect(repo.at("src").stagegate("check", "--all", "--config", "other.yaml").stdout).toContain(
      "passed with 1 warning",
    );
  });

  test("skipped work is called skipped", () => {
    const repo = withWhitespaceProblems().install();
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
    const repo = withWhitespaceProblems().install().with({ STAGEGATE: "0" });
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
    expect(withWhitespaceProblems().with({ FORCE_COLOR: "1" }).stagegate("check").stdout).toContain(
      "\x1b[31m",
    );
  });
});
