import { beforeAll, describe, expect, test } from "vitest";
import { counterparts } from "../../../src/foreign/pre-commit/counterparts.js";
import { barePath, pathWith } from "../../support/packages.js";
import { Folder, repository, textOfSize, type Files } from "../../support/repository.js";
import { noise, privateKey } from "../../support/secrets.js";
import { testWith } from "../../support/tools.js";

const name = ".pre-commit-config.yaml";
const common = (...hooks: object[]) => ({
  repo: "https://github.com/pre-commit/pre-commit-hooks",
  rev: "v6.0.0",
  hooks,
});
const local = (...hooks: object[]) => ({
  repo: "local",
  hooks: hooks.map((hook) => ({ name: "A hook", ...hook })),
});
const configured = (config: object, files: Files = {}) =>
  repository().seed({ [name]: `${JSON.stringify(config, undefined, 2)}\n`, ...files });

type Setup = Files | string;
const aws = `AKIA${noise(16, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567")}\n`;
const login = `mysql://app:${noise(20)}@db.shop.internal gsk_${noise(52)}\n`;
const gitlink = "mkdir sub; git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),sub";
const link = (ref: string) => `https://github.com/a/b/blob/${ref}/c.py#L1\n`;

// Each hook with its args, a change that passes, and a further one that does not.
const cases: [id: string, args: string[], good: Setup, bad: Setup][] = [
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

test("every counterpart has a case", () => {
  expect(new Set(cases.map(([id]) => id))).toEqual(new Set(Object.keys(counterparts)));
});

let withPrek: string;
beforeAll(() => void (withPrek = pathWith("@j178/prek@0.5.3")));

describe.each(cases)("%s %j", (id, args, good, bad) => {
  const isInPrek = ![
    "check-byte-order-marker",
    "detect-aws-credentials",
    "forbid-submodules",
    "name-tests-test",
  ].includes(id);

  test("gives prek's verdicts, and the same after migrate", async () => {
    const repo = configured(
      { repos: [{ repo: "builtin", hooks: [{ id, args }] }] },
      { tracked: "old \n" },
    );
    repo.link("link", "tracked").git("add", "link");
    const config = new Folder()
      .write({ "p.yaml": repo.seed().stagegate("migrate", "--dry-run").stdout })
      .path("p.yaml");
    for (const [setup, ok] of [
      [good, true],
      [bad, false],
    ] as const) {
      if (typeof setup === "string") repo.sh(setup);
      else repo.stage(setup);
      const report = await repo.report();
      expect(report.ok).toBe(ok);
      expect((await repo.report({ config })).findings).toEqual(report.findings);
      if (isInPrek)
        expect(repo.with({ PATH: withPrek }).run("prek", ["run"]).status).toBe(ok ? 0 : 1);
    }
  });
});

test("the commonest config blocks a real commit with nothing else installed, and SKIP takes its ids", () => {
  const hook = { id: "check-added-large-files", args: ["--maxkb=500"], alias: "size" };
  const repo = configured({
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

test("a fixer mends the commit", () => {
  const repo = configured({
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
  const repo = configured({ files: "(?i)^SRC/", exclude: "_pb2", repos: [common(hook)] });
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
  const hooks = local(
    { id: "late", ...never, stages: ["push"] },
    { id: "asked", ...never, stages: ["manual"] },
    { id: "after", ...never, stages: ["post-merge"] },
    { id: "both", ...never, entry: "true" },
  );
  const repo = configured({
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
  const repo = configured({
    repos: [
      local(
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

testWith("pre-commit")(
  "once a stage is in use, all its hooks run there, and none that pre-commit ran is turned off",
  () => {
    const system = (id: string, entry: string, more: object) => ({
      id,
      entry,
      language: "system",
      ...more,
    });
    const hooks = local(
      system("both", "sh -c '! grep bad \"$@\"' --", { stages: ["commit", "push"], files: "^a$" }),
      system("push", "true", { stages: ["push"] }),
      system("message", "true", { stages: ["commit-msg"] }),
      system("python", "false", { types: ["python"] }),
      { id: "anywhere", language: "pygrep", entry: "secret", exclude: "yaml" },
      system("merge", "false", { stages: ["merge-commit"], always_run: true }),
    );
    const repo = configured({ repos: [hooks] });
    repo.must("pre-commit", [
      "install",
      ...["pre-commit", "pre-push", "commit-msg", "pre-merge-commit"].flatMap((hook) => [
        "-t",
        hook,
      ]),
    ]);
    repo.install().git("switch", "-qc", "side");
    expect(
      ["A secret", "Fine"].map(
        (message) => repo.tryGit("commit", "--allow-empty", "-m", message).status,
      ),
    ).toEqual([1, 0]);
    const { stderr } = repo.seed({ a: "bad\n" }).tryGit("push", repository("--bare").root, "side");
    expect([stderr, stderr]).toEqual([
      expect.stringMatching(/\[both/),
      expect.not.stringContaining("Warning"),
    ]);
    repo.seed({ a: "good\n" }).git("switch", "-q", "main");
    expect(repo.tryGit("merge", "--no-ff", "--no-edit", "side").output).toMatch(
      /Failed\n- hook id: merge/,
    );
  },
);

test("a pygrep hook for messages works in commit-msg", () => {
  const repo = configured({
    repos: [
      local({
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
  function withRemoteHooks() {
    const deny = (word: string) => `sh -c '! grep -Hn ${word} "$@"' --`;
    const manifest = [
      { id: "no-bad", name: "no-bad", language: "system", entry: deny("bad"), files: "\\.txt$" },
      {
        id: "upper",
        name: "upper",
        language: "system",
        entry: "sed -i.old s/a/A/",
        files: "\\.up$",
      },
      {
        id: "no-wip",
        name: "no-wip",
        language: "system",
        entry: deny("wip"),
        stages: ["commit-msg"],
      },
      { id: "late", name: "late", language: "system", entry: "false", stages: ["push"] },
    ];
    const source = repository().seed({ ".pre-commit-hooks.yaml": JSON.stringify(manifest) });
    const remote = {
      repo: source.root,
      rev: source.git("rev-parse", "HEAD"),
      hooks: manifest.map(({ id }) => ({ id })),
    };
    return configured({
      default_install_hook_types: ["pre-commit", "commit-msg", "pre-push"],
      repos: [remote],
    }).install();
  }

  testWith("pre-commit").each(["pre-commit", "prek"])(
    "runs through %s, on what is staged",
    (runner) => {
      const program = new Folder().with({ PATH: withPrek }).sh(`command -v ${runner}`);
      const repo = withRemoteHooks().with({
        PATH: `${new Folder().script(runner, `PATH='${withPrek}' exec '${program}' "$@"`).root}:${barePath()}`,
      });
      expect(repo.stage({ "a.txt": "bad\n" }).write({ "a.txt": "good\n" }).commit()).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/\[no-bad][^]*a.txt:1:bad[^]*1 error/),
      });
      repo.stage({ "a.txt": "good\n", "a.up": "a\n" }).write({ "a.txt": "bad\n" });
      expect([repo.stagegate("fix").status, repo.read("a.up"), repo.read("a.txt")]).toEqual([
        0,
        "A\n",
        "bad\n",
      ]);
      expect(repo.tryGit("commit", "-m", "wip")).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("no-wip"),
      });
      for (const args of [[], ["--allow-empty"]])
        expect(repo.commit(...args)).toMatchObject({
          status: 0,
          stderr: expect.stringMatching(/passed/),
        });
      expect(repo.stagegate("check", "--from", "HEAD~2").stdout).toMatch(
        /late\.+Failed[^]*1 error/,
      );
    },
  );

  testWith("pre-commit")("keeps its meaning after migrate, on a first run too", () => {
    const repo = withRemoteHooks().with({ PRE_COMMIT_HOME: new Folder().root });
    repo.stagegate("migrate");
    repo.git("add", ".");
    expect(repo.stagegate("check", "--only", "no-wip").status).toBe(0);
    const prek = new Folder().with({ PATH: withPrek }).sh("command -v prek");
    const onlyPrek = `${new Folder().link("prek", prek).root}:${barePath()}`;
    expect(
      repo.stage({ "a.txt": "bad\n" }).with({ PATH: onlyPrek }).stagegate("check").stdout,
    ).toMatch(/a.txt:1:bad[^]*1 error/);
  });

  test("stops the commit by name when neither is on PATH, unless it is skipped", () => {
    const odd = local(
      { id: "atomic", language: "pygrep", entry: "(?>a)" },
      { id: "typed", language: "system", entry: "true", types: ["runes"] },
    );
    const repo = configured({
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

testWith("pre-commit").each(["as it is", "migrated"])(
  "installing over pre-commit's own hook runs everything once, with the config %s",
  (state) => {
    const out = new Folder();
    const repo = configured({
      repos: [
        local({
          id: "count",
          language: "system",
          entry: `sh -c 'echo hook >> ${out.path("log")}'`,
        }),
      ],
    });
    repo
      .script(".git/hooks/pre-commit", `echo earlier >> ${out.path("log")}`)
      .must("pre-commit", ["install"]);
    const hooks = () => repo.sh("cd .git; ls -d hooks*; cd hooks; cksum *");
    const before = hooks();
    if (state === "migrated") repo.stagegate("migrate");
    expect(repo.install().stagegate("install").stdout).toContain("no longer runs");
    repo.git("add", ".");
    expect([repo.stage({ a: "" }).commit().status, out.read("log")]).toEqual([
      0,
      "earlier\nhook\n",
    ]);
    repo.stagegate("uninstall");
    expect(hooks()).toBe(before);
  },
);

test.each([
  ["repos:\n  - repo: local\n    hooks:\n      - id: a\n", '4:9: the local hook "a" has no entry'],
  ["exclude: '(a'\nrepos: []\n", '1:10: the regular expression for "exclude"'],
  ["hooks: []\n", 'expected a list for "repos"'],
])("a mistake in the config is named with its place", (text, message) => {
  expect(
    repository()
      .stage({ [name]: text })
      .stagegate("check"),
  ).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
