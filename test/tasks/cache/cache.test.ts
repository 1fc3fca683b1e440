import { readdirSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { maxBytes, maxEntries, readEntry, writeEntry } from "../../../src/tasks/cache/store.js";
import { isCached } from "../../support/cache.js";
import { Folder } from "../../support/folder.js";
import { cli } from "../../support/paths.js";
import { repository } from "../../support/repository.js";
import { blockedBy, passed, withTasks } from "../../support/tasks.js";
import { until } from "../../support/until.js";

const log = (name = "ran") => `echo ${name} >> "$OUT/log"`;
const logOf = (out: Folder) => (out.has("log") ? out.read("log").trim().replaceAll("\n", " ") : "");
const ignored = { ".gitignore": "node_modules\n.env\nbuilt\n" };

test("check, a refused message and the commit run a task once, and say so", () => {
  const { repo, out } = withTasks({
    test: { run: log(), cache: true },
    words: { run: "! grep -q wip $1", hook: "commit-msg", cache: true },
  });
  repo.stage({ "a.txt": "a\n" }).stagegate("check");
  expect(repo.tryGit("commit", "-m", "wip").status).toBe(1);
  expect(repo.stagegate("check", "--format", "github").stdout).toContain(
    "Cached from an earlier run: test",
  );
  expect(repo.commit().stderr).toContain("1 task; cached: test)");
  expect(logOf(out)).toBe("ran");
  expect(repo.tryGit("commit", "--allow-empty", "-m", "wip").status).toBe(1);
});

test("a fix that check has worked out is made by the commit, also at a second try", () => {
  const { repo, out } = withTasks({
    format: { run: `${log()}; sed -i s/ugly/neat/ {files}`, fix: true, cache: true },
    words: { run: "! grep -q wip $1", hook: "commit-msg" },
  });
  expect(repo.stage({ "a.txt": "ugly\n" }).stagegate("check").status).toBe(1);
  expect(repo.tryGit("commit", "-m", "wip").stderr).toContain("fixed a.txt [format]");
  expect(repo.commit()).toMatchObject(passed);
  expect([repo.blob("HEAD:a.txt"), repo.read("a.txt"), logOf(out)]).toEqual([
    "neat\n",
    "neat\n",
    "ran",
  ]);
});

test("a fix whose blob git has pruned is made again", () => {
  const { repo, out } = withTasks({
    format: { run: `${log()}; sed -i s/ugly/neat/ {files}`, fix: true, cache: true },
  });
  repo.stage({ "a.txt": "ugly\n" }).stagegate("check");
  repo.git("gc", "-q", "--prune=now");
  expect(repo.commit()).toMatchObject(passed);
  expect([repo.blob("HEAD:a.txt"), logOf(out)]).toEqual(["neat\n", "ran ran"]);
});

test("a failure is run again, and a pass that --fresh has disproved is gone", () => {
  const { repo, out } = withTasks({
    test: { run: `${log()}; test ! -e "$OUT/broken"`, cache: true },
  });
  repo.stage({ "a.txt": "a\n" }).stagegate("check");
  out.write({ broken: "" });
  expect(repo.stagegate("check", "--fresh").status).toBe(1);
  expect(repo.commit()).toMatchObject(blockedBy("exit code 1"));
  expect(logOf(out)).toBe("ran ran ran");
});

test.each<[string, object, (repo: Folder) => Folder | void]>([
  ["any other file", {}, (repo) => repo.stage({ "b.md": "b\n" })],
  [
    "the base",
    {},
    (repo) => void repo.git("commit", "-q", "--no-verify", "--allow-empty", "--only", "-m", "x"),
  ],
  ["the branch", {}, (repo) => void repo.git("switch", "-qc", "other")],
  [
    "any file, under inputs that match nothing",
    { inputs: "scr/" },
    (repo) => repo.stage({ "b.md": "b\n" }),
  ],
  ["a given file outside inputs", { inputs: [] }, (repo) => repo.stage({ "a.txt": "b\n" })],
  ["nothing, in the working tree", { in: "worktree" }, () => undefined],
])("a change of %s has it run again", (_, keys, change) => {
  const { repo } = withTasks({
    test: { run: "true {files}", files: "*.txt", cache: true, ...keys },
  });
  expect(isCached(repo.stage({ "a.txt": "a\n" }), () => change(repo))).toBe(false);
});

test("a program that is replaced during its run leaves its pass to no other", () => {
  const bin = new Folder().script("next", "exit 1");
  bin.script("helper", `mv "${bin.path("next")}" "$0"`);
  const { repo } = withTasks({ test: { run: "helper", cache: true } });
  repo.env.PATH = `${bin.root}:${process.env.PATH}`;
  expect(repo.stage({ a: "" }).stagegate("check").status).toBe(0);
  expect(repo.stagegate("check").status).toBe(1);
});

test.each(["echo $GIT_AUTHOR_EMAIL", "git var GIT_AUTHOR_IDENT"])(
  "%s is asked again for another author",
  (ask) => {
    const { repo } = withTasks({
      who: { run: `${ask} | grep -v stranger`, cache: true },
      words: { run: "! grep -q wip $1", hook: "commit-msg" },
    });
    expect(repo.stage({ a: "" }).tryGit("commit", "-m", "wip").stderr).toContain("[words]");
    expect(repo.commit("--author", "B <stranger@example.invalid>")).toMatchObject(
      blockedBy("[who]"),
    );
  },
);

test.each(["git -C . diff --quiet HEAD -- a", 'test "$(git cat-file -p HEAD:a)" = 2'])(
  "with inputs, the base still counts for %s",
  (ask) => {
    const task = { run: `! ${ask}`, always: true, cache: true, inputs: "a" };
    const { repo } = withTasks({ test: task }, { a: "1" });
    expect(repo.stage({ a: "2" }).commit()).toMatchObject(passed);
    expect(repo.stage({ b: "" }).commit()).toMatchObject(blockedBy("[test]"));
  },
);

const recordsReads = () => {
  const folder = new Folder().write({ a: "a" });
  utimesSync(folder.path("a"), 0, new Date());
  return folder.read("a") && statSync(folder.path("a")).atimeMs > 0;
};

test.runIf(recordsReads())("a call of git is seen even with a cleared environment", () => {
  const { repo } = withTasks({ test: { run: 'env -i PATH="$PATH" git tag', cache: true } });
  expect(isCached(repo.stage({ a: "" }), () => void repo.git("tag", "v1"))).toBe(false);
});

test("a task that asks another repository is never cached", () => {
  const other = repository();
  const { repo } = withTasks({ test: { run: `git -C "${other.root}" status`, cache: true } });
  expect(isCached(repo.stage({ a: "" }), () => undefined)).toBe(false);
});

test("a script in node_modules/.bin that is edited in place runs as it is now", async () => {
  const { repo } = withTasks({ test: "tool" }, ignored);
  expect(await repo.script("node_modules/.bin/tool", "exit 0").stage({ a: "" }).findings()).toEqual(
    [],
  );
  expect(await repo.script("node_modules/.bin/tool", "exit 1").findings()).toEqual(["test"]);
});

test("a cached git add replaces no newer work", () => {
  const run = 'sed -i "s/^v.*/v$(cat version)/" notes; git add notes';
  const { repo } = withTasks(
    { stamp: { run, files: "version", fix: true, cache: true, inputs: "version" } },
    { version: "1", notes: "v1\n" },
  );
  repo.stage({ version: "2" }).stagegate("check");
  expect(repo.stage({ notes: "v1\nwork\n" }).commit()).toMatchObject(passed);
  expect(repo.blob("HEAD:notes")).toBe("v2\nwork\n");
});

test("a task that has run in an earlier round is not called cached", () => {
  const { repo, out } = withTasks({
    join: { run: "cat *.txt > all", files: "*.txt", outputs: "all", fix: true },
    test: { run: log(), cache: true },
  });
  expect(repo.stage({ "a.txt": "a\n" }).commit().stderr).toContain("2 tasks)");
  expect(logOf(out)).toBe("ran");
});

test("a cached build runs again for a task that needs it, and a cached linter does not", () => {
  const { repo, out } = withTasks(
    {
      build: { run: `${log("build")}; cp a.txt built`, cache: true },
      test: { run: "cmp a.txt built", after: "build" },
    },
    ignored,
  );
  repo.stage({ "a.txt": "a\n" }).stagegate("check");
  expect(repo.commit()).toMatchObject(passed);
  expect(logOf(out)).toBe("build build");

  const other = withTasks({
    lint: { run: log("lint"), cache: true },
    test: { run: log("test"), after: "lint" },
  });
  other.repo.stage({ "a.txt": "a\n" }).stagegate("check");
  expect(other.repo.commit()).toMatchObject(passed);
  expect(logOf(other.out)).toBe("lint test test");
});

test("a cached fix is not made once the task that it is after fails", () => {
  const { repo, out } = withTasks({
    gate: 'test ! -e "$OUT/closed"',
    format: { run: "sed -i s/ugly/neat/ {files}", fix: true, cache: true, after: "gate" },
  });
  repo.stage({ "a.txt": "ugly\n" }).stagegate("check");
  out.write({ closed: "" });
  expect(repo.commit()).toMatchObject(blockedBy("skipped: format"));
  expect(repo.blob(":a.txt")).toBe("ugly\n");
});

test("old findings are cached, and serve as the base of the next commit", () => {
  const run = `${log()}; grep -Hn BAD *.txt | sed 's/$/ word/' | grep . && exit 1; exit 0`;
  const { repo, out } = withTasks(
    { lint: { run, format: "lines", existing: "off", cache: true } },
    { "a.txt": "BAD\n" },
  );
  repo.stage({ "a.txt": "1\nBAD\n" }).stagegate("check");
  expect(repo.commit()).toMatchObject(passed);
  expect(logOf(out)).toBe("ran ran");
  repo.stage({ "a.txt": "1\nBAD\nBAD\n" });
  expect([repo.commit().status, repo.commit().status, logOf(out)]).toEqual([
    1,
    1,
    "ran ran ran ran",
  ]);
});

test("of two runs at once, the second takes the result of the first", async () => {
  const run = `${log()}; until test -e "$OUT/go"; do sleep 0.05; done`;
  const { repo, out } = withTasks({ test: { run, cache: true } });
  const runs = [0, 1]
    .map(() => repo.stage({ "a.txt": "a\n" }))
    .map(() => repo.start(process.execPath, [cli, "check"]));
  await until(() => out.has("log"));
  out.write({ go: "" });
  expect((await Promise.all(runs.map(({ ended }) => ended))).map(({ status }) => status)).toEqual([
    0, 0,
  ]);
  expect(logOf(out)).toBe("ran");
});

test.each([
  "for file in $STORE/*; do : > $file; done",
  "sed -i s/neat/mean/ $STORE/*",
  "for file in $STORE/*; do rm $file; mkdir $file; done",
  "store=$(echo $STORE); rm -r $store; echo > $store",
])("a damaged store costs one run: %s", (damage) => {
  const { repo, out } = withTasks({ test: { run: `${log()}; echo neat`, cache: true } });
  repo.env.XDG_CACHE_HOME = new Folder().root;
  repo.stage({ "a.txt": "a\n" }).stagegate("check");
  repo.with({ STORE: `${repo.env.XDG_CACHE_HOME}/stagegate/checkouts/*/results` }).sh(damage);
  expect(repo.stagegate("check").status).toBe(0);
  expect(repo.commit()).toMatchObject(passed);
  expect(logOf(out)).toBe("ran ran");
});

test("the store keeps to its limits, and drops what has been unused for longest", () => {
  const { root } = new Folder();
  const memo = (output: string) => ({
    run: { output, milliseconds: 1 },
    changes: [],
    staged: [],
    notices: [],
    hasBuilt: false,
  });
  writeEntry(root, "used", memo(""));
  for (let index = 1; index < maxEntries; index++) writeFileSync(join(root, `old${index}`), "");
  for (const name of readdirSync(root)) utimesSync(join(root, name), 1, name === "used" ? 1 : 2);
  readEntry(root, "used");
  writeEntry(root, "new", memo(""));
  expect(readdirSync(root)).toHaveLength(maxEntries);
  expect(readdirSync(root)).toEqual(expect.arrayContaining(["used", "new"]));
  for (const name of ["a", "b", "c"]) writeEntry(root, name, memo("x".repeat(maxBytes / 2.5)));
  const bytes = readdirSync(root).reduce((sum, name) => sum + statSync(join(root, name)).size, 0);
  expect(bytes).toBeLessThanOrEqual(maxBytes);
});

test("a script outside the project counts, with the files that it loads", () => {
  const team = new Folder().script("lint.sh", '. "$(dirname "$0")/rules.sh"');
  const { repo } = withTasks({ test: { run: team.path("lint.sh"), cache: true } });
  team.write({ "rules.sh": "true\n" });
  expect(isCached(repo.stage({ a: "" }), () => void team.write({ "rules.sh": ": 2\n" }))).toBe(
    false,
  );
});

test("what a link among the inputs leads to counts too", () => {
  const { repo } = withTasks(
    { test: { run: "true", cache: true, inputs: "src/" } },
    { "lib/a": "1" },
  );
  repo.link("src/lib", "../lib").git("add", "src");
  expect(isCached(repo, () => repo.stage({ other: "" }))).toBe(true);
  expect(isCached(repo, () => repo.stage({ "lib/a": "2" }))).toBe(false);
});
