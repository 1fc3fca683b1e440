import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { isRunning } from "../../../src/system/process-tree.js";
import {
  cli,
  Folder,
  guarded,
  numberedFiles,
  realGit,
  repository,
  textOfSize,
  until,
} from "../../support/repository.js";
import { githubToken } from "../../support/secrets.js";
import { withTasks } from "../../support/tasks.js";

const list = `printf '%s\\0' {files} >> "$OUT/names"`;
const names = (out: Folder) => out.bytes("names").toString("latin1").split("\0").slice(0, -1);

describe("what a task is given", () => {
  test("names are arguments, whatever they hold; links and excluded files are left out", () => {
    const { repo, out } = withTasks(
      { list: { run: list, exclude: "*.md" } },
      {},
      { exclude: "vendor/" },
    );
    const awkward = ["$(touch x)", "-rf", "a b'\"", "new\nline", "raw\udcff"];
    repo.stage(Object.fromEntries([...awkward, "a.md", "vendor/a"].map((name) => [name, ""])));
    repo.link("link", "a.md").git("add", "link");
    expect(repo.commit()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^stagegate: passed \(.*1 task\)\n$/),
    });
    expect(names(out)).toEqual(["$(touch x)", "./-rf", "a b'\"", "new\nline", "raw\xff"]);
  });

  test("cwd makes names relative, and env adds variables", () => {
    const { repo, out } = withTasks({
      list: { run: `${list}; echo "$A \${PWD##*/}" > "$OUT/env"`, cwd: "app", env: { A: 1 } },
    });
    repo.stage({ "app/src/a": "", other: "" }).commit();
    expect([names(out), out.read("env")]).toEqual([["src/a"], "1 app\n"]);
  });

  test("without {files} it runs once for a change or a deletion, and otherwise there is no checkout", () => {
    const { repo, out } = withTasks(
      { once: { run: 'echo ran >> "$OUT/log"', files: "*.ts" } },
      { "a.ts": "" },
    );
    const cached = repo.with({ XDG_CACHE_HOME: out.path("cache") });
    cached.stage({ "a.md": "" }).commit();
    expect([out.has("log"), out.has("cache")]).toEqual([false, false]);
    cached.git("rm", "-q", "a.ts");
    cached.commit();
    cached.stage({ "b.ts": "b", "c.ts": "c" }).commit();
    expect([out.read("log"), out.has("cache")]).toEqual(["ran\nran\n", true]);
  });

  test("20,000 long names come in batches, each name once", () => {
    const { repo, out } = withTasks({ list });
    const oid = repo.must(realGit, ["hash-object", "-w", "--stdin"], "a\n");
    const paths = Array.from(
      { length: 20_000 },
      (_, index) => `${index % 100}/${"n".repeat(150)}${index}`,
    ).sort();
    repo.must(
      realGit,
      ["update-index", "--index-info"],
      paths.map((path) => `100644 ${oid}\t${path}\n`).join(""),
    );
    expect(repo.stagegate("check").status).toBe(0);
    expect(names(out)).toEqual(paths);
  });
});

describe("what is reported", () => {
  test("a failure shows its output with real paths, and without colours or secrets", async () => {
    const token = githubToken();
    const repo = guarded(
      JSON.stringify({
        tasks: {
          lint: `printf '\\033[31m%s/a:1\\033[0m\\n' "$PWD"; cat a >&2; exit 3`,
          quiet: "echo noise",
        },
      }),
    );
    const { status, stderr } = repo.stage({ a: `${token}\n` }).commit();
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`failed with exit code 3 [lint]\n${repo.root}/a:1\nghp_****`),
    ]);
    expect(stderr).not.toContain("noise");
    expect((await repo.report()).findings).toMatchObject([
      { check: "lint", level: "error", output: expect.stringContaining("/a:1") },
    ]);
  });

  test.each([
    [{ run: "no-such-tool {files}" }, 1, "command not found: no-such-tool"],
    [{ run: false, level: "warn", message: "Ask the team." }, 0, "one: Ask the team."],
    [{ run: "kill -9 $$" }, 1, "killed by SIGKILL"],
    [{ run: true, cwd: "absent", files: "*" }, 1, "absent/ is not in the commit"],
    [{ run: "if then" }, 1, "yntax error"],
  ])("%j", (task, status, text) => {
    expect(withTasks({ one: task }).repo.stage({ a: "" }).commit()).toMatchObject({
      status,
      stderr: expect.stringContaining(text),
    });
  });

  test("of 1 GB of output, the start and the end are kept", () => {
    const { repo } = withTasks({
      loud: "echo first; yes 'some words' | head -c 1000000000; echo last; false",
    });
    const { stdout } = repo
      .stage({ a: "" })
      .run(process.execPath, ["--max-old-space-size=64", cli, "check"]);
    expect(stdout).toMatch(/first\n[^]*MB left out[^]*last\n/);
    expect(stdout.length).toBeLessThan(70_000);
  });

  test("a refused file stops the tasks before any checkout, and they are called skipped", async () => {
    const { repo, out } = withTasks({ list }, {}, { extends: "recommended" });
    repo.stage({ big: textOfSize(600_000) });
    for (const command of ["check", "fix"])
      expect(repo.with({ XDG_CACHE_HOME: out.path("cache") }).stagegate(command).stdout).toContain(
        "skipped: list",
      );
    expect(out.has("cache")).toBe(false);
  });

  test("SKIP and --only name tasks too", async () => {
    const { repo } = withTasks({ bad: "false", good: "true" });
    expect(repo.stage({ a: "" }).with({ SKIP: "bad" }).stagegate("check")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("skipped: bad"),
    });
    expect(await repo.findings({ only: ["bad"] })).toEqual(["bad"]);
  });

  test("a background job is ended, and the run says so; a helper that ends by itself is no news", async () => {
    const { repo, out } = withTasks({
      tags: 'sleep 600 >/dev/null 2>&1 & echo $! > "$OUT/job"',
      brief: "sleep 0.02 &",
    });
    const { status, stderr } = repo.stage({ a: "" }).commit();
    expect([status, stderr.match(/\w+ left a background job/g)]).toEqual([
      0,
      ["tags left a background job"],
    ]);
    await until(() => !isRunning(Number(out.read("job"))));
  });

  test("a long task is announced where there is no terminal", () => {
    expect(withTasks({ slow: "sleep 2.5" }).repo.stage({ a: "" }).commit().stderr).toMatch(
      /^stagegate: running slow \.\.\.$/m,
    );
  });
});

describe("order", () => {
  const append = (word: string) => `for file in {files}; do echo ${word} >> "$file"; done`;

  test("fixers that share a file run as listed, before readers, and after a task that they name", () => {
    const { repo, out } = withTasks({
      reader: 'cat {files} > "$OUT/read"',
      one: { run: append("one"), fix: true, after: "early" },
      two: { run: append("two"), fix: true, after: "early" },
      early: 'cat {files} >> "$OUT/early"',
    });
    expect(repo.stage({ a: "a\n" }).commit().status).toBe(0);
    expect([out.read("early"), out.read("read"), repo.blob("HEAD:a"), repo.read("a")]).toEqual([
      "a\na\none\ntwo\n",
      ...Array(3).fill("a\none\ntwo\n"),
    ]);
  });

  test.skipIf(availableParallelism() < 2)("readers run side by side", () => {
    const meet = (own: string, other: string) => ({
      run: `touch "$OUT/${own}"; until [ -e "$OUT/${other}" ]; do sleep 0.05; done`,
      timeout: "30s",
    });
    expect(
      withTasks({ a: meet("a", "b"), b: meet("b", "a") })
        .repo.stage({ a: "" })
        .commit().status,
    ).toBe(0);
  });

  test("after waits, and skips a task whose predecessor failed", async () => {
    const repo = guarded(`tasks:
  use: { run: test -e built, after: build }
  build: sleep 0.2; touch built
  bad: "false"
  never: { run: "false", after: [bad] }`);
    expect(await repo.stage({ a: "" }).report()).toMatchObject({
      findings: [{ check: "bad" }],
      summary: { skipped: ["never"] },
    });
  });
});

describe("tasks that write", () => {
  const upper = "sed -i.old s/a/A/ {files}";

  test.each([
    [`${upper}; false`, "exit code 1"],
    [": > a", "emptied this file"],
    ["rm a", "deleted this file"],
  ])("nothing is kept of the fixer %s", (run, reason) => {
    const repo = withTasks({ fixer: { run, fix: true } }).repo.stage({ a: "a\n" });
    expect(repo.commit()).toMatchObject({ status: 1, stderr: expect.stringContaining(reason) });
    expect([repo.blob(":a"), repo.read("a")]).toEqual(["a\n", "a\n"]);
  });

  test("a fixer's changes to other files are dropped, with a notice", () => {
    const { repo } = withTasks(
      { fixer: { run: `${upper} other`, fix: true }, reader: "grep -q a other" },
      { other: "a\n" },
    );
    expect(repo.stage({ a: "a\n" }).commit()).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/not given[^]*other/),
    });
    expect([repo.blob("HEAD:a"), repo.blob("HEAD:other"), repo.git("status", "-s")]).toEqual([
      "A\n",
      "a\n",
      "",
    ]);
  });

  test("without fix it fails, alone among its neighbours, and stagegate fix applies its changes", async () => {
    const { repo } = withTasks(
      { innocent: "true", stale: "grep -q new list", generate: "echo new > list" },
      { list: "old\n" },
    );
    expect(await repo.stage({ a: "a\n" }).findings()).toEqual(["stale", "generate list"]);
    expect([repo.commit().status, repo.read("list")]).toEqual([1, "old\n"]);
    expect([repo.stagegate("fix").status, repo.read("list"), repo.commit().status]).toEqual([
      0,
      "new\n",
      0,
    ]);
  });

  test("stagegate fix takes the work of a tool that fails because it changed something", () => {
    const { repo } = withTasks({
      tool: "grep -q a {files} || exit 0; sed -i.old s/a/A/ {files}; exit 1",
    });
    expect([repo.stage({ a: "a\n" }).stagegate("fix").status, repo.blob(":a")]).toEqual([0, "A\n"]);
  });

  test("a file that a fixer creates is dropped before a reader can pass on it", () => {
    const { repo } = withTasks({ fixer: { run: "touch made", fix: true }, reader: "test -e made" });
    expect(repo.stage({ a: "" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/dropped:\s+made/),
    });
  });

  test("a failed fixer's edit is not staged under its neighbour's name", () => {
    const { repo } = withTasks({
      bad: { run: "echo junk >> b; false {files}", files: "a", fix: true, level: "warn" },
      good: { run: "sed -i.old s/b/B/ {files}", files: "b", fix: true },
    });
    expect([repo.stage({ a: "", b: "b\n" }).commit().status, repo.blob("HEAD:b")]).toEqual([
      0,
      "B\n",
    ]);
  });

  test("readers judge the final content, and files that a fix brings in", () => {
    const late = withTasks({
      reader: "! grep A {files}",
      fixer: { run: upper, fix: true, after: "reader" },
    });
    expect(late.repo.stage({ a: "a\n" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("[reader]"),
    });
    const { repo } = withTasks(
      {
        generate: { run: "echo new > list", files: "a" },
        lint: { run: "false {files}", files: "list" },
      },
      { list: "old\n" },
    );
    expect(repo.stage({ a: "" }).stagegate("fix")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("[lint]"),
    });
  });

  test("no task is blamed for a blob that was committed before its text attribute", () => {
    const { repo } = withTasks({ reader: "touch old" }, { old: "a\r\n" });
    expect(repo.stage({ ".gitattributes": "* text\n" }).commit().status).toBe(0);
  });

  test("checks judge a fixer's result", () => {
    const { repo } = withTasks(
      { fixer: { run: "sed -i.old -e 's/ $//' -e 's/b/b /' {files}", fix: true } },
      {},
      { extends: "recommended" },
    );
    expect(repo.stage({ a: "a \n" }).commit().status).toBe(0);
    expect(repo.stage({ b: "b\n" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("[trailing-whitespace]"),
    });
  });

  test("tools and working files see the smudged form, and the blob stays clean", () => {
    const { repo, out } = withTasks({
      fixer: {
        run: 'cat {files} > "$OUT/seen"; printf "more\\r\\n" >> a.x',
        files: "*.x",
        fix: true,
      },
    });
    repo.sh(
      "git config filter.case.clean 'tr a-z A-Z'; git config filter.case.smudge 'tr A-Z a-z'",
    );
    expect(
      repo.stage({ ".gitattributes": "*.x filter=case eol=crlf\n", "a.x": "text\r\n" }).commit()
        .status,
    ).toBe(0);
    expect([out.read("seen"), repo.read("a.x"), repo.blob("HEAD:a.x")]).toEqual([
      "text\r\n",
      "text\r\nmore\r\n",
      "TEXT\nMORE\n",
    ]);
  });
});

describe("while a slow task runs", () => {
  const wait = 'touch "$OUT/started"; until [ -e "$OUT/go" ]; do sleep 0.02; done';
  async function during(work: (repo: Folder) => void) {
    const { repo, out } = withTasks({
      slow: { run: `${wait}; sed -i.old s/a/A/ {files}`, fix: true },
    });
    const commit = repo.stage({ a: "a\n1\n2\n3\n" }).start(realGit, ["commit", "-m", "Change"]);
    await until(() => out.has("started"));
    work(repo);
    out.write({ go: "" });
    return { repo, ...(await commit.ended) };
  }

  test("a save survives", async () => {
    const { repo, status } = await during((repo) => repo.write({ a: "a\n1\n2\n3\nsaved\n" }));
    expect([status, repo.blob("HEAD:a"), repo.read("a")]).toEqual([
      0,
      "A\n1\n2\n3\n",
      "A\n1\n2\n3\nsaved\n",
    ]);
  });

  test("a file that is staged is not committed unjudged", async () => {
    const { repo, status, output } = await during((repo) => repo.stage({ a: "staged\n" }));
    expect([status, output, repo.blob(":a")]).toEqual([
      1,
      expect.stringContaining("has not been judged"),
      "staged\n",
    ]);
  });

  const family = `sleep 600 & echo $! > "$OUT/a"; perl -e 'setpgrp; $SIG{TERM} = "IGNORE"; sleep 600' & echo $! > "$OUT/b"; touch "$OUT/started"; wait`;
  const survivors = (out: Folder) => ["a", "b"].filter((name) => isRunning(Number(out.read(name))));

  test("the timeout ends its whole process tree", async () => {
    const { repo, out } = withTasks({ hang: { run: family, timeout: "2s" } });
    expect(repo.stage({ a: "" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("timed out after 2s"),
    });
    await until(() => survivors(out).length === 0);
  });

  test("Ctrl-C does too, and exits 130", async () => {
    const { repo, out } = withTasks({ hang: family });
    const run = repo.stage({ a: "" }).start(process.execPath, [cli, "check"]);
    await until(() => out.has("started"));
    run.signal("SIGINT");
    expect((await run.ended).status).toBe(130);
    await until(() => survivors(out).length === 0);
  });

  test("after kill -9 its process group ends, and the next run recovers the lock", async () => {
    const { repo, out } = withTasks({
      hang: '[ -e "$OUT/a" ] && exit; sleep 600 & echo $! > "$OUT/a"; touch "$OUT/started"; wait',
    });
    const run = repo.stage({ a: "" }).start(process.execPath, [cli, "check"]);
    await until(() => out.has("started"));
    run.signal("SIGKILL");
    expect(repo.commit().status).toBe(0);
    await until(() => !isRunning(Number(out.read("a"))));
  });

  test("a second run in the same worktree waits its turn", async () => {
    const { repo } = withTasks({ alone: 'mkdir "$OUT/busy" && sleep 0.3 && rmdir "$OUT/busy"' });
    repo.stage(numberedFiles(3, String));
    const runs = [1, 2, 3].map(() => repo.start(process.execPath, [cli, "check"]).ended);
    expect((await Promise.all(runs)).map(({ status }) => status)).toEqual([0, 0, 0]);
  });
});

test.each([
  ["tasks: {a: {files: '*'}}", '1:9: the task "a" has no run'],
  ["tasks: {a: {run: x, after: lnt}, lint: x}", 'Did you mean "lint"?'],
  ["tasks: {a: {run: x, after: b}, b: {run: x, after: a}}", "circle: a > b > a"],
  ["tasks: {a: {run: x, cwd: ../b}}", "expected a folder of the repository"],
  ["tasks: {a: {run: x, timeout: 5}}", "a time such as 30s"],
  [`tasks: {a: "sh -c 'x {files}'"}`, "{files} stands inside quotes"],
  ["link: [.git]", "expected a folder of the repository"],
])("the policy %s is refused", (policy, reason) => {
  expect(repository().policy(policy).stagegate("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});

test("an inherited task can be adjusted or turned off", async () => {
  const repo = repository().stage({ "base.yaml": 'tasks: {a: "false", b: "false"}\n' });
  expect(
    await repo.policy("extends: ./base.yaml\ntasks: {a: {level: warn}, b: off}").findings(),
  ).toEqual(["(warn) a"]);
  expect(repo.stagegate("explain", "a").stdout).toContain("level: warn");
});
