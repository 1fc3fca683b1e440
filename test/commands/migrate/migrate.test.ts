import { expect, test } from "vitest";
import { parse } from "yaml";
import type { Files } from "../../support/folder.js";
import { repository } from "../../support/repository.js";

function migrated(files: Files) {
  const repo = repository().seed(files);
  const { status, stdout } = repo.stagegate("migrate");
  expect([status, repo.git("status", "-s")]).toEqual([0, "?? .stagegate.yaml"]);
  expect(repo.stagegate("explain").status).toBe(0);
  return { repo, stdout, tasks: parse(repo.read(".stagegate.yaml"))?.tasks };
}

test("lint-staged's commands become fixers, in their order", () => {
  const config = {
    "*.{js}": ["sed -i.old 's/a b/c/'", "git add", "grep -q c"],
    "!*.md": "npx cspell",
  };
  const { repo, tasks } = migrated({ "package.json": JSON.stringify({ "lint-staged": config }) });
  expect(tasks).toEqual({
    sed: { run: "sed -i.old 's/a b/c/' {files}", files: ["*.js"], fix: true },
    grep: { run: "grep -q c {files}", files: ["*.js"], fix: true, after: ["sed"] },
    cspell: { run: "npx cspell {files}", files: ["*", "!*.md"], fix: true },
  });
  repo.install().stage({ "d/a.js": "a b\n" });
  expect([repo.with({ SKIP: "cspell" }).commit().status, repo.blob("HEAD:d/a.js")]).toEqual([
    0,
    "c\n",
  ]);
});

test("in a monorepo, each file belongs to the nearest lint-staged config", () => {
  const { tasks } = migrated({
    ".lintstagedrc": "'*.ts': eslint\n",
    "app/.lintstagedrc.json": '{"*.ts": "eslint", "src/*.css": "stylelint"}',
    "lib/lint-staged.config.js": "export default { '*.md': 'cspell' };\n",
  });
  expect(tasks).toMatchObject({
    eslint: { files: ["*.ts"], exclude: ["/app/", "/lib/"] },
    "eslint-2": { files: ["app/**/*.ts"], cwd: "app" },
    stylelint: { files: ["app/src/*.css"] },
    cspell: { files: ["lib/**/*.md"], cwd: "lib" },
  });
});

test("lefthook's commands, scripts and jobs become tasks, and the rest is listed", () => {
  const { repo, tasks, stdout } = migrated({
    ".lefthook/commit-msg/check.sh": "true\n",
    "lefthook.yml": `
remotes: [{ git_url: ../shared }]
templates: { runner: bundle exec }
pre-commit:
  piped: true
  commands:
    b: { run: "{runner} rubocop {staged_files}", root: api/, glob: "*.rb", exclude: '\\.gen\\.rb$', skip: [merge] }
    a: { run: "prettier -w {staged_files} && git add {staged_files}", glob: "src/*.js", fail_text: Format it }
commit-msg:
  scripts: { check.sh: { runner: sh } }
pre-push:
  jobs:
    - glob: "*.go"
      group: { jobs: [{ run: make test }, { name: off, run: x, skip: true }] }
post-merge:
  commands: { deps: { run: npm ci } }
pre-rebase:
  commands: { guard: { run: "false" } }
`,
  });
  expect(tasks).toEqual({
    a: {
      run: "prettier -w {files}",
      files: [{ regex: "(?i)^src/.*\\.js$" }],
      fix: true,
      message: "Format it",
    },
    b: {
      run: "bundle exec rubocop {files}",
      files: [{ regex: "(?i)\\.rb$" }],
      exclude: ["!/api/", { regex: "\\.gen\\.rb$" }],
      cwd: "api",
      skip: ["merge"],
      after: ["a"],
    },
    "check.sh": { run: 'sh .lefthook/commit-msg/check.sh "$@"', hook: "commit-msg" },
    test: { run: "make test", files: [{ regex: "(?i)\\.go$" }], hook: "pre-push" },
    off: expect.objectContaining({ level: "off" }),
    deps: { run: "npm ci", hook: "post-merge" },
  });
  for (const omitted of ["remotes", "pre-rebase"]) {
    expect(stdout).toContain(omitted);
    expect(repo.read(".stagegate.yaml")).toContain(omitted);
  }
});

test("a lefthook job that only starts lint-staged is replaced by lint-staged's own commands", () => {
  const { tasks } = migrated({
    "lefthook.toml": '[pre-commit.commands.staged]\nrun = "pnpm exec lint-staged"\n',
    ".lintstagedrc.yaml": "'*': cspell\n",
  });
  expect(Object.keys(tasks)).toEqual(["cspell"]);
});

test("pre-commit's exclude does not reach lint-staged's commands", async () => {
  const { repo } = migrated({
    ".pre-commit-config.yaml":
      "exclude: ^src/\nrepos: [{repo: builtin, hooks: [{id: check-json}]}]\n",
    ".lintstagedrc": "'src/*': 'false'\n",
  });
  expect(await repo.stage({ "src/a.json": "{" }).findings({ config: ".stagegate.yaml" })).toEqual([
    "false",
  ]);
  expect(repo.stagegate("explain", "check-json").stdout).toContain("syntax: ");
});

test("pre-commit hooks without a counterpart are kept, and listed", () => {
  const { tasks, stdout } = migrated({
    ".pre-commit-config.yaml": "repos: [{repo: ../black, rev: v1, hooks: [{id: black}]}]\n",
  });
  expect(tasks).toEqual({ black: { run: "pre-commit run black --files {files}", always: true } });
  expect(stdout).toMatch(/still call pre-commit.*\n {2}- black/);
});

test.each([".stagegate.yaml", ".config/stagegate.yaml"])(
  "it overwrites nothing, and does not shadow %s",
  (path) => {
    const repo = repository()
      .seed({ ".lintstagedrc": "'*': x\n" })
      .write({ [path]: "# mine\n" });
    expect(repo.stagegate("migrate")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--dry-run"),
    });
    expect([repo.read(path), repo.stagegate("migrate", "--dry-run").stdout]).toEqual([
      "# mine\n",
      expect.stringContaining("run: x {files}"),
    ]);
  },
);

test("it says when there is nothing to convert, or the config is broken", () => {
  expect(repository().stagegate("migrate")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cli.js init"),
  });
  const repo = repository().write({ ".lintstagedrc": "'*.js':\n  - 5\n" });
  expect([repo.stagegate("migrate").stderr, repo.has(".stagegate.yaml")]).toEqual([
    expect.stringContaining(".lintstagedrc:2:5"),
    false,
  ]);
});

test.each([
  [".lintstagedrc", "'*': x\n"],
  [".pre-commit-config.yaml", "repos: []\n"],
])("init offers it for %s, and leaves the way clear", (path, text) => {
  const repo = repository().seed({ [path]: text });
  expect(repo.stagegate("init").stdout).toMatch(/installed[^]* migrate --replace\n$/);
  expect(repo.stagegate("migrate").status).toBe(0);
});
