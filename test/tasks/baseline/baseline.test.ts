import { expect, test } from "vitest";
import { lintScript, lintTask, withLinter } from "../../support/linter.js";
import { repository } from "../../support/repository.js";
import { blockedBy, passed, unwrapped } from "../../support/tasks.js";

const filler = "one\ntwo\nthree\nfour\nfive\n";

const indented = filler.replace(/^(?=.)/gm, " ");

test.each([
  ["a shifted line", "BAD\n", "new\nBAD\n", []],
  ["an edited line", `BAD a\n${filler}`, `BAD b\n${filler}`, []],
  ["a moved line", `BAD a\n${filler}`, `${filler}  BAD a\n`, []],
  ["a twin above", `${filler}BAD\n`, `BAD\n${filler}BAD\n`, ["lint a.txt:1"]],
  ["a twin in an edited place", "x\nBAD a\n", "x\nBAD b\nBAD c\n", ["lint a.txt:3"]],
  ["one fixed, one added", `x\nBAD a\n${filler}`, `x\nok\n${filler}BAD b\n`, ["lint a.txt:8"]],
  [
    "one fixed, one added, in a new indent",
    `x\nBAD a\n${filler}`,
    `x\n ok\n${indented} BAD b c\n`,
    ["lint a.txt:8"],
  ],
  [
    "a line split, in a new indent",
    `x\n${filler}BAD a b\n${filler}`,
    `x\n${indented.repeat(2)} BAD a\n b\n${indented.repeat(2)}`,
    [],
  ],
  [
    "lines joined far down a reformatted file",
    `${"a(\nb,\nc\n)\n".repeat(9)}d(\nBAD\n)\n${"e(\nf\n)\n".repeat(9)}`,
    `${"a(b, c);\n".repeat(9)}d(BAD);\n${"e(f);\n".repeat(9)}`,
    [],
  ],
  ["a base that passes", "ok\n", "ok\nBAD\n", ["lint a.txt:2"]],
])("%s", async (_, before, after, expected) => {
  const { repo } = withLinter({ "a.txt": before });
  expect(await repo.stage({ "a.txt": after }).findings()).toEqual(expected);
});

test("a renamed file keeps its old findings, and a new file has none", async () => {
  const { repo } = withLinter({ "a.txt": `BAD\n${filler}` }, { existing: "warn" });
  repo.git("mv", "a.txt", "b.txt");
  repo.stage({ "b.txt": `x\nBAD\n${filler}`, "c.txt": "BAD\n" });
  expect(await repo.findings()).toEqual(["(warn) lint b.txt:2", "lint c.txt:1"]);
});

test("a renamed package keeps its old findings", async () => {
  const { repo } = withLinter(
    { "a/package.json": "{}\n", "a/x.txt": `BAD\n${filler}` },
    { run: "sh ../lint.sh *.txt", each: "package.json" },
  );
  repo.git("mv", "a", "b");
  expect(await repo.findings()).toEqual([]);
});

test("a file that moves to another package keeps its old findings", async () => {
  const { repo } = withLinter(
    { "a/package.json": "", "a/x.txt": "BAD x\n", "b/package.json": "", "b/y.txt": "BAD y\n" },
    { run: "sh ../lint.sh *.txt", each: "package.json" },
  );
  repo.git("mv", "a/x.txt", "b");
  expect(await repo.findings()).toEqual([]);
});

test.each(["deploy_dir is unused", "$f is not clean"])(
  "a rename keeps the finding %s",
  async (text) => {
    const run = `for f in {files}; do echo "$f:1: ${text}"; done; exit 1`;
    const { repo } = withLinter({ deploy: filler }, { run, files: ["deploy", "release"] });
    repo.git("mv", "deploy", "release");
    expect(await repo.findings()).toEqual([]);
  },
);

test.each([
  ["without a line", "b.txt: no licence", ["lint b.txt"]],
  ["without a text", "b.txt:1: ", ["lint b.txt:1"]],
  ["that no format reads", "vet: b.txt:3:9: undeclared name", ["lint"]],
  ["that sounds like a success", "b.txt: valid licence missing", ["lint b.txt"]],
  ["that sounds like a summary", "1 error in the config", ["lint"]],
  ["that an unknown tool calls a note", "b.txt:1: note: See the manual", ["lint b.txt:1"]],
  ["that only repeats the code", "  1 | BAD", []],
  ["that only underlines it", "    | ^^^", []],
  ["that is ShellCheck's note", "b.txt:1: note: Quote this [SC2086]", ["lint b.txt:1"]],
])("beside old findings, a new line of output %s", async (_, text, expected) => {
  const run = `test -e b.txt && echo "${text}"; sh lint.sh a.txt`;
  const { repo } = withLinter({ "a.txt": "BAD\n" }, { run });
  expect(await repo.stage({ "b.txt": "ok\n" }).findings()).toEqual(expected);
});

test.each([
  [2, 1, 0],
  [2, 3, 1],
  [3, 2, 1],
])("with one of two problems fixed, the exit code goes from %i to %i", (first, code, status) => {
  const run = `sh lint.sh a.txt; grep -q new a.txt && exit ${code}; exit ${first}`;
  const { repo } = withLinter({ "a.txt": "BAD\nBAD\n" }, { run });
  expect(repo.stage({ "a.txt": "BAD\nnew\n" }).commit().status).toBe(status);
});

test("a range is compared with its start, and --all with nothing", async () => {
  const { repo } = withLinter({ "a.txt": "BAD a\n" });
  repo.seed({ "a.txt": `BAD a\n${filler}BAD b\n` }).seed({ "a.txt": `x\nBAD a\n${filler}BAD b\n` });
  expect(await repo.findings({ from: "HEAD~2" })).toEqual(["lint a.txt:8"]);
  expect(await repo.findings({ all: true })).toEqual(["lint a.txt:2", "lint a.txt:8"]);
});

test("before the first commit, every finding is new", async () => {
  const repo = repository().policy(JSON.stringify({ tasks: { lint: lintTask } }));
  expect(await repo.stage({ "lint.sh": lintScript, "a.txt": "BAD\n" }).findings()).toEqual([
    "lint a.txt:1",
  ]);
});

test("in a merge, what either side has is old", async () => {
  const { repo } = withLinter({ "a.txt": filler });
  repo.git("switch", "-qc", "other");
  repo.seed({ "a.txt": `BAD theirs\n${filler}` }).git("switch", "-q", "-");
  repo.seed({ "a.txt": `${filler}BAD ours\n` }).git("merge", "--no-commit", "other");
  expect(await repo.findings()).toEqual([]);
  repo.stage({ "a.txt": repo.read("a.txt").replace("three", "BAD new") });
  expect(await repo.findings()).toEqual(["lint a.txt:4"]);
});

test.each([
  [
    "breaks after its findings",
    'sh lint.sh a.txt; grep -q new a.txt && echo "TypeError: x"; exit 1',
    "TypeError: x",
  ],
  [
    "exits otherwise",
    "sh lint.sh a.txt; grep -q new a.txt && exit 2; exit 1",
    "has only old findings, but",
  ],
  ["is killed", "sh lint.sh a.txt; grep -q new a.txt && kill -9 $$; exit 1", "killed by SIGKILL"],
  [
    "breaks on the base too",
    'sh lint.sh a.txt; echo "Traceback (most recent call last):"; exit 1',
    "stops at an old error",
  ],
  [
    "gives up early",
    'sh lint.sh a.txt; echo "Found 1 error (errors prevented further checking)"; exit 2',
    "stops at an old error",
  ],
  ["names nothing", "exit 1", "exit code 1"],
  ["passes on the base", "sh lint.sh a.txt; ! grep -q new a.txt", "exit code 1"],
  ["cannot check the base", "grep -q new a.txt && sh lint.sh a.txt", "could not check the base"],
])("a task that %s blocks", (_, run, text) => {
  const { repo } = withLinter({ "a.txt": "BAD\n" }, { run });
  expect(repo.stage({ "a.txt": "BAD\nnew\n" }).commit()).toMatchObject(blockedBy(text));
});

test("in the working tree there is no base", () => {
  const { repo } = withLinter({ "a.txt": "BAD\n" }, { in: "worktree" });
  expect(repo.stage({ "a.txt": "BAD\nnew\n" }).commit()).toMatchObject(
    blockedBy("could not check the base"),
  );
});

test.each([
  ["sh lint.sh {files} && false", "false"],
  ["sh -c 'sh lint.sh a.txt && false'", "false"],
  ["sh all.sh", "test -e b.txt"],
  ["cd . && test -e a.txt && sh lint.sh a.txt", undefined],
])("old findings block if they keep a later step from running: %s", async (run, step) => {
  const files = { "a.txt": "BAD\n", "all.sh": "set -e\nsh lint.sh a.txt\ntest -e b.txt\n" };
  const { repo } = withLinter(files, { run });
  expect(await repo.stage({ "a.txt": "BAD\nnew\n" }).report()).toMatchObject({
    ok: !step,
    notices: step ? [expect.stringContaining(`never runs "${step}"`)] : [],
  });
});

test("the base is built first, and what is after the task runs", () => {
  const { repo, out } = withLinter(
    { "a.txt": "BAD\n", ".gitignore": "built\n" },
    { run: "test -e built && sh lint.sh {files}", after: "build" },
    { build: "touch built", later: { run: 'touch "$OUT/ran"', after: "lint" } },
  );
  expect(repo.stage({ "a.txt": "BAD\nnew\n" }).commit()).toMatchObject(passed);
  expect(out.has("ran")).toBe(true);
});

test("a fixer's changes are staged beside old findings, and a new one is on its staged line", async () => {
  const { repo } = withLinter(
    { "a.txt": `ugly\nBAD a\n${filler}` },
    { run: "sed -i /ugly/d {files}; sh lint.sh {files}", fix: true },
  );
  repo.stage({ "a.txt": `ugly\nugly\nBAD a\n${filler}BAD b\n` });
  expect(await repo.findings()).toEqual(["lint a.txt:9"]);
  repo.stage({ "a.txt": `ugly\nugly\nBAD a\n${filler}` });
  expect(repo.commit()).toMatchObject(passed);
  expect(repo.blob("HEAD:a.txt")).toBe(`BAD a\n${filler}`);
});

test("of a pass, off hides the warnings on old lines without running the base", async () => {
  const { repo, out } = withLinter(
    { "a.txt": `BAD\n${filler}` },
    { run: 'echo >> "$OUT/log"; sh lint.sh {files}; true' },
  );
  const { stdout } = repo
    .stage({ "a.txt": `BAD\n${filler}BAD\n` })
    .stagegate("check", "--format", "json");
  expect(JSON.parse(stdout).findings).toMatchObject([{ level: "warn", line: 7 }]);
  expect(out.read("log")).toBe("\n");
});

test("many old findings in untouched files are counted, and so is a summary", () => {
  const run = 'sh lint.sh *.txt; echo "ERROR: checked $(ls *.txt | wc -l) files"; exit 1';
  const { repo } = withLinter({ "a.txt": "BAD\n".repeat(9) }, { run, existing: "warn" });
  expect(repo.stage({ "b.txt": "ok\n" }).stagegate("check", "--verbose").stdout).toContain(
    "9 warning: bad word",
  );
  const { status, stderr } = repo.commit();
  expect([status, unwrapped(stderr)]).toEqual([
    0,
    expect.stringContaining("10 old findings of lint are in"),
  ]);
});
