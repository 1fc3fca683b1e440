import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { repository } from "../support/repository.js";

const strict = () => repository().unconverted().policy("extends: strict");
const filler = (word: string) =>
  Array.from({ length: 30 }, (_, index) => `${word} number ${index}\n`).join("");
const [kept, other] = [filler("kept"), filler("other")];
const untidy = "old text \n  \n} \n \tindented\nстарый \n";

test.each([
  ["a new file", { "a.c": kept, "new.c": untidy }],
  ["another file", { "a.c": kept, "b.c": untidy + other }],
  ["the top of its file", { "a.c": untidy + kept }],
  ["a file with CRLF", { "a.c": kept, "new.c": untidy.replaceAll("\n", "\r\n") }],
])("text that is moved to %s keeps its old problems", async (_, files) => {
  const repo = strict()
    .seed({ "a.c": kept + untidy, "b.c": other })
    .stage(files);
  expect(await repo.findings()).toEqual([]);
  expect(await repo.seed().findings({ from: "HEAD~" })).toEqual([]);
});

test("so does the text of a deleted file", async () => {
  const repo = strict().seed({ "a.c": untidy, "b.c": other });
  repo.git("rm", "-q", "a.c");
  expect(await repo.stage({ "b.c": other + untidy }).findings()).toEqual([]);
});

test.each([
  ["no final newline", "one\nlast"],
  ["blank lines at its end", "one\nlast\n\n"],
  ["mixed endings", "one\ntwo\r\nlast\n"],
])("a part with %s passes when it is split off, and not when it is copied", async (_, part) => {
  const repo = strict().seed({ "a.c": kept + part });
  expect(await repo.stage({ "a.c": kept, "new.c": part }).findings()).toEqual([]);
  expect(await repo.stage({ "a.c": `edit\n${kept}${part}` }).findings()).toEqual([
    expect.stringMatching(/^(final-newline|line-endings) new\.c/),
  ]);
});

test("new problems beside moved text are reported, and only they are fixed", async () => {
  const repo = strict()
    .seed({ "a.c": kept + untidy })
    .stage({ "a.c": kept, "new.c": `${untidy}typed \n  \n \tnew\nend` });
  expect(await repo.findings()).toEqual([
    "trailing-whitespace new.c:6",
    "trailing-whitespace new.c:7",
    "indentation new.c:8",
    "final-newline new.c:9",
  ]);
  repo.stagegate("fix");
  expect(repo.read("new.c")).toBe(`${untidy}typed\n\n\tnew\nend\n`);
});

test("a copy is new text, even if its source is edited or renamed", async () => {
  const repo = strict().seed({ "a.c": `${kept}old \n`, "b.c": `${other}older \n` });
  repo.git("mv", "b.c", "c.c");
  repo.stage({ "a.c": `edit\n${kept}old \n`, "new.c": "old \nolder \n" });
  expect(await repo.findings()).toEqual([1, 2].map((line) => `trailing-whitespace new.c:${line}`));
});

test("a lone bracket or a blank line is not taken for one that another file lost", async () => {
  const repo = strict().seed({ "a.c": "a {\n  \nb\n}" });
  repo.stage({ "a.c": "a {\nb\n}\n", "new.c": "c {\n  \nd\n}" });
  expect(await repo.findings()).toEqual(["trailing-whitespace new.c:2", "final-newline new.c:4"]);
});

test("lines: all reports moved text, even beside a check that follows moves", async () => {
  const repo = repository()
    .policy("checks: {trailing-whitespace: {lines: all}, final-newline: error}")
    .seed({ "a.c": `${kept}old \nend` })
    .stage({ "a.c": kept, "new.c": "old \nend" });
  expect(await repo.findings()).toEqual(["trailing-whitespace new.c:1"]);
});

test("git add --renormalize brings no new problem", async () => {
  const crlf = (text: string) => text.replaceAll("\n", "\r\n");
  const repo = strict().seed({
    "blank.bat": crlf("echo a\n\n"),
    "empty.bat": crlf(" \n\n"),
    "untidy.bat": crlf(untidy),
    "wide.ps1": Buffer.from(crlf(`\ufeff${untidy}\n`), "utf16le"),
  });
  repo.stage({ ".gitattributes": "* text\n*.ps1 working-tree-encoding=UTF-16\n" });
  repo.git("add", "--renormalize", ".");
  expect(repo.git("diff", "--cached", "--name-only").split("\n")).toHaveLength(5);
  expect(await repo.findings()).toEqual([]);
});

test("a problem is still reported if the clone lacks a deleted file's content", async () => {
  const repo = strict().seed({ "gone.c": other, "a.c": kept });
  const oid = repo.git("rev-parse", ":gone.c");
  repo.git("rm", "-q", "gone.c");
  rmSync(repo.path(`.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`));
  repo.stage({ "a.c": `${kept}new \n` });
  expect(await repo.findings()).toEqual(["trailing-whitespace a.c:31"]);
});
