import { describe, expect, test } from "vitest";
import { findingsFor, repository } from "../support/repository.js";

describe("changed lines", () => {
  const old = "one \ntwo\r\n<<<<<<< shown on purpose\nthree\nfour\nfive\nsix\nseven\nlast";

  test("old problems block nobody, whether the file is edited, moved or both", async () => {
    const repo = repository()
      .seed({ a: old, b: `b\n${old}`, c: `c\nc\n${old}` })
      .stage({ a: `new\n${old}` });
    repo.sh("git mv b b2; git mv c c2");
    expect(await repo.stage({ c2: `new\nc\nc\n${old}` }).findings()).toEqual([]);
  });

  test("lines: all checks the whole of a changed file", async () => {
    const repo = repository()
      .policy("checks: {trailing-whitespace: {lines: all}}")
      .seed({ a: old, b: old });
    expect(await repo.stage({ a: `new\n${old}` }).findings()).toEqual(["trailing-whitespace a:2"]);
  });

  test("added lines that look like a diff's headers are told apart", async () => {
    const repo = repository()
      .seed({ a: "old \n" })
      .stage({ a: "++ y\n@@ -1 +1,9 @@\ndiff --git a/0 b/0\nold \nnew \n" });
    expect(await repo.findings()).toEqual(["trailing-whitespace a:5"]);
  });
});

test("files whose whitespace is data are not reported", async () => {
  const files = {
    "fix.patch": "@@ -1,2 +1,2 @@\n \n-a\n+b\r\n\n",
    "break.md": "a hard break  \nnext\n",
    "table.tsv": "a\t\t\n",
    "short.br": Buffer.from("a1 \x05\xff\x91 \nb ", "latin1"),
    "plain.pdf": "%PDF-1.4\n0000000000 65535 f \n%%EOF",
    "testdata/output.txt": "NAME \tAGE \r\nx\n\n",
    "icon.svg": "<svg/>",
    "app.min.js": "a()",
    "a.snap": "a \n",
    "logs/.gitkeep": "\n",
    "dos.txt": "a\r\nb\r\n",
    "wide.txt": Buffer.from("\ufeffa \r\nb", "utf16le"),
    "late.bin": `${"text \n".repeat(3000)}\0`,
    ".gitattributes":
      "[attr]raw -whitespace\n*.raw raw\n*.gen -diff\n*.enc filter=crypt\n*.eml whitespace=-blank-at-eol\n",
    "a.raw": "x ",
    "a.gen": "x ",
    "a.enc": "x ",
    "a.eml": "-- \n",
  };
  expect(await repository().stage(files).findings()).toEqual([]);
});

test("trailing-whitespace finds spaces and tabs, and gives their column", async () => {
  const repo = repository().stage({ "a.c": "é \r\nb\r\n\t\r\nc\r\n", "a.md": "one \n  \ntab\t\n" });
  const places = (await repo.report()).findings.map(
    ({ path, line, column }) => `${path}:${line}:${column}`,
  );
  expect(places).toEqual(["a.c:1:2", "a.c:3:1", "a.md:1:4", "a.md:2:1", "a.md:3:4"]);
});

test("final-newline finds a missing end and blank lines", async () => {
  const files = {
    blank: "a\n\n \n",
    crlf: "a\r\n\r\n",
    fine: "a\n",
    mac: "a\rb\r",
    missing: "a\nb",
    only: "\n\n",
  };
  expect(await findingsFor("final-newline: error", files)).toEqual(
    ["blank:2", "crlf:2", "missing:2", "only:1"].map((place) => `final-newline ${place}`),
  );
});

describe("line-endings", () => {
  test("reports the minority in a new file", async () => {
    expect(
      await findingsFor("line-endings: error", { a: "1\r\n2\n3\r\n", b: "bar\rdone\n" }),
    ).toEqual(["line-endings a:2"]);
  });

  test("new lines must follow the old ones, however many they are", async () => {
    const repo = repository().unconverted().seed({ a: "old\r\n" }).stage({ a: "old\r\n1\n2\n3\n" });
    expect(await repo.findings()).toEqual(["line-endings a:2"]);
  });

  test("a style refuses any other ending, except under -text", async () => {
    const files = {
      ".gitattributes": "kept -text\n",
      dos: "a\r\n",
      kept: "a\r\n",
      mac: "a\rb\r",
      unix: "a\n",
    };
    expect(await findingsFor("line-endings: {style: lf}", files)).toEqual([
      "line-endings dos:1",
      "line-endings mac:1",
    ]);
  });

  test.each(["lf", "crlf"])("text=auto with CRLF on disk passes the style %s", async (style) => {
    const files = { ".gitattributes": "* text=auto\n", a: "a\r\nb\r\n" };
    expect(await findingsFor(`line-endings: {style: ${style}}`, files)).toEqual([]);
  });
});

describe("a script stored with CRLF", () => {
  const script = "#!/bin/sh\r\necho\r\n";
  const only = ["line-endings"];

  test("is a warning when it is new or converted, and not when it is only edited", async () => {
    const repo = repository()
      .unconverted()
      .seed({ "converted.sh": "#!/bin/sh\necho\n", "edited.sh": "#!/bin/bash\r\n" })
      .stage({
        ".gitattributes": "normalized.sh text\n",
        "converted.sh": script,
        "edited.sh": "#!/bin/bash\r\nls\r\n",
        "fixtures/wrong.sh": script,
        gradlew: script,
        "lib.rs": "#![no_std]\r\n",
        "new.py": "#! /usr/bin/env python\r\n",
        "normalized.sh": script,
      });
    expect(await repo.findings()).toEqual(
      ["converted.sh", "gradlew", "new.py"].map((path) => `(warn) line-endings ${path}:1`),
    );
  });

  test.each([
    ["extends: strict", ["line-endings a:1"]],
    ["checks: {line-endings: error}", ["(warn) line-endings a:1"]],
    ["checks: {line-endings: {style: lf}}", ["line-endings a:1"]],
    ["checks: {line-endings: {shebang: off}}", []],
    ["checks: {line-endings: {lone-cr: true}}", []],
  ])("under %s gives %j", async (policy, expected) => {
    const repo = repository().unconverted().policy(policy).stage({ a: script });
    expect(await repo.findings({ only })).toEqual(expected);
  });

  test("can start after the fix, whatever style the other files have", async () => {
    const repo = repository().unconverted().policy("checks: {line-endings: {style: crlf}}").seed();
    const files = { crlf: script, lf: "#!/bin/sh\necho\n", mixed: "#!/bin/sh\n:\r\necho\r\n" };
    repo.stage({ ...files, ".gitattributes": "kept -text\r\n", kept: script }).stagegate("fix");
    for (const name of Object.keys(files)) repo.sh(`chmod +x ${name}; ./${name}`);
    expect(repo.blob(":crlf")).toBe(files.lf);
    expect(await repo.findings()).toEqual(["(warn) line-endings kept:1"]);
  });
});

describe("conflict-markers", () => {
  test("underlines and longer runs pass", async () => {
    const files = {
      "a.rst": "Heading\n=======\n\nSection\n<<<<<<<\n\nAnother\n>>>>>>>\n",
      b: "<<<<<<<< eight\n x <<<<<<< y\n",
    };
    expect(await findingsFor("conflict-markers: error", files)).toEqual([]);
  });

  test.each(["merge", "diff3"])("%s markers after a stash pop block", async (style) => {
    const repo = repository().seed({ a: "first\nbase\n" }).write({ a: "first\nstashed\n" });
    repo.git("stash", "-q");
    repo
      .seed({ a: "first\ncommitted\n" })
      .tryGit("-c", `merge.conflictStyle=${style}`, "stash", "pop");
    repo.git("add", "a");
    expect(await repo.findings()).toEqual(["conflict-markers a:2"]);
  });

  test("a leftover half and conflict-marker-size count", async () => {
    const files = {
      ".gitattributes": "wide conflict-marker-size=9\n",
      half: "a\r\n>>>>>>> main\r\n",
      wide: "<<<<<<< shown\n>>>>>>> shown\n<<<<<<<<< HEAD\n",
    };
    expect(await findingsFor("conflict-markers: error", files)).toEqual([
      "conflict-markers half:2",
      "conflict-markers wide:3",
    ]);
  });
});

describe(".editorconfig", () => {
  const config =
    "root = true\n[*]\nend_of_line = lf\n[*.{txt,eml}]\ntrim_trailing_whitespace = FALSE\n[lib/**.js]\ninsert_final_newline = false\n";
  const files = {
    ".editorconfig": config,
    "d/a.txt": "a \n",
    "dos.c": "a\r\n",
    "lib/x/y.js": "a",
    "own/.editorconfig": "root=true\n",
    "own/a.txt": "a \r\n",
  };

  test("the staged one is the default", async () => {
    const repo = repository().unconverted().stage(files).write({ ".editorconfig": "" });
    expect(await repo.findings()).toEqual([
      "line-endings dos.c:1",
      "trailing-whitespace own/a.txt:1",
    ]);
  });

  test("the policy overrules it", async () => {
    expect(
      await findingsFor("trailing-whitespace: {editorconfig: false, files: d/}", files),
    ).toEqual(["trailing-whitespace d/a.txt:1"]);
  });
});
