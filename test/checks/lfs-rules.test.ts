// Changes of LFS rules that leave committed files stored the old way.
import { expect, test } from "vitest";
import { lfsPointer, textOfSize } from "../support/files.js";
import { repository } from "../support/repository.js";

const rule = "*.bin filter=lfs -text\n";
const warned = (...paths: string[]) => paths.map((path) => `(warn) lfs-pointers ${path}`);
const withPointers = (rules = rule) =>
  repository().seed({ ".gitattributes": rules, "a.bin": lfsPointer, "d/b.bin": lfsPointer });

test.each([
  ["removed", "echo '* -text' >.gitattributes", ["a.bin", "d/b.bin"]],
  ["narrowed", "echo '/*.bin filter=lfs' >.gitattributes", ["d/b.bin"]],
  ["deleted with its file", "rm .gitattributes", ["a.bin", "d/b.bin"]],
  ["moved with its file", "mv .gitattributes d/", ["a.bin"]],
  ["in a file that is renamed", "mv .gitattributes attributes", ["a.bin", "d/b.bin"]],
  ["undone in a subfolder", "echo '*.bin -filter' >d/.gitattributes", ["d/b.bin"]],
  ["only reworded", "echo '*.[b]in filter=lfs' >.gitattributes", []],
  ["removed with its files", "rm .gitattributes a.bin d/b.bin", []],
])("a rule that is %s", async (_, change, paths) => {
  const repo = withPointers();
  repo.sh(`${change}; git add -A`);
  expect(await repo.findings()).toEqual(warned(...paths));
  expect(await repo.seed().findings({ from: "HEAD~" })).toEqual(warned(...paths));
});

test("a macro that no longer means LFS strands its pointers", async () => {
  const repo = withPointers("[attr]big filter=lfs\n*.bin big\n");
  repo.stage({ ".gitattributes": "[attr]big -text\n*.bin big\n" });
  expect(await repo.findings()).toEqual(warned("a.bin", "d/b.bin"));
});

test("a new rule strands full content, but not pointers, empty files or old problems", async () => {
  const repo = repository().seed({
    ".gitattributes": "*.old filter=lfs\n",
    "a.old": "full\n",
    "empty.bin": "",
    "large.bin": textOfSize(2000),
    "pointer.bin": lfsPointer,
    "small.bin": "full\n",
  });
  repo.link("link.bin", "small.bin").git("add", "link.bin");
  repo.seed().stage({ ".gitattributes": `*.old filter=lfs\n${rule}` });
  expect(await repo.findings()).toEqual(warned("large.bin", "small.bin"));
});

test("a file that changes with its rule is reported once, as an error", async () => {
  const repo = repository().seed({ "a.bin": "one\n" });
  repo.stage({ ".gitattributes": rule, "a.bin": "two\n" });
  expect(await repo.findings()).toEqual(["lfs-pointers a.bin"]);
});

test("stranded sets the level, and exclude leaves files out", async () => {
  const repo = withPointers().stage({ ".gitattributes": "" });
  repo.policy("checks: {lfs-pointers: {stranded: error, exclude: d/}}");
  expect(await repo.findings()).toEqual(["lfs-pointers a.bin"]);
  expect(await repo.policy("checks: {lfs-pointers: {stranded: off}}").findings()).toEqual([]);
});

test("a range reports what is still stranded at its end, even if the range added it", async () => {
  const repo = withPointers().seed({ "new.bin": lfsPointer }).seed({ ".gitattributes": "" });
  repo.seed({ "a.bin": "real\n" });
  expect(await repo.findings({ from: "HEAD~3" })).toEqual(warned("d/b.bin", "new.bin"));
});

test("a rule that a branch merges from main strands the branch's own files", async () => {
  const repo = repository().seed();
  repo.git("switch", "-qc", "topic");
  repo.seed({ "a.bin": "full\n" }).git("switch", "-q", "main");
  repo.seed({ ".gitattributes": rule }).sh("git switch -q topic; git merge -q --no-edit main");
  expect(await repo.findings({ from: "main" })).toEqual(warned("a.bin"));
});
