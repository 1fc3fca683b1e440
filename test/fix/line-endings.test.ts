import fc from "fast-check";
import { expect, test } from "vitest";
import { checkStaged } from "../../src/engine/staged.js";
import { withWorkingSession } from "../../src/git/session.js";
import { Folder, type Files } from "../support/folder.js";
import { repository } from "../support/repository.js";

const fix = (repo: Folder) =>
  withWorkingSession(repo.root, (session) => checkStaged(session, { fixing: "all" }));
const isMixed = (text: string) => text.includes("\r\n") && /(?<!\r)\n/.test(text);

// Attributes and EditorConfig go by folder, so that one repository holds all their combinations.
const folders = ["", "text", "text=auto", "-text"].flatMap((text) =>
  ["", "eol=lf", "eol=crlf"].flatMap((eol) =>
    ["", "lf", "crlf"].map((asked) => ({ name: `in ${text} ${eol} ${asked}_`, text, eol, asked })),
  ),
);
const ruleFiles = Object.fromEntries(
  folders.flatMap(({ name, text, eol, asked }) => [
    [`${name}/.gitattributes`, `*.c ${text} ${eol}\n`],
    [`${name}/.editorconfig`, asked && `[*.c]\nend_of_line = ${asked}\n`],
  ]),
);

const ending = fc.constantFrom("\n", "\r\n");
const history = fc.record({
  old: fc.option(ending, { freq: 3, nil: undefined }),
  keepsOld: fc.constantFrom(true, true, false),
  added: fc.array(fc.constantFrom("a", "b ", "", "c\r "), { maxLength: 3 }),
  addedWith: fc.array(ending, { minLength: 1, maxLength: 2 }),
  last: fc.constantFrom("", "", "end", "end\r"),
  unstaged: fc.constantFrom("nothing", "nothing", "nothing", "a line", "\n", "\r\n"),
});

// Git ignores core.eol once autocrlf is set.
test.each([
  ["false", "lf", "error"],
  ["false", "crlf", "error"],
  ["true", "lf", "error"],
  ["input", "lf", "error"],
  ["true", "lf", "{style: crlf}"],
])(
  "with autocrlf %s, core.eol %s and line-endings: %s, a fix mixes no endings and ends the finding",
  async (autocrlf, eol, setting) => {
    const seed = 20_263 + `${autocrlf}${eol}${setting}`.length;
    const files = fc.sample(history, { seed, numRuns: folders.length * 5 }).map((one, index) => {
      const path = `${folders[index % folders.length].name}/${index}.c`;
      const base = one.old ? ["1", "2", "3", ""].join(one.old) : "";
      const added = one.added.map((line, at) => line + one.addedWith[at % one.addedWith.length]);
      const saved = (one.keepsOld ? base : "") + added.join("") + one.last;
      const edited =
        one.unstaged === "nothing"
          ? saved
          : one.unstaged === "a line"
            ? `edit${/\r?\n/.exec(saved)?.[0] ?? "\n"}${saved}`
            : saved.replace(/\r?\n/g, one.unstaged);
      return { path, base, saved, edited };
    });
    const version = (key: "base" | "saved" | "edited", among = files): Files =>
      Object.fromEntries(among.map((file) => [file.path, file[key]]));
    const repo = repository();
    // History has both endings, as it does where the rules came later.
    repo.git("config", "core.autocrlf", "false");
    repo.seed(
      version(
        "base",
        files.filter(({ base }) => base),
      ),
    );
    repo
      .policy(
        `checks: {line-endings: ${setting}, final-newline: error, trailing-whitespace: error}`,
      )
      .seed(ruleFiles);
    repo.sh(`git config core.autocrlf ${autocrlf}; git config core.eol ${eol}`);
    repo.stage(version("saved")).write(version("edited"));
    // Git's own word on each file: i/ for the blob, and w/ for the working file.
    const mixed = () =>
      repo
        .git("ls-files", "--eol")
        .split("\n")
        .flatMap((line) =>
          (line.match(/[iw]\/mixed/g) ?? []).map((side) => `${side} ${line.split("\t")[1]}`),
        );
    // Git calls a file with a stray CR binary, and does not say whether it is mixed.
    const before = new Set([
      ...mixed(),
      ...files.flatMap(({ path, saved, edited }) => [
        isMixed(saved) && `i/mixed ${path}`,
        isMixed(edited) && `w/mixed ${path}`,
      ]),
    ]);

    const { fixed } = await fix(repo);
    expect(fixed.filter(({ by }) => by.includes("line-endings")).length).toBeGreaterThan(2);
    expect(mixed().filter((side) => !before.has(side))).toEqual([]);
    expect(await repo.findings()).toEqual([]);
    // Staging the fixed files again does not bring a problem back, and CI agrees.
    const unedited = files.filter(({ saved, edited }) => saved === edited);
    repo.git("add", "--", ...unedited.map(({ path }) => path));
    repo.seed().git("config", "core.autocrlf", "false");
    expect(await repo.findings({ from: "HEAD~" })).toEqual([]);
  },
);

const asksForCrlf = { ".editorconfig": "[*.cs]\nend_of_line = crlf\n" };

test.each(["true", "input"])(
  "a CRLF file passes end_of_line = crlf under autocrlf %s",
  async (value) => {
    const repo = repository();
    repo.git("config", "core.autocrlf", value);
    repo
      .seed({ ...asksForCrlf, "old.cs": "a\r\n" })
      .stage({ "old.cs": "b\r\n", "new.cs": "c\r\n" });
    expect(await repo.findings()).toEqual([]);
    repo.seed().git("config", "core.autocrlf", "false");
    expect([await repo.findings({ from: "HEAD~" }), await repo.findings({ all: true })]).toEqual([
      [],
      [],
    ]);
  },
);

test("LF that git cannot have made is refused under end_of_line = crlf", async () => {
  const repo = repository();
  repo.git("config", "core.autocrlf", "false");
  repo.seed({ ...asksForCrlf, "flipped.cs": "a\r\n", "legacy.cs": "a\n" });
  repo.stage({ "flipped.cs": "a\n", "legacy.cs": "a\nb\n", "new.cs": "c\n" });
  expect(await repo.findings()).toEqual(["line-endings flipped.cs:1", "line-endings new.cs:1"]);
  expect(await repo.seed().findings({ from: "HEAD~" })).toEqual(["line-endings flipped.cs:1"]);
});

test.each([
  ["false", "a\r\n"],
  ["true", "a\n"],
])("a first newline follows end_of_line under autocrlf %s", async (value, blob) => {
  const repo = repository().policy("checks: {final-newline: error}");
  repo.git("config", "core.autocrlf", value);
  await fix(repo.stage({ ...asksForCrlf, "a.cs": "a" }));
  expect([repo.blob(":a.cs"), repo.read("a.cs")]).toEqual([blob, "a\r\n"]);
});
