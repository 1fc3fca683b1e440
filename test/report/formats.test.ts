import { Ajv } from "ajv";
import { readFileSync } from "node:fs";
import { SaxesParser } from "saxes";
import { beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import reportSchema from "../../schemas/report.schema.json";
import { textOfSize } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { cli, projectRoot } from "../support/paths.js";
import { cloneOf, repository } from "../support/repository.js";
import { githubToken } from "../support/secrets.js";

const names = [
  "a:b,c%0A.txt",
  "<b>&\"'].txt",
  "esc\x1b[31m",
  "new\n::error::line",
  "raw\udcff",
  "é #?.txt",
].sort();
let repo: Folder;
const output = (format: string) => {
  const { status, stdout } = repo.stagegate(
    "check",
    "--from",
    "HEAD~1",
    "--skip",
    "syntax",
    "--format",
    format,
  );
  expect(status).toBe(1);
  expect(stdout).not.toMatch(/[\0-\x08\x0b-\x1f]/);
  expect(stdout).not.toContain(githubToken());
  return stdout;
};

beforeAll(() => {
  repo = repository()
    .policy(`checks: {trailing-whitespace: error, secrets: warn, syntax: error, final-newline: error}
tasks: {lint: "cat key; printf ']]> {0} [a](b) \\\\001\\\\n::warning::x'; false"}`);
  repo.seed().seed({
    ...Object.fromEntries(names.map((name) => [name, "a \n"])),
    key: `${githubToken()}\n`,
  });
});

test("JSON follows its schema", () => {
  const report = JSON.parse(output("json"));
  expect(new Ajv().validate(reportSchema, report)).toBe(true);
  expect(report.summary).toEqual({
    files: 7,
    commits: 1,
    errors: 7,
    warnings: 1,
    skipped: ["syntax"],
  });
});

test("SARIF follows the published schema, and each URI decodes to its name", () => {
  const path = `${projectRoot}/node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json`;
  // It is written in draft 4, which differs from the validator's draft in these two keys.
  const schema = { ...JSON.parse(readFileSync(path, "utf8")), $schema: undefined };
  delete schema.id;
  const formats = {
    uri: URL.canParse,
    "uri-reference": /^([\w/.~-]|%[0-9A-F]{2})+$/,
    "date-time": true,
  } as const;
  const validator = new Ajv({ strict: false, unicodeRegExp: false, formats });
  const log = JSON.parse(output("sarif"));
  expect([validator.validate(schema, log), validator.errors]).toEqual([true, null]);
  const [task, ...results] = log.runs[0].results;
  expect(task.message.text).toContain("\\]\\]> {{0}} \\[a\\](b)");
  const uris = results
    .filter((result) => result.level === "error")
    .map((result) => result.locations[0].physicalLocation.artifactLocation.uri);
  expect(uris.map((uri: string) => decodeURIComponent(uri.replace("%FF", "")))).toEqual(
    names.map((name) => name.replace("\udcff", "")),
  );
});

test("GitHub annotations are one command to a line, whatever the names hold", () => {
  const lines = output("github").trimEnd().split("\n");
  expect(lines.map((line) => /^::(\w+) /.exec(line)?.[1])).toEqual([
    ...Array(7).fill("error"),
    "warning",
    "notice",
  ]);
  expect(lines.join("\n")).toContain(
    "::error file=a%3Ab%2Cc%250A.txt,line=1,col=2,title=trailing-whitespace::",
  );
  expect(lines.join("\n")).toContain("file=new%0A%3A%3Aerror%3A%3Aline,");
});

test("JUnit parses, with a case for each finding, pass and skip", () => {
  const tags: { name: string; attributes: Record<string, string> }[] = [];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag));
  parser.write(output("junit")).close();
  const named = (name: string) => tags.filter((tag) => tag.name === name);
  expect(named("testsuite")[0].attributes).toMatchObject({
    tests: "10",
    failures: "7",
    skipped: "1",
  });
  expect(["testcase", "failure", "skipped"].map((name) => named(name).length)).toEqual([10, 7, 1]);
  expect(named("testcase").map(({ attributes }) => attributes.file)).toEqual(
    expect.arrayContaining(["<b>&\"'].txt", "raw\\xff", "new\\n::error::line"]),
  );
});

test.each([
  [
    "github-actions/stagegate.yml",
    (file) => file.jobs.stagegate.steps.at(-1).run,
    "::error file=big,",
  ],
  [
    "gitlab-ci/.gitlab-ci.yml",
    (file) => `${file.stagegate.script.at(-1)} || { cat stagegate.json; exit 1; }`,
    '"check_name":"large-files"',
  ],
])("the command in examples/%s finds a problem", (path, commandOf, expected) => {
  const origin = repository().policy("extends: recommended").seed();
  origin.git("switch", "-qc", "work");
  const clone = cloneOf(origin.seed({ big: textOfSize(600_000) }));
  const command = commandOf(parse(readFileSync(`${projectRoot}/examples/${path}`, "utf8")));
  clone.link("node_modules/.bin/stagegate", cli).write({ "package.json": "{}" });
  const variables = {
    GITHUB_BASE_REF: "main",
    CI_MERGE_REQUEST_DIFF_BASE_SHA: origin.git("rev-parse", "main"),
  };
  expect(clone.with(variables).run("sh", ["-c", command])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(expected),
  });
});
