import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { isRunning } from "../../../src/system/process-tree.js";
import { textOfSize } from "../../support/files.js";
import { Folder } from "../../support/folder.js";
import { cli, realGit } from "../../support/paths.js";
import { guarded } from "../../support/repository.js";
import { githubToken } from "../../support/secrets.js";
import { withTasks } from "../../support/tasks.js";
import { until } from "../../support/until.js";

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
    expect(
      withTasks({ slow: "sleep 2.5" }).repo.stage({ a: "" }).stagegate("check").stderr,
    ).toMatch(/^stagegate: running slow \.\.\.$/m);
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

test("a pre-push task whose script asks git what is staged sees the pushed change", async () => {
  const { repo } = withTasks(
    { scan: { run: "sh scan.sh", hook: "pre-push" } },
    { "scan.sh": "! git diff --cached | grep BAD\n" },
  );
  expect(await repo.seed({ a: "BAD\n" }).findings({ from: "HEAD~" })).toEqual(["scan"]);
});

test("a task gets the same terminal variables from a terminal as from a GUI client", () => {
  const run = 'echo "$TERM $COLUMNS $LINES $STAGEGATE_TERMINAL" >>"$OUT/log"';
  const { repo, out } = withTasks({ run });
  repo.stage({ a: "" }).with({ TERM: "xterm", COLUMNS: "20", LINES: "5" }).commit();
  repo.stage({ b: "" }).with({ TERM: undefined }).commit();
  expect(out.read("log")).toBe("xterm   \n".repeat(2));
});
