// A case for each of pre-commit's common hooks that a built-in check stands in for.
import { textOfSize } from "./files.js";
import { Folder, type Files } from "./folder.js";
import { withPreCommitConfig } from "./pre-commit.js";
import { noise, privateKey } from "./secrets.js";

type Setup = Files | string;

const aws = `AKIA${noise(16, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567")}\n`;

const login = `mysql://app:${noise(20)}@db.shop.internal gsk_${noise(52)}\n`;

const gitlink = "mkdir sub; git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),sub";

const link = (ref: string) => `https://github.com/a/b/blob/${ref}/c.py#L1\n`;

// Each hook with its args, a change that passes, and a further one that does not.
export const counterpartCases: [id: string, args: string[], good: Setup, bad: Setup][] = [
  [
    "check-added-large-files",
    ["--maxkb=500"],
    { a: textOfSize(512_000), tracked: textOfSize(600_000) },
    { b: textOfSize(513_024) },
  ],
  [
    "check-added-large-files",
    ["--maxkb", "1", "--enforce-all"],
    { a: textOfSize(1024) },
    { tracked: textOfSize(2048) },
  ],
  ["trailing-whitespace", [], { a: "a\r\n" }, { "a.md": "break  \n" }],
  [
    "trailing-whitespace",
    ["--markdown-linebreak-ext=md,txt"],
    { "a.md": "break  \n" },
    { tracked: "old \nnew\n" },
  ],
  ["trailing-whitespace", ["--chars", "\t"], { a: "a \n" }, { "fixtures/a.svg": "a\t\n" }],
  ["end-of-file-fixer", [], { a: "a\n", b: "" }, { c: "c" }],
  ["mixed-line-ending", ["--fix=no"], { a: "a\r\n" }, { b: "a\r\nb\n" }],
  ["mixed-line-ending", ["--fix=lf"], { a: "a\n" }, { b: "a\r\n" }],
  ["fix-byte-order-marker", [], { a: Buffer.of(0xe9, 10) }, { b: "\ufeffa\n" }],
  ["check-byte-order-marker", [], { a: "a\n" }, { b: "\ufeffa\n" }],
  [
    "check-merge-conflict",
    ["--assume-in-merge"],
    { a: "a\n" },
    { b: "<<<<<<< HEAD\n=======\n>>>>>>> b\n" },
  ],
  ["check-case-conflict", [], { "aux.c": "" }, { TRACKED: "" }],
  ["check-illegal-windows-names", [], { TRACKED: "" }, { "aux.c": "" }],
  [
    "check-executables-have-shebangs",
    [],
    { a: "#!/bin/sh\n" },
    "echo b > b; chmod +x b; git add b",
  ],
  [
    "check-shebang-scripts-are-executable",
    [],
    "echo b > b; chmod +x b; git add b",
    { a: "#!/bin/sh\n" },
  ],
  ["check-symlinks", [], "ln -s tracked a; git add a", "ln -s nothing b; git add b"],
  [
    "destroyed-symlinks",
    [],
    "ln -s nothing b; git add b",
    "rm link; printf tracked > link; git add link",
  ],
  ["check-json", [], { "a.json": "{}", "a.yaml": "[" }, { "fixtures/b.json": "{" }],
  ["check-json5", [], { "a.json5": "{a: 1}" }, { "b.json5": "{" }],
  ["check-toml", [], { "a.toml": "a = 1" }, { "Cargo.lock": "a =" }],
  ["check-xml", [], { "a.xml": "<a/>" }, { "b.xml": "<a>" }],
  ["check-yaml", [], { "a.yml": "a: 1\n", "a.json": "{" }, { "b.yaml": "a: 1\n---\nb: 1\n" }],
  [
    "check-yaml",
    ["--allow-multiple-documents"],
    { "a.yaml": "a: 1\n---\nb: 1\n" },
    { "b.yaml": "a: [" },
  ],
  ["detect-private-key", [], { a: aws, login }, { b: privateKey() }],
  [
    "detect-aws-credentials",
    ["--allow-missing-credentials"],
    { b: privateKey(), login },
    { a: aws },
  ],
  ["forbid-new-submodules", [], { a: "" }, gitlink],
  ["forbid-submodules", [], { a: "" }, gitlink],
  [
    "no-commit-to-branch",
    ["-b", "live", "--pattern", "release/"],
    "git switch -qc alive",
    "git switch -qc release/1",
  ],
  [
    "name-tests-test",
    ["--pytest-test-first"],
    { "tests/test_a.py": "", "tests/conftest.py": "", "a.py": "" },
    { "p/tests/a_test.py": "" },
  ],
  ["check-vcs-permalinks", [], { a: link("0123abc") }, { b: link("main") }],
  ["deny-pattern", ["-i", "todo", "^x$"], { a: "xx\n" }, { b: "a\nTODO\n" }],
  ["require-pattern", ["--multiline", "a.b"], { a: "a\nb\n" }, { b: "ab\n" }],
  ["deny-filename-pattern", ["\\s"], { "a b/c": "" }, { "c d": "" }],
  ["require-filename-pattern", ["^a", "^b"], { "d/a": "", b: "" }, { c: "" }],
];

/** A repository whose config has just this hook, with the files that the cases take as tracked. */
export function withCommonHook(id: string, args: string[]) {
  const config = { repos: [{ repo: "builtin", hooks: [{ id, args }] }] };
  const repo = withPreCommitConfig(config, { tracked: "old \n" });
  repo.link("link", "tracked").git("add", "link");
  return repo.seed();
}

export function applySetup(repo: Folder, setup: Setup) {
  if (typeof setup === "string") repo.sh(setup);
  else repo.stage(setup);
}
