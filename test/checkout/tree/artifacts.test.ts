// What earlier runs left in the checkout never makes a commit pass, and real caches stay warm.
import { expect, test } from "vitest";
import { repository } from "../../support/repository.js";
import { blockedBy, passed, seen, withTasks } from "../../support/tasks.js";

test.each([
  ["dist", "rm -q src/util.js"],
  ["dist", "mv src/util.js src/other.js"],
  [".cache/dist", "rm -q src/util.js"],
])("old output in %s is gone after git %s", (dist, change) => {
  const { repo } = withTasks(
    {
      build: `mkdir -p ${dist} && cp src/* ${dist}/`,
      use: { run: `cat ${dist}/util.js`, after: "build" },
    },
    { ".gitignore": "dist\n", "src/util.js": "1", "src/a.js": "" },
  );
  expect(repo.stage({ a: "" }).commit()).toMatchObject(passed);
  repo.git(...change.split(" "));
  expect(repo.commit()).toMatchObject(blockedBy(/dist\/util.js/));
});

test("caches stay, whether they are known by name or by tag, and what only looks like one goes", () => {
  const repo = repository().stage({ ".gitignore": "/*\n", a: "" });
  const kept = [
    ".mypy_cache/a",
    ".next/cache/a",
    "target/CACHEDIR.TAG",
    "target/debug/.cargo-lock",
    "target/debug/deps/a",
  ];
  const dropped = [
    ".next/server/a",
    ".my-cache/a",
    "cache/a",
    "dist/cache/a",
    "dist/cache.js",
    "target/debug/old-program",
    "target/debug/examples/old",
    "coverage/a",
  ];
  seen(
    repo,
    [...kept, ...dropped].map((path) => `mkdir -p $(dirname ${path}); touch ${path}`).join("; "),
  );
  expect(seen(repo, "find .[mn]* [b-z]* -type f | LC_ALL=C sort").split("\n")).toEqual(kept);
});

test("a build is not kept when its script is edited", () => {
  const { repo } = withTasks(
    { build: "node make.js && cat _build/dev/util" },
    { ".gitignore": "_build\n" },
  );
  expect(
    repo.stage({ "make.js": 'require("fs").cpSync("make.js", "_build/dev/util")' }).commit(),
  ).toMatchObject(passed);
  expect(repo.stage({ "make.js": "" }).commit()).toMatchObject(blockedBy(/_build/));
});

test("--fresh makes a new checkout", () => {
  const { repo } = withTasks({ once: "mkdir .turbo" }, { ".gitignore": ".turbo\n" });
  expect(repo.stage({ a: "" }).commit()).toMatchObject(passed);
  expect(repo.stage({ b: "" }).commit()).toMatchObject(blockedBy(/File exists/));
  for (const command of ["check", "fix"]) expect(repo.stagegate(command, "--fresh").status).toBe(0);
});
