import { expect, test } from "vitest";
import { repository } from "../support/repository.js";

const untidy = "a \nb \r\nc\nd";
const only = ["trailing-whitespace", "final-newline", "line-endings"];
const filled = (paths: string[], content: string) =>
  Object.fromEntries(paths.map((path) => [path, content]));
const under = (policy: string) => repository().unconverted().policy(policy).seed();
const errors = (path: string) => [
  `trailing-whitespace ${path}:1`,
  `trailing-whitespace ${path}:2`,
  `line-endings ${path}:2`,
  `final-newline ${path}:4`,
];

test("a new file that a program may have written gets one warning, whatever it has", async () => {
  const paths = [
    ...["a.csv", "a.geojson", "a.sch", "a.sch-bak", "board.STEP", "export.json", "export.xml"],
    "sym-lib-table",
  ];
  const repo = repository().unconverted().stage(filled(paths, untidy));
  const expected = paths.map((path) => `(warn) trailing-whitespace ${path}:1`);
  expect(await repo.findings({ only })).toEqual(expected);
  expect(await repo.seed().findings({ only, all: true })).toEqual(expected);
});

test.each([
  ["final-newline", "a,b\n1,2"],
  ["line-endings", "a,b\r\n1,2\n3,4\r\n"],
])("%s alone gives that warning too", async (check, content) => {
  const repo = repository().unconverted().stage({ "a.csv": content });
  expect(await repo.findings()).toEqual([`(warn) ${check} a.csv:2`]);
});

test("a file that people type blocks, by its extension, its name or its #! line", async () => {
  const paths = [
    ...[".env.example", ".npmrc", "Dockerfile.dev", "LICENSE-MIT", "Makefile", "a.PY", "a.h.in"],
    ...["a.scad", "a.tex", "a.txt", "a.yml", "go.mod", "package.json", "pom.xml", "tsconfig.json"],
  ];
  const repo = repository().stage({ ...filled(paths, "a \n"), "z-tool.cgi": "#!/bin/sh \n" });
  expect(await repo.findings({ only })).toEqual(
    [...paths, "z-tool.cgi"].map((path) => `trailing-whitespace ${path}:1`),
  );
});

test("an unknown format blocks only if its earlier version was clean", async () => {
  const earlier = {
    "blank.dat": "old\n\n",
    "clean.dat": "old\n",
    "empty.dat": "",
    "mixed.dat": "old\r\nolder\n",
    "spaces.dat": "old \n",
    "unended.dat": "old",
  };
  const repo = repository().unconverted().seed(earlier);
  for (const [path, text] of Object.entries(earlier)) repo.stage({ [path]: `a \nb \n${text}` });
  const expected = Object.keys(earlier).flatMap((path) =>
    path === "clean.dat"
      ? [`trailing-whitespace ${path}:1`, `trailing-whitespace ${path}:2`]
      : `(warn) trailing-whitespace ${path}:1`,
  );
  expect(await repo.findings({ only: ["trailing-whitespace"] })).toEqual(expected);
});

test("the warning is about a changed line, and old problems get none", async () => {
  const repo = repository().seed({ "a.sch": "  \nold\n", "b.sch": "  \nold\n" });
  repo.stage({ "a.sch": "  \nold\nnew \n", "b.sch": "  \nold\nnew\n" });
  expect(await repo.findings()).toEqual(["(warn) trailing-whitespace a.sch:3"]);
});

test("EditorConfig makes each rule that it asks for block", async () => {
  const repo = repository()
    .unconverted()
    .stage({
      ".editorconfig":
        "[a.*]\ntrim_trailing_whitespace = true\n[b.*]\ninsert_final_newline = true\n[c.*]\nend_of_line = lf\n",
      ...filled(["a.dat", "b.dat", "c.dat"], untidy),
    });
  expect((await repo.findings()).filter((finding) => !finding.startsWith("(warn)"))).toEqual([
    "trailing-whitespace a.dat:1",
    "trailing-whitespace a.dat:2",
    "final-newline b.dat:4",
    "line-endings c.dat:2",
  ]);
});

const recommendedWith = (options: string) =>
  `extends: recommended\nchecks: {${only.map((check) => `${check}: {${options}}`).join(", ")}}`;

test.each([
  "extends: strict",
  "extends: [recommended, strict]",
  `checks: {${only.map((check) => `${check}: error`).join(", ")}}`,
  ...[
    "unknown-formats: check",
    'files: "*.csv"',
    "types: [csv]",
    "lines: all",
    "fix: true",
    "generated: true",
  ].map(recommendedWith),
])("every format blocks under %j", async (policy) => {
  expect(await under(policy).stage({ "a.csv": untidy }).findings()).toEqual(errors("a.csv"));
});

test("stagegate fix does not rewrite a file that only gets the warning", async () => {
  const repo = under("extends: recommended").stage({ "a.c": untidy, "a.csv": untidy });
  expect(repo.stagegate("fix").status).toBe(0);
  expect([repo.blob(":a.c"), repo.blob(":a.csv")]).toEqual(["a\nb\nc\nd\n", untidy]);
  expect(await repo.findings()).toEqual(["(warn) trailing-whitespace a.csv:1"]);
});
