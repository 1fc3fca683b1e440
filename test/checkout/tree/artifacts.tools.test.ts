import { describe, expect, test } from "vitest";
import { projectRoot } from "../../support/paths.js";
import { blockedBy, passed, withTasks } from "../../support/tasks.js";
import { testWith } from "../../support/tools.js";

testWith("cargo")(
  "Cargo stays warm, but a build script's old output is not used after a deletion",
  () => {
    const script =
      'fn main() { for file in std::fs::read_dir("defs").unwrap() { let file = file.unwrap(); std::fs::copy(file.path(), std::path::Path::new(&std::env::var("OUT_DIR").unwrap()).join(file.file_name())).unwrap(); } }';
    const { repo } = withTasks(
      { build: "cargo build --offline" },
      {
        ".gitignore": "target\nCargo.lock\n",
        "Cargo.toml": '[package]\nname = "app"\nversion = "1.0.0"\n',
        "build.rs": script,
        "src/main.rs": 'include!(concat!(env!("OUT_DIR"), "/main.rs"));',
        "defs/main.rs": "fn main() {}",
        "defs/other.rs": "",
      },
    );
    const check = () => repo.stagegate("check", "--all", "--verbose").stdout;
    expect(check()).toMatch(/Compiling[^]*passed/);
    expect(check()).toMatch(/^(?![^]*Compiling)[^]*passed/);
    repo.git("rm", "-q", "defs/main.rs");
    expect(check()).toMatch(/couldn't read[^]*failed/);
  },
);

testWith("python3")("a deleted Python package cannot be imported from its bytecode folder", () => {
  const { repo } = withTasks(
    { use: "env -u PYTHONDONTWRITEBYTECODE python3 -c 'import app'" },
    { ".gitignore": "__pycache__\n", "app/__init__.py": "" },
  );
  expect(repo.stage({ a: "" }).commit()).toMatchObject(passed);
  repo.git("rm", "-rq", "app");
  expect(repo.commit()).toMatchObject(blockedBy(/No module named 'app'/));
});

describe("tsc --incremental", () => {
  function project(options: object, more = {}) {
    const compilerOptions = {
      incremental: true,
      types: [],
      lib: ["es5"],
      skipLibCheck: true,
      rootDir: "src",
      ...options,
    };
    const run = `find . -name '*.tsbuildinfo' | wc -l >> "$OUT/warm"; node '${projectRoot}/node_modules/typescript/bin/tsc'`;
    const { repo, out } = withTasks(
      { types: { run, files: "*.ts" }, ...more },
      {
        ".gitignore": "dist\n*.tsbuildinfo\n",
        "tsconfig.json": JSON.stringify({ compilerOptions }),
        "src/a.ts": "",
        "src/b.ts": "",
      },
    );
    const edit = (text: string) => repo.stage({ "src/a.ts": `// ${text}\n` }).commit();
    return { repo, edit, warmth: () => out.sh("xargs < warm") };
  }

  test("a type check stays warm through failures and deletions", () => {
    const { repo, edit, warmth } = project({ noEmit: true, outDir: "dist" });
    expect([edit("\nbad").status, edit("good").status]).toEqual([1, 0]);
    repo.git("rm", "-q", "src/b.ts");
    expect([repo.commit().status, warmth()]).toEqual([0, "0 1 1"]);
  });

  test("a record in node_modules stays or goes with its output", () => {
    const { repo, edit, warmth } = project(
      { outDir: "dist", tsBuildInfoFile: "node_modules/.cache/tsc/a.tsbuildinfo" },
      { use: { run: "cat dist/b.js", after: "types" } },
    );
    repo.write({ "node_modules/dep/a": "" });
    expect([
      edit("one").status,
      edit("two").status,
      repo.stage({ "src/c.ts": "" }).commit().status,
      warmth(),
    ]).toEqual([0, 0, 0, "0 1 0"]);
  });

  test("a build stays warm through edits, out of other tasks' sight, and starts anew after a deletion", () => {
    const { repo, edit, warmth } = project(
      { outDir: "dist" },
      {
        use: { run: "cat dist/b.js", files: "*.ts", after: "types" },
        message: { hook: "commit-msg", run: "test ! -e dist" },
      },
    );
    expect([edit("one").status, edit("two").status]).toEqual([0, 0]);
    repo.git("rm", "-q", "src/b.ts");
    expect(repo.commit()).toMatchObject(blockedBy(/dist\/b.js/));
    expect(warmth()).toBe("0 1 0");
  });
});
