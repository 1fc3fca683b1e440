import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { emptyOutcome } from "../../src/engine/outcome.js";
import type { Finding } from "../../src/findings/finding.js";
import { formatSarif } from "../../src/report/sarif.js";
import { textOfSize } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { cli, projectRoot } from "../support/paths.js";
import { repository } from "../support/repository.js";

const policy = `checks: { large-files: { max: 1KB, level: warn }, trailing-whitespace: warn }
tasks: { lint: { run: "false", always: true } }`;
const withProblems = () =>
  repository()
    .policy(policy)
    .seed()
    .stage({ big: textOfSize(2000), a: "a \nb \n" });
const report = (repo: Folder, format: string) =>
  JSON.parse(repo.stagegate("check", "--format", format).stdout);
const finding = (rest: Partial<Finding>) =>
  ({
    check: "c",
    level: "warn",
    message: "m",
    hint: "h",
    fixable: false,
    suggestions: [],
    ...rest,
  }) as Finding;
const sarifOf = (findings: Finding[]) => formatSarif({ ...emptyOutcome(), findings });

test("SARIF has every field that GitHub requires, for tasks and whole files too", () => {
  const [{ tool, results }] = report(withProblems(), "sarif").runs;
  const [text, number] = [{ text: expect.stringMatching(/\w/) }, expect.any(Number)];
  expect([tool.driver.rules.length, results.length]).toEqual([3, 4]);
  for (const rule of tool.driver.rules)
    expect(rule).toMatchObject({ shortDescription: text, fullDescription: text, help: text });
  for (const { locations } of results)
    expect(locations[0].physicalLocation.region).toEqual({
      startLine: number,
      startColumn: number,
      endLine: number,
      endColumn: number,
    });
});

test("fingerprints differ from one another, and outlast new lines and a new size", () => {
  const repo = withProblems();
  const fingerprints = () =>
    report(repo, "sarif").runs[0].results.map(
      (result) => result.partialFingerprints.primaryLocationLineHash,
    );
  const before = fingerprints();
  expect(new Set(before).size).toBe(4);
  repo.stage({ big: textOfSize(3000), a: "new\na \nnew\nb \n" });
  expect(fingerprints()).toEqual(before);
});

test("a finding keeps its released fingerprint though its message is reworded", () => {
  const repo = repository().policy("checks: { final-newline: error }").stage({ "a.txt": "a" });
  const findings = report(repo, "gitlab").filter(({ location }) => location.path === "a.txt");
  expect(findings).toMatchObject([{ fingerprint: "ee023206235ea51a:1" }]);
});

test("SARIF is cut at 25,000 results, keeps the errors, and says so", () => {
  const findings = [
    ...Array.from({ length: 25_000 }, () => finding({})),
    finding({ level: "error" }),
  ];
  const [{ results, invocations }] = JSON.parse(sarifOf(findings)).runs;
  expect([results.length, results[0].level]).toEqual([25_000, "error"]);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("25000 of 25001");
});

test("SARIF is cut until it packs into 10 MB", () => {
  const text = sarifOf(
    Array.from({ length: 250 }, () => finding({ output: randomBytes(45_000).toString("base64") })),
  );
  expect(gzipSync(text).length).toBeLessThan(10_000_000);
  expect(text).toMatch(/cut to [1-9]\d+ of 250/);
});

test("GitLab and JUnit show a warning as one", () => {
  const repo = withProblems();
  expect(
    report(repo, "gitlab").map(({ check_name, severity, location }) => [
      check_name,
      severity,
      location.path,
      location.lines.begin,
    ]),
  ).toEqual([
    ["lint", "blocker", ".stagegate.yaml", 1],
    ["trailing-whitespace", "minor", "a", 1],
    ["trailing-whitespace", "minor", "a", 2],
    ["large-files", "minor", "big", 1],
  ]);
  expect(repo.stagegate("check", "--format", "junit").stdout).toContain('name="warning: big"');
});

test.each([true, false])(
  "the GitLab example checks only the request's commits (merged results: %s)",
  (isMerged) => {
    const { stagegate: job } = parse(
      readFileSync(`${projectRoot}/examples/gitlab-ci/.gitlab-ci.yml`, "utf8"),
    );
    const repo = repository().policy("extends: recommended").seed();
    const head = () => repo.git("rev-parse", "HEAD");
    const base = head();
    repo.seed({ theirs: "theirs \n" });
    const target = head();
    repo.git("checkout", "-q", base);
    repo.seed({ mine: "mine \n" });
    const source = head();
    if (isMerged) repo.sh(`git checkout -q ${target}; git merge -q --no-edit ${source}`);
    repo
      .with({
        CI_MERGE_REQUEST_DIFF_BASE_SHA: base,
        CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: isMerged ? source : "",
        CI_MERGE_REQUEST_TARGET_BRANCH_SHA: isMerged ? target : "",
      })
      .run("sh", ["-c", job.script.at(-1).replace("npx --no -- stagegate", `node '${cli}'`)]);
    expect(JSON.parse(repo.read(job.artifacts.reports.codequality))).toMatchObject([
      { location: { path: "mine" } },
    ]);
  },
);

test("JUnit gives two findings on one line a name each", () => {
  const run = "echo a:1: one; echo a:1: two; exit 1";
  const repo = repository().policy(JSON.stringify({ tasks: { lint: { run, format: "lines" } } }));
  const { stdout } = repo.stage({ a: "" }).stagegate("check", "--format", "junit");
  expect(stdout.match(/name="a:1.*?"/g)).toEqual(['name="a:1"', 'name="a:1 (2)"']);
});
