import { describe, expect } from "vitest";
import { barePath } from "../../support/bare-path.js";
import { Folder } from "../../support/folder.js";
import { denying, withHookRepository } from "../../support/pre-commit.js";
import { onlyRunner, realRunner } from "../../support/runners.js";
import { testWith } from "../../support/tools.js";
import { printedFindings } from "../../support/transcript.js";

const replacing = (id: string, from: string, to: string, files: string) => ({
  id,
  entry: `sed -i s/${from}/${to}/`,
  files,
});

const failed = (repo: Folder, ...args: string[]) =>
  printedFindings(repo, ...args)
    .map(({ check, path }) => [check, path].filter(Boolean).join(" "))
    .sort();

describe.each(["pre-commit", "prek"])("%s", (runner) => {
  const withRunner = testWith("pre-commit");

  withRunner("starts once, keeps the config's order, and each failure has its own id", () => {
    const { PATH, starts } = onlyRunner(runner);
    const { repo: bare, turns } = withHookRepository(
      [
        denying("z"),
        denying("b:c"),
        denying("rust"),
        denying("a"),
        denying("idle", { files: "^$" }),
      ],
      { rust: { files: "\\.rs$" }, a: { alias: "first" } },
    );
    const repo = bare.with({ PATH }).stage({ "a.txt": "a\nb:c\n" });
    expect(printedFindings(repo)).toMatchObject([
      { check: "a", output: expect.stringMatching(/^Same name\.+Failed[^:]*: a\n[^]*a.txt:a$/) },
      { check: "b:c", output: expect.stringMatching(/a.txt:b:c$/) },
    ]);
    expect([starts(), turns()]).toEqual([1, "z b:c a"]);
    expect(failed(repo.with({ SKIP: "first" }))).toEqual(["b:c"]);
    expect([starts(), turns()]).toEqual([1, "z b:c"]);

    repo.stagegate("migrate");
    expect(failed(repo, "--config", ".stagegate.yaml", "--only", "a,z")).toEqual(["a"]);
    expect([starts(), turns()]).toEqual([1, "z a"]);
    // The runner would give this hook the file that the policy takes from it.
    repo.write({ "p.yaml": "extends: ./.stagegate.yaml\ntasks: { a: { exclude: a.txt } }\n" });
    expect(failed(repo.stage({ b: "b\n" }), "--config", "p.yaml")).toEqual(["b:c"]);
  });

  withRunner("a change is put down to its hook, and fix applies the hooks in order", () => {
    const { PATH, starts } = onlyRunner(runner);
    const { repo: bare } = withHookRepository([
      replacing("one", "a", "b", "\\.x$"),
      replacing("two", "[bq]", "c", "\\.[xy]$"),
      denying("b"),
    ]);
    const repo = bare.with({ PATH }).stage({ "a.y": "q\n" });
    expect([failed(repo, "--skip", "own"), starts()]).toEqual([["two", "two a.y"], 1]);
    repo.stage({ "a.x": "a\n" });
    expect(failed(repo)).toEqual(["one", "one a.x", "two", "two a.y"]);
    starts();
    expect([repo.stagegate("fix", "--skip", "own").status, starts()]).toEqual([0, 3]);
    expect([repo.blob(":a.x"), repo.read("a.y")]).toEqual(["c\n", "c\n"]);
  });

  withRunner("links and submodules reach the hooks that ask for them, and no others", () => {
    const listing = (id: string, more = {}) => ({
      id,
      entry: `sh -c 'printf "${id}:%s\\n" "$@" >> "$LOG"' --`,
      require_serial: true,
      ...more,
    });
    const { repo: bare, turns } = withHookRepository([
      listing("link", { types: ["symlink"] }),
      listing("folder", { types: ["directory"] }),
      listing("file"),
    ]);
    bare.seed({ "old/a": "" });
    bare.sh("ln -s old/a a; ln -s old b; touch d; git add -A; mkdir e");
    const repo = bare.with({ PATH: onlyRunner(runner).PATH });
    repo.git("update-index", "--add", "--cacheinfo", `160000,${repo.git("rev-parse", "HEAD")},e`);
    repo.must(runner, ["run"]);
    const theirs = turns().split(" ").sort();
    expect(theirs).toEqual(expect.arrayContaining(["link:a", "link:b", "folder:e", "file:d"]));
    expect([failed(repo), turns().split(" ").sort()]).toEqual([[], theirs]);

    const local = { id: "l", name: "l", language: "system", entry: "false", types: ["symlink"] };
    repo.stage({
      ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: "local", hooks: [local] }] }),
    });
    expect(failed(repo)).toEqual(["l"]);
  });

  withRunner("no failure is lost to fail_fast, long output or a missing program", () => {
    const { PATH } = onlyRunner(runner);
    const loud = (id: string) => ({ id, entry: "sh -c 'seq 30000; exit 1'" });
    const hooks = [loud("a"), denying("b"), loud("c"), denying("d"), { id: "e", entry: "absent" }];
    for (const top of [{}, { fail_fast: true }]) {
      const repo = withHookRepository(hooks, {}, top).repo.with({ PATH });
      expect(failed(repo.stage({ a: "b\n" }), "--skip", "e")).toEqual(["a", "b", "c"]);
      expect(failed(repo)).toEqual(["a", "b", "c", "e"]);
    }
  });
});

testWith("pre-commit")("a hook whose manifest has another's id as its alias still runs", () => {
  const { repo } = withHookRepository([denying("a"), denying("b", { alias: "own" }), denying("c")]);
  const { PATH } = onlyRunner("pre-commit");
  expect(failed(repo.stage({ a: "b\n" }).with({ PATH }))).toEqual(["b"]);
});

testWith("pre-commit").each([
  ["node_modules/.bin", "prek"],
  [".venv/bin", "pre-commit"],
])("the runner is found in %s, and its absence names the way to get one", (folder, runner) => {
  const repo = withHookRepository([denying("a"), denying("b")]).repo.with({ PATH: barePath() });
  repo.seed({ ".gitignore": "node_modules\n.venv\n" }).stage({ a: "b\n" });
  expect(repo.stagegate("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("npm install -D @j178/prek"),
  });
  repo.link(`${folder}/${runner}`, realRunner(runner));
  expect(failed(repo)).toEqual(["b"]);
});
