import { expect, test } from "vitest";
import { judge, repository, type Files } from "../support/repository.js";

const strict = () => repository().policy("extends: strict").seed();
const pathsIn = (findings: string[]) =>
  [...new Set(findings.map((finding) => finding.replace(/^\S+ |:\d+$/g, "")))].sort();
const filled = (paths: string[], content: string): Files =>
  Object.fromEntries(paths.map((path) => [path, content]));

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
