import { expect, test } from "vitest";
import { findingsFor, repository } from "../support/repository.js";

test("a problem is reported with its line and column", async () => {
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
  expect(await findingsFor("syntax: error", files)).toEqual([]);
});

test("templates/ is skipped only in a chart", async () => {
  expect(await findingsFor("syntax: error", { "templates/a.yaml": "a: [\n" })).toHaveLength(1);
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
  expect(await findingsFor("syntax: error", files)).toEqual([]);
});

test("what is beyond the parser is called unchecked", async () => {
  const files = { "deep.json": "[".repeat(200_000), "large.yaml": "- a\n".repeat(600_000) };
  expect(await findingsFor("syntax: error", files)).toEqual([
    "(warn) syntax deep.json",
    "(warn) syntax large.yaml",
  ]);
});

test("options widen and narrow it", async () => {
  const files = { "a.json": "// why\n1\n", "b.yaml": "a\n---\nb\n", Pipfile: "a = \n" };
  const setting =
    "syntax: [{jsonc: a.json, multiple-documents: false}, {files: Pipfile, format: toml}]";
  expect(await findingsFor(setting, files)).toEqual(["syntax Pipfile:1", "syntax b.yaml:2"]);
});

test("a problem that the file had is a warning, and a new one beside it still blocks", async () => {
  const twice = '{\n"a": 1,\n"a": 2,\n"b": 3\n}\n';
  const edits: Record<string, [before: string, after: string, finding: string]> = {
    "moved.json": [twice, twice.replace("{", '{\n"c": 0,').replace("2", "9"), "(warn) :4"],
    "third.json": [twice, twice.replace('"b"', '"a"'), ":4"],
    "broken.json": [twice, twice.replace("3", ""), ":5"],
    "other.json5": [twice, twice.replace("3", "3, b: 4"), ":4"],
    "same.yaml": ["a: 1\na: 2\n", "b: 0\na: 1\na: 2\n", "(warn) :3"],
    "other.yaml": ["a: 1\na: 2\nb: 3\n", "a: 1\na: 2\nb: 3\nb: 4\n", ":4"],
    "same.toml": ["a = ?\n", "b = 1\na = ?\n", "(warn) :2"],
    "earlier.toml": ["a = ?\n", "b = ?\na = ?\n", ":1"],
    "open.xml": ["<a>\n", "<a>\n<b/>\n", "(warn) :2"],
    "sound.json": ["{}", "{", ":1"],
  };
  const version = (index: number) =>
    Object.fromEntries(Object.entries(edits).map(([path, edit]) => [path, edit[index]]));
  const repo = repository().policy("checks: { syntax: {} }").seed(version(0)).stage(version(1));
  expect((await repo.findings()).sort()).toEqual(
    Object.entries(edits)
      .map(([path, edit]) => edit[2].replace(":", `syntax ${path}:`))
      .sort(),
  );
  expect((await repo.findings({ all: true })).join()).not.toContain("warn");
});

test("JSON5, TOML and XML at the edges of their grammars", async () => {
  expect(
    await findingsFor("syntax: {}", {
      "good.json5": "{ a: -.5, b: [+.5e1, 5.], c: 'one \\\ntwo' }",
      "good.toml":
        'a = 2024-02-29\nb = "2023-02-30" # 2023-02-30\n2023-02-30 = 1\nc = { d = 1,\n}\n',
      "good.xml": "<!DOCTYPE a SYSTEM 'b?c&d'><a>&e;&#38;<!-- & --><![CDATA[ & ]]><?f & ?></a>",
      "dot.json5": "[.]",
      "break.json5": "['one\ntwo']",
      "day.toml": "\na = 2023-02-29T10:00:00.5Z\n",
      "wide.toml": Buffer.from("\ufeffa = 1\n", "utf16le"),
      "text.xml": "<a>\nSalt & Pepper\n<b/>\n</a>\n",
      "url.xml": '<!DOCTYPE a>\n<a b="?c=1&d=2">\n&amp;\n</a>\n',
    }),
  ).toEqual(
    ["break.json5:1", "day.toml:2", "dot.json5:1", "text.xml:2", "url.xml:2", "wide.toml"].map(
      (place) => `syntax ${place}`,
    ),
  );
});
