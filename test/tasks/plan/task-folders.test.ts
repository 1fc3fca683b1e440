import { expect, test } from "vitest";
import { blockedBy, passed, unwrapped, withTasks } from "../../support/tasks.js";

const packages = Object.fromEntries(
  ["a", "a/inner", "b", "c"].flatMap((name) => [
    [`packages/${name}/package.json`, "{}\n"],
    [`packages/${name}/old.js`, `${name}\n`],
  ]),
);
const each = "package.json";
const logged = 'echo "${PWD##*/}" {files} >> "$OUT/log"';
const whole = 'echo "${PWD##*/}" >> "$OUT/log"';
const linesOf = (out) => out.read("log").trim().split("\n").sort();

test("each nearest folder gets its own files, by their names from there", () => {
  const { repo, out } = withTasks({ test: { run: logged, files: "*.js", each } }, packages);
  repo.stage({
    "packages/a/src/x.js": "x\n",
    "packages/a/inner/y.js": "y\n",
    "packages/b/z.js": "z\n",
  });
  repo.write({ "packages/a/src/package.json": "{}\n" });
  expect(repo.commit().stderr).toContain("passed (3 files, 0 checks, 1 task)");
  expect(linesOf(out)).toEqual(["a src/x.js", "b z.js", "inner y.js"]);
});

test("a deletion or a move counts for its folder, unless the whole package goes", () => {
  const { repo, out } = withTasks({ test: { run: whole, files: "*.js", each } }, packages);
  repo.sh("git rm -qr packages/c; git mv packages/b/old.js packages/a/moved.js");
  expect(repo.commit()).toMatchObject(passed);
  expect(linesOf(out)).toEqual(["a", "b"]);
});

test("one failing folder blocks and is named, and what is after the task waits for all", () => {
  const { repo, out } = withTasks(
    { test: { run: "! grep -q bad {files}", each }, later: { run: whole, after: "test" } },
    packages,
  );
  repo.stage({ "packages/a/x.js": "bad\n", "packages/b/x.js": "good\n" });
  expect(repo.commit()).toMatchObject(blockedBy("exit code 1 in packages/a/"));
  expect(out.has("log")).toBe(false);
});

test("a file that no folder owns is named", () => {
  const { repo, out } = withTasks({ test: { run: logged, files: "*.js", each } }, packages);
  const { stderr } = repo.stage({ "scripts/x.js": "x\n" }).commit();
  expect(unwrapped(stderr)).toContain(
    "test did not run for scripts/x.js, as no folder above has a package.json",
  );
  expect(out.has("log")).toBe(false);
});

test("always means every such folder below cwd that is not excluded", () => {
  const task = { run: whole, each, always: true, cwd: "packages", exclude: "packages/c/" };
  const { repo, out } = withTasks({ task }, { ...packages, "package.json": "{}\n" });
  expect(repo.stage({ "notes.txt": "x\n" }).commit()).toMatchObject(passed);
  expect(linesOf(out)).toEqual(["a", "b", "inner"]);
});

test("the fixes of all folders are staged", () => {
  const { repo } = withTasks(
    { format: { run: "sed -i s/ugly/neat/ {files}", each, fix: true } },
    packages,
  );
  repo.stage({ "packages/a/x.js": "ugly a\n", "packages/b/x.js": "ugly b\n" });
  expect(repo.commit()).toMatchObject(passed);
  expect(repo.blob("HEAD:packages/a/x.js") + repo.blob("HEAD:packages/b/x.js")).toBe(
    "neat a\nneat b\n",
  );
});

test.each([
  [{ each: "packages/*/package.json" }, "Write just the name"],
  [{ each, hook: "commit-msg" }, "checks the commit message, not files"],
  [{ existing: "off" }, "add format: lines"],
  [{ inputs: "src/" }, "Add cache: true"],
  [{ cache: true, hook: "post-merge" }, "Remove cache"],
])("%j is refused", (keys, advice) => {
  const { repo } = withTasks({});
  repo.policy(JSON.stringify({ tasks: { one: { run: "true", ...keys } } }));
  const { status, stderr } = repo.stagegate("check");
  expect([status, unwrapped(stderr)]).toEqual([2, expect.stringContaining(advice)]);
});

test("doctor finds a package's own tool, and names a file or an input that is not there", () => {
  const { repo } = withTasks(
    {
      own: { run: "tool", each, cache: true, inputs: ["packages/", "scr/"] },
      lost: { run: "true", each: "tsconfig.json" },
    },
    packages,
  );
  const report = unwrapped(
    repo.script("packages/b/node_modules/.bin/tool", "true").stagegate("doctor").stdout,
  );
  expect(report).toContain("own finds tool");
  expect(report).toContain('"scr/" in own matches no file');
  expect(report).toMatch(
    /fail +lost runs beside each tsconfig.json, and no staged file has that name/,
  );
});
