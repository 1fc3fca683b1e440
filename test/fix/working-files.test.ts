import { statSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { guarded, repository } from "../support/repository.js";

const fixingPolicy =
  "extends: recommended\nchecks: {trailing-whitespace: {fix: true}, final-newline: {fix: true}}";
const gap = "1\n2\n3\n4\n";

describe("working files", () => {
  test("unstaged edits elsewhere in the file are merged with the fix, and stay unstaged", () => {
    const repo = guarded(fixingPolicy)
      .stage({ a: `a \n${gap}` })
      .write({ a: `a \n${gap}wip \n` });
    expect(repo.commit().status).toBe(0);
    expect([repo.blob("HEAD:a"), repo.read("a")]).toEqual([`a\n${gap}`, `a\n${gap}wip \n`]);
  });

  test("an unstaged edit on the same line leaves the file, with a notice", () => {
    const repo = guarded(fixingPolicy).stage({ a: "a \n" }).write({ a: "wip \n" });
    const { mtimeMs } = statSync(repo.path("a"));
    expect(repo.commit()).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("Fixed in the index only: a."),
    });
    expect([repo.blob("HEAD:a"), repo.read("a"), statSync(repo.path("a")).mtimeMs]).toEqual([
      "a\n",
      "wip \n",
      mtimeMs,
    ]);
  });

  test("a deleted file stays deleted, no link is written through, and permissions stay", () => {
    const repo = guarded(fixingPolicy).stage({
      gone: "a \n",
      link: "a \n",
      "d/a": "a \n",
      private: "a \n",
    });
    repo.sh("rm gone; mv link target; ln -s target link; mv d e; ln -s e d; chmod 600 private");
    expect(repo.commit().status).toBe(0);
    expect([repo.has("gone"), repo.read("target"), repo.read("e/a")]).toEqual([
      false,
      "a \n",
      "a \n",
    ]);
    expect([repo.read("private"), statSync(repo.path("private")).mode & 0o777]).toEqual([
      "a\n",
      0o600,
    ]);
  });

  const wide = (text: string) => Buffer.from(text, "utf16le");
  test.each([
    ["autocrlf", "git config core.autocrlf true", "a \r\n", "a\r\n", "a\n"],
    ["eol=crlf, a first newline", "echo 'a eol=crlf' > .gitattributes", "a", "a\r\n", "a\n"],
    ["autocrlf, saved with LF", "git config core.autocrlf true", "a \n", "a\n", "a\n"],
    ["text=auto, saved with CRLF", "echo 'a text=auto' > .gitattributes", "a \r\n", "a\r\n", "a\n"],
    [
      "working-tree-encoding",
      "echo 'a working-tree-encoding=UTF-16LE' > .gitattributes",
      wide("a \n"),
      wide("a\n"),
      "a\n",
    ],
  ])("keep their form under %s", (_, setup, before, after, blob) => {
    const repo = guarded(fixingPolicy).unconverted();
    repo.sh(`${setup}; git add .`);
    expect(repo.stage({ a: before }).commit().status).toBe(0);
    expect([repo.blob("HEAD:a"), repo.bytes("a"), repo.git("status", "-s")]).toEqual([
      blob,
      Buffer.from(after),
      "",
    ]);
  });

  test("outside a sparse checkout, they stay away", () => {
    const repo = repository().seed({ "in/a": "a\n", "out/b": "b \n" });
    repo.git("sparse-checkout", "set", "--sparse-index", "in");
    expect(repo.stagegate("fix", "--all").status).toBe(0);
    expect([repo.blob(":out/b"), repo.has("out/b"), repo.git("status", "-s")]).toEqual([
      "b\n",
      false,
      "M  out/b",
    ]);
  });
});
