import { expect, test } from "vitest";
import { judge, repository, type Files } from "../support/repository.js";

const strict = () => repository().policy("extends: strict").seed();
const pathsIn = (findings: string[]) =>
  [...new Set(findings.map((finding) => finding.replace(/^\S+ |:\d+$/g, "")))].sort();
const filled = (paths: string[], content: string): Files =>
  Object.fromEntries(paths.map((path) => [path, content]));
const preCommit = (...ids: string[]): Files => ({
  ".pre-commit-config.yaml": `repos:
  - repo: https://github.com/pre-commit/pre-commit-hooks
    rev: v5.0.0
    hooks: [${ids.map((id) => `{id: ${id}}`).join(", ")}]\n`,
});

test("EditorConfig's unset takes back each rule, and only that one", async () => {
  const rules = {
    charset: "encoding",
    end_of_line: "line-endings",
    indent_style: "indentation",
    insert_final_newline: "final-newline",
    trim_trailing_whitespace: "trailing-whitespace",
  };
  const names = Object.keys(rules);
  const repo = strict().stage({
    ".editorconfig": names.map((name) => `[${name}]\n${name} = unset\n`).join(""),
    ...filled(names, "\ufeffa \n \tb\r\nc"),
  });
  const found = (await repo.findings()).map((finding) => finding.replace(/:\d+$/, ""));
  const expected = Object.entries(rules).flatMap(([name, spared]) =>
    Object.values(rules).flatMap((check) => (check === spared ? [] : `${check} ${name}`)),
  );
  expect(found.sort()).toEqual(expected.sort());
});

test("test data is spared in any usual spelling, and folders that only resemble it are not", async () => {
  const inside = (folders: string[]) => folders.map((folder, index) => `${index}/${folder}/a.json`);
  const spared = inside([
    ...["fixtures", "Fixtures", "__fixtures__", "fixture", "test-fixtures", "TestFixtures"],
    ...["testdata", "TestData", "Test Data", "test_data", "_testdata", "Api.TestData/deep"],
    ...["TestFiles", "test-resources", "TestAssets", "tests/data", "src/test/resources"],
  ]);
  const judged = inside(["data", "latest-data", "contest/data", "tests", "testdatabase"]).concat(
    "src/testFixtures/java/a.json",
    "testdata.json",
  );
  const findings = await repository()
    .stage(filled([...spared, ...judged], '{"a": \n'))
    .findings();
  expect(pathsIn(findings)).toEqual(judged.sort());
  expect(findings).toHaveLength(judged.length * 2);
});

test("a template needs no executable bit, unless the policy or a pre-commit hook asks", async () => {
  const templates = [
    "a.sh.j2",
    "b.in",
    "c.tmpl.sh",
    "d.erb",
    "e.sample",
    "templates/f.sh",
    "{{name}}/g.sh",
  ];
  const files = {
    ...filled([...templates, "format.sh", "sign.in.sh"], "#!/bin/sh\nexec {{ program }}\n"),
    "templates/render.sh": "#!/bin/sh\nexec render\n",
  };
  expect(pathsIn(await judge("executables: error", files))).toEqual([
    "format.sh",
    "sign.in.sh",
    "templates/render.sh",
  ]);
  const mapped = repository().stage({
    ...files,
    ...preCommit("check-shebang-scripts-are-executable"),
  });
  expect(pathsIn(await mapped.findings())).toEqual(Object.keys(files).sort());
});
