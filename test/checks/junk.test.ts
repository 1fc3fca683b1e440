import { expect, test } from "vitest";
import { repository } from "../support/repository.js";

/** Each file gets content of its own, so that git takes none of them for a move. */
const files = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, `${path}\n`]));
const junkOnly = () => repository().policy("checks: { junk-files: error }").seed();

/** The result on the first path, when the others are added with it. */
const cases: [result: "error" | "warn" | "pass", path: string, ...beside: string[]][] = [
  ["error", "any/CACHEDIR.TAG", "any/debug/app.d"],
  ["error", "env3/bin/python", "env3/pyvenv.cfg", "env3/lib/site-packages/a.py"],
  ["error", "ml/conda-meta/history"],
  ["error", "out/App.sln", "out/CMakeCache.txt", "CMakeLists.txt"],
  ["error", "target/classes/A.class", "pom.xml"],
  ["error", "obj/Debug/a.dll", "App.csproj"],
  ["error", ".terraform/providers/p", "main.tf"],
  ["error", ".next/BUILD_ID", "package.json"],
  ["error", "a.egg-info/PKG-INFO", "pyproject.toml"],
  ["error", "Library/ArtifactDB", "ProjectSettings/ProjectVersion.txt"],
  ["error", "dist/.env", "package.json"],
  ["error", "dist/node_modules/a.js", "package.json"],
  ["warn", ".terraform/providers/p"],
  ["warn", "terraform.tfstate"],
  ["warn", ".idea/workspace.xml"],
  ["warn", "App.xcodeproj/xcuserdata/me.xcuserdatad/a.plist"],
  ["warn", "App.csproj.user"],
  ["warn", "dist/index.js", "package.json"],
  ["warn", "Pods/Manifest.lock", "Podfile"],
  ["warn", "CMakeCache.txt", "CMakeLists.txt", "main.c"],
  ["warn", "tests/made-up/pyvenv.cfg"],
  ["pass", "src/target/arm.rs", "Cargo.toml"],
  ["pass", "target/src/lib.rs", "target/Cargo.toml", "Cargo.toml"],
  ["pass", "obj/teapot.obj", "package.json"],
  ["pass", "Library/Book.cs", "App.csproj"],
  ["pass", "bin/cli.js", "build/release.js", "package.json"],
  ["pass", "vendor/modules.txt", "go.mod"],
  ["pass", "target/.gitkeep", "Cargo.toml"],
  ["pass", ".idea/codeStyles/Project.xml", ".vscode/settings.json", "workspace.xml"],
  ["pass", ".terraform.lock.hcl", "main.tf"],
  ["pass", "testdata/env/pyvenv.cfg"],
];

test("what is certain blocks, what is doubtful warns, and look-alikes pass", async () => {
  const paths = cases.flatMap(([, ...paths], index) => paths.map((path) => `${index}/${path}`));
  const { findings } = await junkOnly()
    .stage(files(...paths))
    .report();
  expect(findings.map(({ level, path }) => `${level} ${path}`).sort()).toEqual(
    cases
      .flatMap(([result, path], index) => (result === "pass" ? [] : `${result} ${index}/${path}`))
      .sort(),
  );
});

test("a folder that the base tracks may grow, be rebuilt and move", async () => {
  const repo = junkOnly()
    .seed(files("package.json", "dist/a.js", "node_modules/a/a.js", "old/.next/a"))
    .seed(files("Cargo.toml", "target/.gitkeep"));
  repo.sh("git rm -q dist/a.js; git mv old new");
  repo.stage(files("dist/b.js", "node_modules/b/node_modules/c.js", "target/debug/a"));
  expect(await repo.findings()).toEqual(["junk-files target/debug/a"]);
  expect(await repo.seed().findings({ from: "HEAD~" })).toEqual(["junk-files target/debug/a"]);
});

test("in a range, junk counts though a later commit deletes it", async () => {
  const repo = junkOnly().seed(files("env/pyvenv.cfg", "a/Cargo.toml", "a/target/x"));
  repo.git("rm", "-rq", "env", "a");
  expect(await repo.seed().findings({ from: "HEAD~2" })).toEqual([
    "junk-files a/target/x",
    "junk-files env/pyvenv.cfg",
  ]);
});

test("the suggestion ignores an ordinary name only where it is junk", () => {
  const repo = junkOnly().stage(
    files("Cargo.toml", "target/a", "src/target/a.rs", "a.tfstate", ".idea/workspace.xml"),
  );
  const { stdout } = repo.stagegate("check");
  repo.at("src").paste(stdout, "Keep it out").paste(stdout, "For the warnings, keep it out");
  repo.git("add", "-A");
  expect(repo.git("ls-files")).toBe(".gitignore\n.stagegate.yaml\nCargo.toml\nsrc/target/a.rs");
});

test("doubtful sets the level of what only warns", async () => {
  const repo = repository().stage(files("a.tfstate"));
  const under = (level: string) =>
    repo.policy(`checks: { junk-files: { doubtful: ${level} } }`).findings();
  expect([await under("error"), await under("off")]).toEqual([["junk-files a.tfstate"], []]);
});
