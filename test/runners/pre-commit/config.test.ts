import { describe, expect, test } from "vitest";
import { barePath } from "../../support/bare-path.js";
import { textOfSize } from "../../support/files.js";
import { localHooks, withPreCommitConfig } from "../../support/pre-commit.js";
import { repository } from "../../support/repository.js";

const common = (...hooks: object[]) => ({
  repo: "https://github.com/pre-commit/pre-commit-hooks",
  rev: "v6.0.0",
  hooks,
});

test("the commonest config blocks a real commit with nothing else installed, and SKIP takes its ids", () => {
  const hook = { id: "check-added-large-files", args: ["--maxkb=500"], alias: "size" };
  const repo = withPreCommitConfig({
    repos: [{ ...common(hook), repo: "git@github.com:pre-commit/pre-commit-hooks.git" }],
  })
    .install()
    .with({ PATH: barePath() });
  expect(repo.stage({ big: textOfSize(600_000) }).commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[large-files]"),
  });
  expect(repo.with({ SKIP: "size" }).stagegate("check").status).toBe(0);
  expect(repo.with({ SKIP: hook.id }).commit()).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`skipped: ${hook.id}`),
  });
});

test("a fixer fixes the commit", () => {
  const repo = withPreCommitConfig({
    repos: [common({ id: "trailing-whitespace" }, { id: "end-of-file-fixer" })],
  }).install();
  expect([repo.stage({ a: "a " }).commit().status, repo.blob("HEAD:a")]).toEqual([0, "a\n"]);
});

test("files, exclude and types select, at the top and in a hook", async () => {
  const hook = {
    id: "trailing-whitespace",
    exclude: "(?x)^(\n  src/old/.*|  # legacy\n  src/a\\ b\\.py\n)$\n",
    types_or: ["python", "shell"],
    exclude_types: ["bash"],
  };
  const repo = withPreCommitConfig({ files: "(?i)^SRC/", exclude: "_pb2", repos: [common(hook)] });
  repo.stage(
    Object.fromEntries(
      ["a.py", "src/a.py", "src/a b.py", "src/old/a.py", "src/a_pb2.py", "src/a.c"].map((path) => [
        path,
        "a \n",
      ]),
    ),
  );
  repo
    .script("src/run", "#!/usr/bin/env python3\na \n")
    .script("src/bash", "#!/bin/bash\na \n")
    .git("add", ".");
  expect(await repo.findings()).toEqual([
    "trailing-whitespace src/a.py:1",
    "trailing-whitespace src/run:2",
  ]);
});

test("stages decide when a hook runs, and one that cannot run here is named", async () => {
  const never = { entry: "false", language: "system", always_run: true };
  const hooks = localHooks(
    { id: "late", ...never, stages: ["push"] },
    { id: "asked", ...never, stages: ["manual"] },
    { id: "after", ...never, stages: ["post-merge"] },
    { id: "both", ...never, entry: "true" },
  );
  const repo = withPreCommitConfig({
    default_stages: ["commit", "push"],
    repos: [common({ id: "check-json", stages: ["pre-push"] }), hooks],
  });
  expect(await repo.stage({ "a.json": "{" }).report()).toMatchObject({
    ok: true,
    notices: [expect.stringContaining("after: only pre-commit itself")],
  });
  expect(repo.stagegate("install").stdout).toMatch(/pre-push[^]*asked/);
  expect(repo.seed().tryGit("push", repository("--bare").root, "main").stderr).toContain(
    "[syntax]",
  );
  expect(await repo.seed({ "a.json": "{}" }).findings({ from: "HEAD~2" })).toEqual(["late"]);
});

test("local hooks of the languages system, script, pygrep and fail run, before and after migrate", async () => {
  const repo = withPreCommitConfig({
    repos: [
      localHooks(
        {
          id: "words",
          language: "system",
          entry: `sh -c 'printf "[%s]" "$@"; false' -- "a b"`,
          args: ["$HOME", 1],
          files: "\\.txt$",
        },
        {
          id: "once",
          language: "unsupported_script",
          entry: "check",
          pass_filenames: false,
          types: ["rust"],
          always_run: true,
        },
        {
          id: "grep",
          language: "pygrep",
          entry: "(?P<word>no)\\s(?P=word)\\Z",
          args: ["-i"],
          types: ["text"],
          exclude: "yaml",
        },
        {
          id: "header",
          language: "pygrep",
          entry: "\\A# Header",
          args: ["--negate", "--multiline"],
          files: "\\.py$",
        },
        { id: "names", language: "fail", entry: "No rejects, please", files: "\\.rej$" },
      ),
    ],
  });
  repo.script("check", "echo $#; false").git("add", "check");
  const { findings } = await repo
    .stage({ "a.txt": "ok\nNo no\n", "a.py": "\n# Header\n", "b.py": "# Header\n" })
    .report();
  expect(findings).toMatchObject([
    { check: "patterns", path: "a.py" },
    { check: "patterns", path: "a.txt", line: 2 },
  ]);
  repo.git("rm", "-qf", "a.py");
  const passing = await repo.stage({ "a.txt": "ok\n" }).report();
  expect(passing.findings).toMatchObject([
    { check: "once", output: "0" },
    { check: "words", output: "[a b][$HOME][1][a.txt]" },
  ]);
  repo.stagegate("migrate");
  expect((await repo.report({ config: ".stagegate.yaml" })).findings).toEqual(passing.findings);
  expect((await repo.stage({ "a.rej": "" }).report()).findings).toMatchObject([
    { path: "a.rej", hint: "No rejects, please" },
  ]);
});

test("a pygrep hook for messages works in commit-msg", () => {
  const repo = withPreCommitConfig({
    repos: [
      localHooks({
        id: "ticket",
        language: "pygrep",
        entry: "\\A(?!T-\\d)",
        args: ["--multiline"],
        stages: ["commit-msg"],
      }),
    ],
  }).install();
  expect(
    ["No ticket", "T-1 fine\n\nbody"].map(
      (message) => repo.tryGit("commit", "--allow-empty", "-m", message).status,
    ),
  ).toEqual([1, 0]);
});

describe("any other hook", () => {
  test("stops the commit by name when neither is on PATH, unless it is skipped", () => {
    const odd = localHooks(
      { id: "atomic", language: "pygrep", entry: "(?>a)" },
      { id: "typed", language: "system", entry: "true", types: ["runes"] },
    );
    const repo = withPreCommitConfig({
      repos: [
        { ...common({ id: "check-ast" }, { id: "check-json", args: ["--new"] }), repo: "builtin" },
        odd,
      ],
    })
      .install()
      .with({ PATH: barePath() });
    const { status, stderr } = repo.stage({ a: "" }).commit();
    expect(status).toBe(1);
    expect(stderr).toMatch(
      /check-ast: it has no counterpart[^]*check-json: .*--new[^]*atomic: its regular[^]*typed: .*"runes"/,
    );
    expect(repo.with({ SKIP: /SKIP=(\S+)/.exec(stderr)![1] }).commit().status).toBe(0);
  });
});

test.each([
  ["repos:\n  - repo: local\n    hooks:\n      - id: a\n", '4:9: the local hook "a" has no entry'],
  ["exclude: '(a'\nrepos: []\n", '1:10: the regular expression for "exclude"'],
  ["hooks: []\n", 'expected a list for "repos"'],
])("a problem in the config is named with its place", (text, message) => {
  expect(repository().stage({ ".pre-commit-config.yaml": text }).stagegate("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
