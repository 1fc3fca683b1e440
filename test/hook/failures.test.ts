// Whatever breaks, no unjudged commit passes and nothing is lost.
import { describe, expect, test } from "vitest";
import { doomed, fourLines, runHook, stageDoom } from "../support/blocked-commit.js";
import { numberedFiles } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { cli, realGit } from "../support/paths.js";
import { guarded } from "../support/repository.js";

function expectNothingLost(repo: Folder) {
  expect([repo.read("a").trimEnd(), repo.blob(":a").trimEnd()]).toEqual([
    `wip\n${fourLines}bad`,
    `${fourLines}bad`,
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
])("caches that are %s change no result", (_, damage) => {
  const repo = doomed();
  // The compiled code that it starts with is shared with other tests.
  repo.sh("rm .git/stagegate/code-*");
  runHook(repo);
  repo.sh(damage);
  expect(runHook(stageDoom(repo))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[lint]"),
  });
  expect(repo.stage({ a: "good\n" }).commit().status).toBe(0);
});

test("where no cache can be written, checks still check, and a fix that has no undo is not made", () => {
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

test("with the index locked, a result needs no lock, and a fix stops the commit", () => {
  const repo = doomed().write({ ".git/index.lock": "" });
  expect(repo.stagegate("check").stdout).toContain("[lint]");
  expect(runHook(repo)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the index is locked"),
  });
  expect([repo.read("a"), repo.has(".git/index.lock")]).toEqual([`wip\n${fourLines}bad`, true]);
});
