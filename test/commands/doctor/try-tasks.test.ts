import { describe, expect, test } from "vitest";
import { numberedFiles } from "../../support/files.js";
import { Folder } from "../../support/folder.js";
import { guarded } from "../../support/repository.js";
import { blockedBy, passed, unwrapped, withTasks } from "../../support/tasks.js";

function tried(repo: Folder, ...names: string[]) {
  const { status, stdout } = repo.stagegate("doctor", "--tasks", ...names);
  const line = /^ +((copy|link): .*)/m.exec(stdout)?.[1];
  return { status, line, stdout, text: unwrapped(stdout) };
}

/** Adds a line to a policy that `withTasks` wrote, and commits. */
function commitWith(repo: Folder, line: string | undefined) {
  return repo.policy(repo.read(".stagegate.yaml").replace(/}\n$/, `, ${line}}`)).commit();
}

describe("generated and personal files", () => {
  test("one of twelve is found in a handful of runs, on copies, and the line works", () => {
    const run =
      'echo >> "$OUT/runs"; for f in f*; do echo written >> $f; done 2>&1; grep -q x f7.txt';
    const { repo, out } = withTasks({ t: run }, { ".gitignore": "f*\n" });
    repo.write(numberedFiles(12, () => "x\n", "f")).stage({ a: "" });
    const pointer = /: (node .* doctor --tasks t)$/m.exec(repo.commit().output)![1];
    out.write({ runs: "" });
    const { stdout } = repo.run("sh", ["-c", pointer]);
    expect(stdout.match(/copy: .*/g)).toEqual(["copy: [/f7.txt]"]);
    expect(out.read("runs").length).toBeLessThanOrEqual(8);
    expect(repo.sh("cat f*.txt | sort -u")).toBe("x");
    expect(commitWith(repo, "copy: [/f7.txt]")).toMatchObject(passed);
  });

  test("several tasks get one line, which keeps the policy's entries, and no copy is left behind", () => {
    const cache = new Folder();
    const repo = withTasks(
      { a: "test -f web/dist/a && test -f .env && test -f old", b: "test -f sub/b", fine: "true" },
      { ".gitignore": "dist\n.env\nold\nsecret\n", "web/package.json": "{}" },
      { copy: ["old"] },
    ).repo.with({ XDG_CACHE_HOME: cache.root });
    repo.write({ "web/dist/a": "", ".env": "", old: "", secret: "", "sub/b": "" });
    repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},sub`);
    const { status, line, text } = tried(repo);
    expect([status, line]).toEqual([1, "copy: [old, /.env, web/dist, /sub]"]);
    expect(text).toContain("ok    fine passes");
    expect(cache.sh("find . -name secret")).toBe("");
    expect(
      commitWith(repo.policy(repo.read(".stagegate.yaml").replace(/,"copy".*]/, "")), line),
    ).toMatchObject(passed);
  });

  test("packages that a link list has dropped are linked again", () => {
    const repo = guarded("link: [.env]\ntasks: { lint: tidy }", { ".gitignore": "node_modules\n" });
    expect(tried(repo.script("node_modules/.bin/tidy", "true")).line).toBe(
      "link: [.env, /node_modules]",
    );
  });

  test.each([
    ["a manifest names", { "Cargo.toml": 'shared = { path = "../shared" }\n' }],
    ["nothing names", {}],
  ])("a folder beside the repository that %s", (_, files) => {
    const top = new Folder().write({ "shared/lib": "x\n", "other/a": "" });
    top.git("init", "-q", "repo");
    const repo = top
      .at("repo")
      .policy(`{ tasks: { t: 'echo y >> ../sha""red/lib' }}`)
      .seed(files)
      .install();
    const { line } = tried(repo.stage({ a: "" }));
    expect([line, commitWith(repo, line)]).toMatchObject(["copy: [../shared]", passed]);
    expect(top.read("shared/lib")).toBe("x\n");
  });

  test("a linter with old errors needs only what gives it fewer", () => {
    const run = "echo a:1: old; test -f types || echo a:2: no types; false";
    const { repo } = withTasks(
      { t: { run, format: "lines", existing: "warn" } },
      { ".gitignore": "t*\n", a: "" },
    );
    const { line, text } = tried(repo.write({ types: "", tmp: "" }));
    expect([line, text]).toEqual([
      "copy: [/types]",
      expect.stringContaining("only its 1 error with"),
    ]);
    repo.policy(repo.read(".stagegate.yaml").replace(/}\n$/, `, ${line}}`));
    expect(tried(repo).status).toBe(0);
  });
});

describe("hand-written files are to be added, and never copied", () => {
  const sources = {
    ...{ "src/main.js": "", "src/lib/a.js": "", "src/util/deep/a.js": "", "src/typed.ts": "" },
    ...{ "public/.gitkeep": "", "package.json": "{}" },
  };
  test.each([
    ["untracked", "", "src/new/b.js"],
    ["ignored beside tracked ones", "lib\n", "src/lib/b.js"],
    ["in a new folder of an ignored folder with tracked sources", "lib\n", "src/lib/new/b.js"],
    ["of another type in such a folder", "lib\n", "src/lib/b.css"],
    ["above the tracked sources in such a folder", "util\n", "src/util/b.js"],
    ["that a rule for other files happens to match", "core*\n", "src/core.js"],
    ["in a folder that a loose rule hides", "data/\n", "src/data/b.js"],
  ])("%s", (_, rules, path) => {
    const { repo } = withTasks(
      { t: `test -f ${path}` },
      { ...sources, ".gitignore": `${rules}*.log\n` },
    );
    const { line, stdout } = tried(repo.write({ [path]: "", "a.log": "", notes: "" }));
    expect([line, stdout.includes(".gitignore:1")]).toEqual([undefined, rules !== ""]);
    repo.sh(/git add .*/.exec(stdout)![0]);
    expect([repo.git("status", "-s"), repo.commit().status]).toEqual([`A  ${path}\n?? notes`, 0]);
  });

  test.each([
    ["src/generated/b.js", "generated\n", ""],
    ["lib/b.js", "lib\n", ""],
    ["src/api/b.js", "/src/api\n", ""],
    ["src/lib/b.js", "lib\n", "// Code generated by a tool. DO NOT EDIT.\n"],
    ["src/typed.js", "*.js\n", ""],
    ["src/mine.js", "mine.js\n", ""],
    ["src/secrets.js", "secret*\n", ""],
    ["public/b.js", "public\n", ""],
    [".env", "", ""],
  ])("but %s under %j is generated or personal", (path, rules, content) => {
    const { repo } = withTasks({ t: `test -f ${path}` }, { ...sources, ".gitignore": rules });
    const { line, stdout } = tried(repo.write({ [path]: content }));
    expect([line, stdout.includes("git add")]).toEqual([expect.stringMatching(/^copy/), false]);
  });

  test("an unstaged edit is named, in the report too if the task names its file", () => {
    const { repo } = withTasks(
      { t: { run: "! grep -H bad {files}", files: "*.js" } },
      { "b.js": "" },
    );
    repo
      .stage({ "a.js": "bad\n", "a.json": "1\n" })
      .write({ "a.js": "good\n", "a.json": "2\n", "b.js": "wip\n" });
    expect(unwrapped(repo.commit().output)).toContain(
      "staged version of a.js, without your unstaged edits",
    );
    expect(tried(repo).stdout.match(/git add .*|copy:/g)).toEqual(["git add -- :/a.js"]);
    expect(repo.blob(":a.js")).toBe("bad\n");
  });
});

test("a task that fails by hand too gets its output, and no advice", () => {
  const { repo } = withTasks({ t: "cat x && echo it is broken && false" }, { ".gitignore": "x\n" });
  const { status, text } = tried(repo.write({ x: "", y: "" }));
  expect([status, text]).toEqual([
    1,
    expect.stringMatching(/fails too, as it would by hand.*\| it is broken/),
  ]);
  expect(text).not.toMatch(/copy|link|git add/);
});

test("what another task builds is a matter of order, and not of a stale copy", () => {
  const { repo } = withTasks(
    { test: "test -f dist/a", other: "true", build: "mkdir -p dist; touch dist/a" },
    { ".gitignore": "dist\n" },
  );
  const { line, stdout } = tried(repo.write({ "dist/a": "" }), "test");
  expect([line, stdout.match(/after: .*/g)]).toEqual([undefined, ["after: [build]"]]);
});

test("a cache that an earlier run left is found to be the cause, and is gone", () => {
  const run = "test ! -d c && mkdir c && touch c/CACHEDIR.TAG";
  const repo = withTasks({ t: run }, { ".gitignore": "c\nx\n" }).repo.write({ x: "" });
  repo.stage({ a: "" }).commit();
  expect(repo.stage({ b: "" }).commit()).toMatchObject(blockedBy("doctor --tasks t"));
  expect(tried(repo)).toMatchObject({ status: 0, text: expect.stringContaining("made anew") });
  expect(repo.commit()).toMatchObject(passed);
});

test("tasks of every hook that uses the checkout are tried, and no others", () => {
  const touch = (name: string) => `touch "$OUT/${name}"`;
  const { repo, out } = withTasks({
    push: { run: `test "$STAGEGATE_TO" && ${touch("push")}`, hook: "pre-push" },
    message: { run: `${touch("message")}; grep PROJ- {files}`, hook: "commit-msg" },
    event: { run: touch("event"), hook: "post-merge" },
    real: { run: touch("real"), in: "worktree" },
    skipped: { run: touch("skipped"), only: [{ branch: "release" }] },
    idle: { run: touch("idle"), files: "*.none" },
  });
  expect([tried(repo).status, out.sh("ls")]).toEqual([0, "message\npush"]);
  expect(repo.stagegate("doctor", "--tasks", "pusj")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean "push"?'),
  });
});

test.each(["../../a", "..", "../.."])("copy: [%s] is refused", (path) => {
  expect(guarded("{}").policy(`copy: ["${path}"]`).stagegate("check").status).toBe(2);
});

test("a path that leads back into the repository is not copied over the checkout", () => {
  const { repo } = withTasks({ t: "! grep wip a" }, { a: "a\n" });
  const line = `copy: [../${repo.root.split("/").at(-1)}]`;
  expect(commitWith(repo.write({ a: "wip\n" }), line)).toMatchObject(passed);
});
