// Ignore rules that are overruled or that git misreads, and rule files that cannot be read.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { lfsPointer } from "../support/files.js";
import type { Files } from "../support/folder.js";
import { realGit } from "../support/paths.js";
import { findingsFor, repository } from "../support/repository.js";

const only = { only: ["gitignore"] };

/** Checks each text as a .gitignore in a folder of its own. Maps each to its findings. */
async function check(texts: string[]) {
  const files = Object.fromEntries(texts.map((text, index) => [`${index}/.gitignore`, text]));
  const { findings } = await repository().unconverted().stage(files).report(only);
  return texts.map((text, index) => ({
    text,
    findings: findings.filter(({ path }) => path === `${index}/.gitignore`),
  }));
}

const reported = async (texts: string[]) =>
  (await check(texts)).filter(({ findings }) => findings.length > 0).map(({ text }) => text);

describe("a rule that a later line overrules", () => {
  test("is a warning without a fix", async () => {
    const [{ findings }] = await check(["!.env.example\n.env*\n"]);
    expect(findings).toMatchObject([
      {
        level: "warn",
        line: 1,
        fixable: false,
        message: 'has no effect: ".env*" on line 2 always overrules it',
      },
    ]);
  });

  test("is found through wildcards, anchors and folders", async () => {
    const texts = [
      "!a\na",
      "debug.log\n!*.log",
      "!/src/keep.o\n*.[oa]",
      "!keep*.log\n*.log  ",
      "!logs/.gitkeep\r\nlogs/*\r\n",
      "!a/b/c\na/**",
      "!a/**/b/\n**/b",
      "!.gitignore\n*",
      "!é\n??",
    ];
    expect(await reported(texts)).toEqual(texts);
  });

  test("is not one that is overruled in part, or said again", async () => {
    const texts = ["*.log\n!a.log", "!a\n/a", "!a\na/", "!a/\na/*", "!a\n*\n!a", "a.o\n*.o\n!b"];
    expect(await reported(texts)).toEqual([]);
  });

  test.each([
    ["!keep.log\n", "*.log\n"],
    ["!out/keep\n", "out/\n"],
  ])("is %j once %j is added, but not at a later edit", async (old, added) => {
    const repo = repository().seed({ ".gitignore": old });
    expect((await repo.stage({ ".gitignore": old + added }).report()).findings).toMatchObject([
      { line: 2, message: `leaves "${old.trim()}" on line 1 without effect` },
    ]);
    repo.seed().stage({ ".gitignore": `${old}other\n${added}` });
    expect(await repo.findings()).toEqual([]);
  });

  test("decides no path, as git sees it", async () => {
    const name = fc.constantFrom(
      ..."a b ab * * a* *b ? ?* [ab] [!a] [a-b]* [b-a] ** ** a** \\a a\\  [[:alpha:]]".split(" "),
    );
    const rule = fc
      .tuple(
        fc.constantFrom("", "!"),
        fc.constantFrom("", "", "/"),
        fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join("/")),
        fc.constantFrom("", "", "/", " "),
      )
      .map((parts) => parts.join(""));
    const texts = fc
      .sample(fc.array(rule, { minLength: 2, maxLength: 4 }), { seed: 20_263, numRuns: 600 })
      .map((rules) => `${rules.join("\n")}\n`);
    const claims = (await check(texts)).flatMap(({ text, findings }) =>
      findings
        .filter(({ message }) => message.includes("overrules"))
        .map(({ line }) => ({ text, line })),
    );
    expect(claims.length).toBeGreaterThan(50);

    const names = ["a", "b", "c", "ab"];
    const below = (depth: number): string[] =>
      depth === 0
        ? []
        : [...names, ...names.flatMap((n) => below(depth - 1).map((p) => `${n}/${p}`))];
    const paths = below(3);
    // Each path is a folder under `folders`, and counts as a file under `files`, where it is absent.
    const repo = repository().write(Object.fromEntries(paths.map((p) => [`folders/${p}/_`, ""])));
    const input = paths.map((path) => `folders/${path}\0files/${path}\0`).join("");
    const deciding = claims.filter(({ text, line }) => {
      repo.write({ "folders/.gitignore": text, "files/.gitignore": text });
      const { stdout } = repo.run(realGit, ["check-ignore", "-vz", "--stdin"], input);
      return stdout.includes(`.gitignore\0${line}\0`);
    });
    expect(deciding).toEqual([]);
  });
});

describe("syntax that git lacks", () => {
  test.each([
    ["braces", ["*.{jpg,png}", "!{a,b}/", "log{1..3}"]],
    ["extended globs", ["*.@(a|b)", "dist/!(keep)", "*.js?(x)", "!(a|b)", "+(a).o"]],
    ["regular expressions", ["^build/", ".*\\.log$", "v\\d+", "[0-9]+.txt", "*.(a|b)", ".+\\.o"]],
    ["list of patterns", ["*.a|*.b", "*.a, *.b", "*.a *.b"]],
    ["quotes", ['"My Files/"', "'a b'"]],
    ["never matches", ["../out", "a/./b", "a//b", "// logs", "*.[oa"]],
    ["backslash", ["Icon\\r"]],
  ])("%s is reported without a fix", async (words, rules) => {
    expect(await check(rules)).toMatchObject(
      rules.map((text) => ({
        text,
        findings: [{ message: expect.stringContaining(words), fixable: false }],
      })),
    );
  });

  test("is not seen in a rule that works", async () => {
    const working = {
      "{{project}}/out": "{{project}}/out",
      "\\{a,b}": "{a,b}",
      "*[{,}]": "a,",
      "app/(auth)/": "app/(auth)/a",
      "*(1).txt": "a(1).txt",
      "*(copy)*": "a(copy)",
      "*$py.class": "a$py.class",
      "~$*": "~$a",
      "*$": "a$",
      "*.[ch]++": "a.c++",
      ".*\\.swp": ".a.swp",
      "\\[id]": "[id]",
      "[]a]": "]",
      "[[:digit:]]": "1",
      "node\\_modules": "node_modules",
      "Take #two.wav": "Take #two.wav",
      "Icon\r\r\n": "Icon\r",
      "Icon[\r]": "Icon\r",
      "Icon\r\r\nIcon\r": "Icon",
    };
    const repo = repository();
    for (const [rule, path] of Object.entries(working))
      expect(repo.write({ ".gitignore": rule }).git("check-ignore", path), rule).not.toBe("");
    expect(await reported(Object.keys(working))).toEqual([]);
  });

  test("is a name if a tracked file has it", async () => {
    const files = { ".gitignore": "*\n!{a,b}\n!a #b\n!.*\n", "{a,b}": "", "a #b": "" };
    expect(await repository().stage(files).findings(only)).toEqual([]);
  });
});

test("the fix keeps an escaped space and a CR", () => {
  const repo = repository().unconverted();
  repo.stage({ ".gitignore": "./a\nb\\ \t\nIcon\r\r\n" }).stagegate("fix", "--only", "gitignore");
  expect(repo.read(".gitignore")).toBe("/a\nb\\ \nIcon\r\r\n");
});

describe("a rule file that cannot be read", () => {
  const rules = {
    ".editorconfig": "[*]\nindent_style = tab\n",
    "d/.gitattributes": "*.a text\n*.b text\n",
    "d/.gitignore": "*.c\n*.d\n",
  };
  const findingsOf = (files: Files) => repository().unconverted().stage(files).findings(only);

  test.each<[string, (text: string) => string | Buffer]>([
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["UTF-16 without a mark", (text) => Buffer.from(text, "utf16le").swap16()],
    ["an LFS pointer", () => lfsPointer],
    ["separated by CR", (text) => text.replaceAll("\n", "\r")],
  ])("is one that is %s", async (_, encode) => {
    const files = Object.entries(rules).map(([path, text]) => [path, encode(text)] as const);
    expect(await findingsOf(Object.fromEntries(files))).toEqual(
      files.map(([path]) => `(warn) gitignore ${path}`),
    );
  });

  test("is one with a byte-order mark, if that hides an attribute", async () => {
    const files = Object.entries(rules).map(([path, text]) => [path, `\ufeff${text}`] as const);
    const commented = { ".gitattributes": "\ufeff# text\n*.a text\n" };
    expect(await findingsOf({ ...Object.fromEntries(files), ...commented })).toEqual([
      "(warn) gitignore d/.gitattributes:1",
    ]);
  });

  test("is a symbolic link, if git is to read it", async () => {
    const repo = repository().stage({ rules: "" });
    for (const path of Object.keys(rules)) repo.link(path, "rules").git("add", path);
    expect(await repo.findings(only)).toEqual([
      "(warn) gitignore d/.gitattributes",
      "(warn) gitignore d/.gitignore",
    ]);
  });
});

test("a backslash before an underscore is reported only after the name of a folder", async () => {
  const files = { ".gitignore": "node\\_modules\ndocs\\_build\n", "docs/a": "" };
  expect(await findingsFor("gitignore: error", files)).toEqual(["gitignore .gitignore:2"]);
});
