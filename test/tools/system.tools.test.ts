import { expect } from "vitest";
import { adopt, errorsFor, expectFix, expectPass } from "../support/init.js";
import { repository } from "../support/repository.js";
import { pathWith, testWith } from "../support/tools.js";

const withRuff = () => repository().with({ PATH: pathWith("ruff") });

testWith("ruff")("Ruff fixes, formats, and keeps to its exclude", () => {
  const repo = adopt(
    {
      "pyproject.toml":
        '[tool.ruff]\nextend-exclude = ["made"]\nlint.select = ["F"]\n\n[tool.ruff.format]\n',
    },
    withRuff(),
  );
  expectPass(repo, { "a.py": "a = 1\n", "made/b.py": "import os\nb=c\n" });
  expect(repo.blob("HEAD:made/b.py")).toBe("import os\nb=c\n");
  expectFix(repo, "a.py", "import os\na=2\n", "a = 2\n");
  expect(errorsFor(repo, { "a.py": "a = 1\nb = missing\n" })).toEqual(["ruff a.py:2"]);
});

testWith("ruff")("Ruff's old findings block nobody, unless it could not read the file", () => {
  const repo = adopt(
    {
      "ruff.toml": 'lint.select = ["F"]\n',
      "a.py": "a = missing\n",
      "broken.py": "def (\n",
    },
    withRuff(),
  );
  expect(repo.stage({ "a.py": "# Shifted\na = missing\n" }).commit()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("F821"),
  });
  expect(errorsFor(repo, { "a.py": "a = missing\nb = missing\n" })).toEqual(["ruff a.py:2"]);
  expect(errorsFor(repo, { "broken.py": "def (\na = missing\n" })).toContain("ruff broken.py:1");
});

testWith("black")("Black keeps to its exclude, though it is given the file by name", () => {
  const repo = adopt({
    "pyproject.toml":
      "[tool.black]\nextend-exclude = '''\n(\n  ^/made/  # generated\n  | _pb2\\.py$\n)\n'''\n",
  });
  expectPass(repo, { "a.py": "a = 1\n", "made/b.py": "b=1\n", "c_pb2.py": "c=1\n" });
  expect(repo.blob("HEAD:made/b.py") + repo.blob("HEAD:c_pb2.py")).toBe("b=1\nc=1\n");
  expectFix(repo, "a.py", "a=2\n", "a = 2\n");
});

testWith("mypy")("mypy finds the caller that a commit breaks, and keeps to its exclude", () => {
  const repo = adopt({
    "mypy.ini": "[mypy]\nexclude = made/\npretty = true\nshow_error_end = true\n",
    "a.py": "from b import b\n\na: int = b\n",
  });
  expectPass(repo, { "b.py": "b = 1\n", "made/c.py": 'c: int = ""\n' });
  expect(errorsFor(repo, { "b.py": 'b = ""\n' })).toEqual(["mypy a.py:3"]);
  repo.seed({ "b.py": 'b = ""\n' }).stage({ "a.py": `# Shifted\n${repo.read("a.py")}` });
  expect(repo.commit().stderr).toContain('has type "int")  [assignment]');
  expect(repo.blob("HEAD:a.py")).toContain("Shifted");
});

testWith("gofmt")("gofmt", () => {
  const repo = adopt({ "go.mod": "module a\n" });
  expectPass(repo, { "a.go": "package a\n", "testdata/b.go": "broken\n" });
  expectFix(repo, "a.go", "package a\nvar  a=1\n", "package a\n\nvar a = 1\n");
  expect(errorsFor(repo, { "a.go": "package a\nvar 1\n" })).toContain("gofmt a.go:2");
});

testWith("rustfmt")("rustfmt takes each crate's edition, and does not follow mod", () => {
  const repo = adopt({
    "Cargo.toml":
      '[workspace]\nmembers = ["new", "old"]\n\n[workspace.package]\nedition = "2021"\n',
    "new/Cargo.toml": '[package]\nname = "new"\nedition.workspace = true\n',
    "new/src/untidy.rs": "fn  b( ) {}\n",
    "old/Cargo.toml": '[package]\nname = "old"\n',
  });
  expectPass(repo, { "old/src/lib.rs": "fn async() {}\n" });
  expectFix(
    repo,
    "new/src/lib.rs",
    "mod untidy;\nasync fn  a(){}\n",
    "mod untidy;\nasync fn a() {}\n",
  );
  expect(repo.read("new/src/untidy.rs")).toBe("fn  b( ) {}\n");
});

testWith("clang-format")("clang-format leaves vendored code alone", () => {
  const repo = adopt({ ".clang-format": "BasedOnStyle: LLVM\n", "third_party/b.c": "int  b;\n" });
  expectPass(repo, { "a.c": "int a;\n", "third_party/b.c": "int  c;\n" });
  expectFix(repo, "a.c", "int  a=1;\n", "int a = 1;\n");
});

testWith("shellcheck")("ShellCheck follows a sourced file, and is not given zsh", () => {
  const repo = adopt({ Makefile: "lint:\n\tshellcheck *.sh\n", "lib.sh": "#!/bin/sh\ntrue\n" });
  expectPass(repo, { "a.sh": "#!/bin/sh\n. ./lib.sh\n", "b.zsh": "echo ${(U)1}\n" });
  expect(errorsFor(repo, { "a.sh": "#!/bin/sh\necho $1\n" })).toEqual(["shellcheck a.sh:2"]);
});
