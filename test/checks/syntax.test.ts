import { expect, test } from "vitest";
import { judge, repository } from "../support/repository.js";

test("a fault is reported with its line and column", async () => {
  const repo = repository().policy("checks: {syntax: error}");
  repo.stage({
    "comment.json": '{\n  // why\n  "a": 1\n}\n',
    "dup.json": '{\n  "é": 1, "é": 2\n}\n',
    "dup.json5": "{\n  a: 1,\n  a: 2,\n}\n",
    "dup.toml": "a = 1\na = 2\n",
    "dup.yaml": "a: 1\nb: 2\na: 3\n",
    "latin.json": Buffer.from('{"a": "\xe9"}\n', "latin1"),
    "open.xml": "<a>\n  <b>\n</a>\n",
    "tab.yml": "a:\n\tb: 1\n",
    "unknown.yaml": "a: *b\n",
  });
  const { findings } = await repo.report();
  expect(findings.map(({ path, line, column }) => `${path}:${line}:${column}`)).toEqual([
    "comment.json:2:3",
    "dup.json:2:11",
    "dup.json5:3:3",
    "dup.toml:2:1",
    "dup.yaml:3:1",
    "latin.json:1:8",
    "open.xml:3:4",
    "tab.yml:2:1",
    "unknown.yaml:1:4",
  ]);
});

test("what the files' own tools accept passes", async () => {
  const commented = '{\n  // why\n  "a": 1,\n}\n';
  const files = {
    ".gitlab-ci.yml": "a:\n  script: !reference [.setup, script]\n",
    "many.yaml": "a: 1\n---\na: !!python/name:b ''\n",
    "merge.yaml": "a: &a {x: 1}\nb: &b {y: 1}\nc:\n  <<: *a\n  <<: *b\n",
    "loose.yaml": 'a:\n  b: [\n  1,\n  !Ref x\n  ]\n  c: "one\n  two"\n',
    "erb.yml": "<% if ENV['A'] %>\na: <%= b ? 1 : 2 %>\n<% end %>\n",
    "jinja.yaml": "{% if a %}\nb: 1\n{% endif %}\n",
    "chart/Chart.yaml": "name: a\n",
    "chart/templates/a.yaml": "{{- if .Values.a }}\nkind: A\n{{- end }}\n",
    "tsconfig.app.json": commented,
    ".vscode/settings.json": commented,
    "bom.json": "\ufeff{}\n",
    "wide.xml": Buffer.from("\ufeff<a/>", "utf16le"),
    "latin.xml": Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>\xe9</a>', "latin1"),
    "a.json5": "{a: 0x1f, b: 'c',}\n",
    "big.toml": "a = 9223372036854775807\n",
    "testdata/broken.json": "{",
  };
  expect(await judge("syntax: error", files)).toEqual([]);
});

test("templates/ is spared only in a chart", async () => {
  expect(await judge("syntax: error", { "templates/a.yaml": "a: [\n" })).toHaveLength(1);
});

test("no alias or entity is expanded", async () => {
  const levels = Array.from({ length: 40 }, (_, level) => level + 1);
  const aliases = `l0: &l0 x\n${levels.map((n) => `l${n}: &l${n} [*l${n - 1}, *l${n - 1}]\n`).join("")}`;
  const entities = levels.map((n) => `<!ENTITY l${n} "&l${n - 1};&l${n - 1};">`).join("");
  const files = {
    "a.yaml": aliases,
    "loose.yaml": `${aliases}a:\n  b: [\n  1\n  ]\n`,
    "a.xml": `<!DOCTYPE a [<!ENTITY l0 SYSTEM "missing.txt">${entities}]><a>&l40;</a>`,
  };
  expect(await judge("syntax: error", files)).toEqual([]);
});

test("what is beyond the parser is called unchecked", async () => {
  const files = { "deep.json": "[".repeat(200_000), "large.yaml": "- a\n".repeat(600_000) };
  expect(await judge("syntax: error", files)).toEqual([
    "(warn) syntax deep.json",
    "(warn) syntax large.yaml",
  ]);
});

test("options widen and narrow it", async () => {
  const files = { "a.json": "// why\n1\n", "b.yaml": "a\n---\nb\n", Pipfile: "a = \n" };
  const setting =
    "syntax: [{jsonc: a.json, multiple-documents: false}, {files: Pipfile, format: toml}]";
  expect(await judge(setting, files)).toEqual(["syntax Pipfile:1", "syntax b.yaml:2"]);
});
