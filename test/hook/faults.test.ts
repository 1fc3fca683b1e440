// Whatever breaks, no unjudged commit passes and nothing is lost.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cli, Folder, guarded, numberedFiles, realGit } from "../support/repository.js";

const policy =
  "extends: recommended\nchecks: {final-newline: {fix: true}}\ntasks: {lint: '! grep bad {files}'}";
const gap = "1\n2\n3\n4\n";

/** Only the task can block this commit, and only after a fix has been worked out. */
function doomed() {
  const repo = guarded(policy, {
    ".gitignore": "*.log\n",
    ".gitattributes": "* text=auto\n",
    a: gap,
  }).with({ XDG_CACHE_HOME: new Folder().root });
  repo.commit("--allow-empty");
  return stageDoom(repo);
}
const stageDoom = (repo: Folder) => repo.stage({ a: `${gap}bad` }).write({ a: `wip\n${gap}bad` });
const runHook = (repo: Folder, prefix = "") =>
  repo.with({ GIT_INDEX_FILE: ".git/index" }).run("sh", ["-c", `${prefix} .git/hooks/pre-commit`]);

function expectNothingLost(repo: Folder) {
  expect([repo.read("a").trimEnd(), repo.blob(":a").trimEnd()]).toEqual([
    `wip\n${gap}bad`,
    `${gap}bad`,
  ]);
}

describe("git dies halfway", () => {
  /** A PATH whose git is the real one, but is killed partway through the output of one command. */
  function dyingAt(command: string) {
    const script = `case " $* " in *" ${command} "*) '${realGit}' "$@" | { timeout 1 head -c 30; kill -9 $$; } ;; *) exec '${realGit}' "$@" ;; esac`;
    return { PATH: `${new Folder().script("git", script).root}:${process.env.PATH}` };
  }

  test("in any of the commands of a fixing run with tasks", () => {
    const repo = doomed();
    const commands = new Set(
      repo.gitCalls((traced) => runHook(traced)).map((call) => call.split(" ")[0]),
    );
    expect(commands.size).toBeGreaterThan(14);
    for (const command of commands) {
      const { status, stderr } = runHook(stageDoom(repo).with(dyingAt(command)));
      expect([command, status]).toEqual([command, expect.toBeOneOf([1, 2])]);
      expect(stderr).not.toMatch(/internal error|\n +at /);
      expectNothingLost(repo);
    }
    expect(repo.stage({ a: "good\n" }).commit().status).toBe(0);
  });

  test.each(["rev-list", "diff-tree", "ls-tree", "merge-base", "cat-file"])(
    "in %s, for a range",
    (command) => {
      const repo = doomed().seed();
      expect(repo.with(dyingAt(command)).stagegate("check", "--from", "HEAD~1")).toMatchObject({
        status: 2,
        stdout: "",
      });
    },
  );
});

test.each([0, 1, 8])("with room for %i blocks in a file, as on a full disk", (blocks) => {
  const repo = doomed().stage(numberedFiles(100, () => "a".repeat(5000)));
  const { status, stderr } = runHook(repo, `trap '' XFSZ; ulimit -f ${blocks};`);
  expect([status, stderr]).toEqual([2, expect.not.stringContaining("internal error")]);
  expectNothingLost(repo);
  expect(repo.read("file0.txt")).toBe("a".repeat(5000));
  expect(repo.commit().stderr).toContain("[lint]");
});

test.each([
  ["garbage", 'for file in .git/stagegate/*; do echo junk > "$file"; done'],
  ["cut short", "truncate -s -100 .git/stagegate/*"],
  [
    "changed within",
    'for file in .git/stagegate/*; do printf XXXXXXXX | dd of="$file" bs=1 seek=500 conv=notrunc 2>/dev/null; done',
  ],
  [
    "folders",
    'for file in .git/stagegate/*cache .git/stagegate/code-*; do rm "$file"; mkdir "$file"; done',
  ],
  ["unwritable, for the checkout", 'rm -r "$XDG_CACHE_HOME"; touch "$XDG_CACHE_HOME"'],
])("caches that are %s change no verdict", (_, damage) => {
  const repo = doomed();
  runHook(repo);
  repo.sh(damage);
  expect(runHook(stageDoom(repo))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[lint]"),
  });
  expect(repo.stage({ a: "good\n" }).commit().status).toBe(0);
});

test("where no cache can be written, checks still judge, and a fix that has no undo is not made", () => {
  const repo = doomed();
  repo.sh("rm -r .git/stagegate; touch .git/stagegate");
  expect(runHook(repo)).toMatchObject({ status: 2, stderr: expect.stringContaining("undo") });
  expectNothingLost(repo);
  expect([
    repo.stage({ a: "bad\n" }).commit().status,
    repo.stage({ a: "good\n" }).commit().status,
  ]).toEqual([1, 0]);
});

test.each([[{ HOME: undefined, XDG_CACHE_HOME: undefined }], [{ TMPDIR: "/nowhere" }]])(
  "with %j",
  (variables) => {
    const repo = doomed().with(variables);
    expect(runHook(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining("[lint]") });
    expect(runHook(repo.stage({ a: "good\n" })).status).toBe(0);
  },
);

test.each([
  ["a closed pipe", "| true", "1"],
  ["a pipe that closes early", "| head -c 10", "1"],
  ["closed", ">&- 2>&-", "1"],
  ["a full disk", "> /dev/full", "2"],
])("when the output is %s, the exit code still blocks", (_, redirection, status) => {
  const repo = guarded("extends: recommended").stage({ a: "a \n".repeat(5000) });
  const { stderr } = repo.run("sh", [
    "-c",
    `{ '${process.execPath}' '${cli}' check --verbose; echo $? > .git/status; } ${redirection}`,
  ]);
  expect([repo.read(".git/status").trim(), stderr]).toEqual([
    status,
    expect.not.stringMatching(/internal|EPIPE/),
  ]);
});

test("with the index locked, a verdict needs no lock, and a fix stops the commit", () => {
  const repo = doomed().write({ ".git/index.lock": "" });
  expect(repo.stagegate("check").stdout).toContain("[lint]");
  expect(runHook(repo)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the index is locked"),
  });
  expect([repo.read("a"), repo.has(".git/index.lock")]).toEqual([`wip\n${gap}bad`, true]);
});

describe("the answers that the shell prefetches", () => {
  test("leave an ordinary commit nothing more to ask, and no file behind", () => {
    const repo = guarded("checks: {trailing-whitespace: error, large-files: error}", {
      ".gitattributes": "* text=auto\n",
    }).stage({ a: "a\n" });
    runHook(repo);
    const calls = repo.gitCalls((traced) => runHook(traced));
    expect(calls.map((call) => call.split(" ")[0])).toEqual([
      "version",
      "rev-parse",
      "ls-files",
      "diff-index",
      "cat-file",
      "cat-file",
    ]);
    expect(
      readdirSync(repo.path(".git/stagegate")).filter((name) => name.startsWith("answers")),
    ).toEqual([]);
  });

  test("are those of a policy without tasks again, once its tasks have left", () => {
    const repo = guarded("tasks: {lint: 'true'}").stage({ a: "a\n" });
    const asked = () => {
      runHook(repo);
      return repo.gitCalls((traced) => runHook(traced)).map((call) => call.split(" ")[0]);
    };
    expect(asked()).toContain("for-each-ref");
    repo.policy("checks: {large-files: error}");
    expect(asked()).not.toContain("for-each-ref");
  });

  // launch.sh and the TypeScript both hold these command lines, and this keeps them the same.
  test.each([
    ["with", doomed],
    ["without", () => guarded("checks: {large-files: error}")],
  ])("are to the very questions that would be asked otherwise, %s tasks", (_, make) => {
    const repo = make();
    const questions = (calls: string[]) =>
      [
        ...new Set(
          calls
            .filter((call) => !call.startsWith("cat-file"))
            .map((call) => call.replace(/[0-9a-f]{40}/g, "HEAD")),
        ),
      ].sort();
    const ask = (variables = {}) =>
      questions(
        repo
          .stage({ a: "a\n" })
          .with(variables)
          .gitCalls((traced) => runHook(traced)),
      );
    ask();
    expect(ask()).toEqual(ask({ OS: "Windows_NT" }));
  });

  test("are asked with the same options before the command", () => {
    const log = new Folder().path("log");
    const spy = new Folder().script("git", `echo "$*" >>'${log}'; exec '${realGit}' "$@"`);
    const repo = doomed().with({ PATH: `${spy.root}:${process.env.PATH}` });
    const lines = (variables = {}) => {
      runHook(repo.stage({ a: "a\n" }).with(variables), `: >'${log}';`);
      const calls = readFileSync(log, "utf8")
        .replace(/[0-9a-f]{40}/g, "HEAD")
        .split("\n");
      return [...new Set(calls.filter((call) => !call.includes("cat-file")))].sort();
    };
    lines();
    expect(lines()).toEqual(lines({ OS: "Windows_NT" }));
  });

  test("are dropped when something is staged while Node starts", () => {
    const repo = guarded("extends: recommended").stage({ a: "a\n" }).write({ a: "a \n" });
    const late = new Folder().write({
      "late.cjs": 'require("child_process").execSync("sleep 0.5; git add a");',
    });
    expect(repo.with({ NODE_OPTIONS: `-r ${late.path("late.cjs")}` }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("[trailing-whitespace]"),
    });
  });

  test("do not hide a fix, or a temporary index, from the tasks", () => {
    const repo = guarded(
      "checks: {final-newline: {fix: true}}\ntasks: {show: 'wc -c < a; false'}",
      { a: "old\n" },
    );
    const size = (...args: string[]) => /\[show]\n *(\d+)/.exec(repo.commit(...args).stderr)?.[1];
    repo.stage({ a: "1\n" });
    expect([size(), size()]).toEqual(["2", "2"]);
    repo.write({ a: "12\n" });
    expect([size("-a"), size("a")]).toEqual(["3", "3"]);
    repo.stage({ a: "123" });
    expect(size()).toBe("4");
  });

  test("leave tasks their certificates, and none of the launcher's variables", () => {
    const repo = guarded(
      `tasks: {a: "env | grep -e ^NODE_EXTRA -e ^STAGEGATE | cut -d= -f1 | sort; false"}`,
    );
    expect(
      repo.stage({ a: "" }).with({ NODE_EXTRA_CA_CERTS: "/dev/null" }).commit().stderr,
    ).toContain("[a]\nNODE_EXTRA_CA_CERTS\nSTAGEGATE_WORKTREE\n\n");
  });
});
