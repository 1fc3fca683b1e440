// These tests need a disk that ignores case, as those of macOS and Windows do. On Linux, point TMPDIR
// at one.
import { tmpdir } from "node:os";
import { expect, test } from "vitest";
import { ignoresCase } from "../../src/checkout/tree/letter-case.js";
import { Folder } from "../support/folder.js";
import { withTasks } from "../support/tasks.js";

const caseBlindTest = test.skipIf(!ignoresCase(tmpdir()));

function addEntry(repo: Folder, path: string, text: string) {
  const oid = repo.must("git", ["hash-object", "-w", "--stdin"], text);
  repo.git("update-index", "--add", "--cacheinfo", `100644,${oid},${path}`);
}

test("the disk itself is asked", () => {
  const folder = new Folder().write({ "name/1/a": "" });
  expect(ignoresCase(folder.path("name/1"))).toBe(folder.has("NAME"));
});

caseBlindTest("a task is not blamed for twins, and sees the one that it is given", async () => {
  const { repo } = withTasks({ lint: { run: "! grep bad {files}", files: "*.md" } });
  addEntry(repo, "README.md", "upper\n");
  addEntry(repo, "readme.md", "lower\n");
  expect(await repo.seed().stage({ "a.md": "a\n" }).findings()).toEqual([]);
  addEntry(repo, "README.md", "bad\n");
  expect(await repo.findings()).toEqual(["lint"]);
});

caseBlindTest("a folder in two spellings keeps all its files", async () => {
  const { repo } = withTasks(
    { format: { run: "touch a.log", fix: true }, build: "cat Parts/a Parts/b" },
    { ".gitignore": "*.log\n" },
  );
  addEntry(repo, "Parts/a", "a\n");
  addEntry(repo, "parts/b", "b\n");
  expect(await repo.findings()).toEqual([]);
});
