// Holds the whitespace fixes of rule files against what git itself makes of those files.
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Folder } from "../support/folder.js";
import { realGit } from "../support/paths.js";
import { findingsFor, repository } from "../support/repository.js";

const everyCheck = (lineEndings: string) => `checks:
  trailing-whitespace: error
  final-newline: error
  indentation: { style: spaces }
  line-endings: ${lineEndings}`;

const leads = ["", "", "", " ", "\t", " \t"];
const tails = ["", "", " ", "\t", "\t ", " \t", "\\ ", "\\  ", "\\\\ ", "\r", "\r ", "[\r]", "\rb"];
const names = [...new Set(leads)].flatMap((lead) =>
  ["a", "b", ""].flatMap((word) =>
    ["", " ", "\t", " \t", "\r", "\\", "\rb"].map((tail) => lead + word + tail).filter(Boolean),
  ),
);

function ruleFiles(name: string, words: string[]) {
  const line = fc
    .tuple(
      fc.constantFrom(...leads),
      fc.constantFrom(...words),
      fc.constantFrom(...tails),
      fc.constantFrom("\n", "\n", "\n", "\r\n", "\r\n", "\r", ""),
    )
    .map((parts) => parts.join(""));
  const texts = fc.sample(fc.array(line, { minLength: 1, maxLength: 4 }), {
    seed: 20_264,
    numRuns: 200,
  });
  return Object.fromEntries(texts.map((lines, index) => [`${index}/${name}`, lines.join("")]));
}

function askGit(repo: Folder, command: string[]) {
  const paths = Array.from({ length: 200 }, (_, index) =>
    names.map((name) => `${index}/${name}\0`),
  );
  return repo.run(realGit, [...command, "-z", "--stdin"], paths.flat().join("")).stdout.split("\0");
}

test.each(["error", "{ style: lf }", "{ style: crlf }", "{ lone-cr: true }"])(
  "with line-endings: %s, no fix changes what git ignores or which attributes it gives",
  (lineEndings) => {
    const repo = repository().unconverted().policy(everyCheck(lineEndings)).seed();
    repo.stage({
      ...ruleFiles(".gitignore", ["a", "a", "b", "!a", "# a", ""]),
      ...ruleFiles(".gitattributes", ["a x", "a\rx", "b x=1", '"a " x', "# a", ""]),
    });
    const answers = () => [
      askGit(repo, ["check-ignore", "--no-index"]),
      askGit(repo, ["check-attr", "--all"]),
    ];
    const [before, tree] = [answers(), repo.git("write-tree")];
    repo.stagegate("fix");
    expect(answers()).toEqual(before);
    for (const answer of before) expect(answer.length).toBeGreaterThan(100);
    const fixed = repo.git("diff", "--cached", "--name-only", tree).split("\n");
    expect(fixed.length).toBeGreaterThan(200);
  },
);

test.each([".gitignore", "docs/.dockerignore", "macOS.gitignore", ".gitignore_global"])(
  "whitespace that is part of a rule in %s is no problem",
  async (path) => {
    const repo = repository().unconverted().policy(everyCheck("{ style: lf }")).seed();
    repo.stage({ [path]: "Icon\r\r\nspace\\ \ntab\t\n\tindented\nlast\r\r" });
    expect(await repo.findings()).toEqual([]);
  },
);

test("other whitespace beside such rules is still fixed", () => {
  const repo = repository().unconverted().policy(everyCheck("error")).seed();
  repo.stage({
    ".gitignore": "# note\t\nIcon\r\r\na \nb\r\nc\\\\ \nd",
    CODEOWNERS: "a\\ \nb @c\t\n",
  });
  expect(repo.stagegate("fix").status).toBe(0);
  expect([repo.read(".gitignore"), repo.read("CODEOWNERS")]).toEqual([
    "# note\nIcon\r\r\na\nb\nc\\\\\nd\n",
    "a\\ \nb @c\n",
  ]);
});

test("a rule file whose lines end in CR alone is still reported", async () => {
  expect(await findingsFor("line-endings: {style: lf}", { ".gitignore": "a\rb\r" })).toEqual([
    "line-endings .gitignore:1",
  ]);
});
