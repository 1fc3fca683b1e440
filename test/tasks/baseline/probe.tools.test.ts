import { expect, test } from "vitest";
import type { Files } from "../../support/folder.js";
import { blockedBy, passed, withTasks } from "../../support/tasks.js";
import { pathWith, testWith } from "../../support/tools.js";

function project(run: string, files: Files, ...tools: string[]) {
  const { repo } = withTasks({ tool: { run, format: "lines", existing: "off" } }, files);
  return repo.with({ PATH: pathWith(...tools), GOPROXY: "off" });
}

const stopped = blockedBy("stops at an old error");
const tsconfig = (more = {}) =>
  JSON.stringify({ compilerOptions: { noEmit: true, lib: ["es5"], types: [] }, ...more });

test("tsc is tried once for the same old errors, and a file that it excludes blocks nothing", () => {
  const repo = project(
    "tsc",
    {
      "tsconfig.json": tsconfig({ exclude: ["skip.ts"] }),
      "a.ts": "export const a: string = 1;\n",
    },
    "typescript",
  );
  const first = repo.stage({ "skip.ts": "export {};\n" }).commit();
  expect([first.status, repo.blob("HEAD:skip.ts")]).toEqual([0, "export {};\n"]);
  expect(repo.stage({ "b.ts": "export {};\n" }).commit()).toMatchObject(passed);
  repo.seed({ "c.ts": "const mode = 08;\n" });
  expect(repo.stage({ "b.ts": "export const b: string = 1;\n" }).commit()).toMatchObject(stopped);
});

test.each([
  [{ types: "tsc -p a && tsc -p b" }, stopped],
  [{ pretypes: "tsc -p a", types: "tsc -p b" }, stopped],
  [{ types: "tsc -p b && tsc -p a" }, passed],
])("an old error in the scripts %j", (scripts, result) => {
  const files = {
    "package.json": JSON.stringify({ scripts }),
    ...{ "a/tsconfig.json": tsconfig(), "a/a.ts": "export const a: string = 1;\n" },
    ...{ "b/tsconfig.json": tsconfig(), "b/b.ts": "export {};\n" },
  };
  const repo = project("npm run types", files, "typescript");
  expect(repo.stage({ "b/b.ts": "export const b = 1;\n" }).commit()).toMatchObject(result);
});

testWith("mypy")("mypy stops at a syntax error without saying so", () => {
  const repo = project("mypy --no-error-summary --cache-dir /dev/null .", {
    "old.py": 'print "a"\n',
  });
  expect(repo.stage({ "a.py": 'a: int = ""\n' }).commit()).toMatchObject(stopped);
});

testWith("go")("go vet cannot vet a package that does not compile", () => {
  const repo = project("go vet ./...", {
    "go.mod": "module m\n",
    "a/a.go": "package a\n\nfunc A(n int) { n = n }\n",
    "b/b.go": "package b\n\nvar B = missing\n",
  });
  expect(repo.stage({ "a/c.go": "package a\n" }).commit()).toMatchObject(passed);
  expect(repo.stage({ "b/c.go": "package b\n" }).commit()).toMatchObject(stopped);
});

testWith("cargo-clippy")("a crate behind one with an old error is never built", () => {
  const crate = (name: string) =>
    `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`;
  const old = "pub fn same(n: u8) -> bool { n == n }\n";
  const repo = project("cargo clippy --offline --message-format short -- -D warnings", {
    ".gitignore": "target\nCargo.lock\n",
    "Cargo.toml": '[workspace]\nresolver = "2"\nmembers = ["a", "b"]\n',
    ...{ "a/Cargo.toml": crate("a"), "a/src/lib.rs": old },
    ...{
      "b/Cargo.toml": `${crate("b")}[dependencies]\na = { path = "../a" }\n`,
      "b/src/lib.rs": "",
    },
  });
  expect(repo.stage({ "a/src/lib.rs": `pub fn f() {}\n${old}` }).commit()).toMatchObject(passed);
  expect(repo.stage({ "b/src/lib.rs": "pub fn f() { missing }\n" }).commit()).toMatchObject(
    stopped,
  );
});

test.each([
  [{}, 0],
  [{ options: { denyWarnings: true } }, 1],
])("beside an old error, a new warning of oxlint with %j gives %i", (more, status) => {
  const config = JSON.stringify({ rules: { "no-console": "error", "no-alert": "warn" }, ...more });
  const files = { ".oxlintrc.json": config, "a.js": "console.log(1);\n" };
  const repo = project("oxlint --format unix {files}", files, "oxlint");
  expect(repo.stage({ "a.js": "console.log(1);\nalert(1);\n" }).commit().status).toBe(status);
});

testWith("ruff").each([
  [
    "sh loop.sh",
    { "loop.sh": "set -e\nfor part in a b; do ruff check --output-format concise $part; done\n" },
  ],
  [
    "make -s",
    {
      Makefile:
        "all:\n\truff check --output-format concise a\n\truff check --output-format concise b\n",
    },
  ],
])("an old finding stops %s before a new one", (run, files) => {
  const repo = project(run, { ...files, "a/a.py": "import os\n", "b/b.py": "" }, "ruff");
  expect(repo.stage({ "a/c.py": "c = 1\n" }).commit()).toMatchObject(passed);
  expect(repo.stage({ "b/b.py": "b = missing\n" }).commit()).toMatchObject(stopped);
});

testWith("go")("a Go file that the build leaves out blocks nothing", () => {
  const repo = project("go vet ./...", {
    "go.mod": "module m\n",
    "a.go": "package a\n\nfunc A(n int) { n = n }\n",
  });
  expect(repo.stage({ "b_plan9.go": "package a\n" }).commit()).toMatchObject(passed);
});

testWith("mypy")("mypy's own cache does not hide a file that comes back", () => {
  const repo = withTasks(
    { mypy: "mypy ." },
    { ".gitignore": ".mypy_cache\n", "a.py": "a = 1\n" },
  ).repo;
  const user = { "b.py": "from a import a\n" };
  expect(repo.stage(user).commit()).toMatchObject(passed);
  repo.git("rm", "-q", "b.py");
  expect(repo.stage({ "a.py": "other = 1\n" }).commit()).toMatchObject(passed);
  expect(repo.stage(user).commit()).toMatchObject(blockedBy(/no attribute "a"/));
});
