import { expect, test } from "vitest";
import { repository } from "../../support/repository.js";
import { blockedBy, passed, withTasks } from "../../support/tasks.js";

const log = (word: string, rest = {}) => ({ run: `echo ${word} >>"$OUT/log"`, ...rest });

test("skip and only go by the branch and by a command", () => {
  const { repo } = withTasks({
    stop: { run: "false", only: [{ branch: "release/*" }], skip: { run: 'test -n "$QUICK"' } },
  });
  expect(repo.stage({ a: "" }).commit()).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/skipped.*stop/),
  });
  repo.git("switch", "-qc", "release/1");
  expect(repo.stage({ b: "" }).commit()).toMatchObject(blockedBy("stop"));
  expect(repo.with({ QUICK: "1" }).commit()).toMatchObject(passed);
});

test("merge, merge-commit and rebase each hold at their time only", () => {
  const states = ["merge", "merge-commit", "rebase"];
  const { repo, out } = withTasks(
    Object.fromEntries(states.map((state) => [state, log(state, { only: state, always: true })])),
  );
  repo.git("switch", "-qc", "topic");
  repo.stage({ a: "" }).commit();
  repo.git("switch", "-q", "-");
  repo.seed({ b: "" }).git("merge", "-q", "--no-edit", "topic");
  repo.stage({ c: "" }).commit();
  repo.git(
    "rebase",
    "-q",
    "--exec",
    "git reset -q --soft HEAD~1 && git commit -qm again",
    "HEAD~1",
  );
  // The commit in the rebase also follows the merge.
  expect(out.read("log").split("\n").sort()).toEqual([
    "",
    "merge",
    "merge-commit",
    "merge-commit",
    "rebase",
  ]);
});

test("at a push, the branch is the one that is pushed", () => {
  const { repo } = withTasks({
    stop: { run: "false", hook: "pre-push", only: { branch: "topic" } },
  });
  const remote = repository("--bare").root;
  repo.git("branch", "topic");
  expect(repo.tryGit("push", remote, "topic").status).toBe(1);
  expect(repo.tryGit("push", remote, "HEAD").status).toBe(0);
});

test("a condition that cannot start is an error, and leaves no task out", () => {
  const { repo } = withTasks({ stop: { run: "false", only: { run: "no-such-program" } } });
  expect(repo.stage({ a: "" }).commit()).toMatchObject(blockedBy(/failed: no-such-program/));
});

test.each(["merging", "{ ref: main }", "{ branch: a, run: b }"])("%s is no condition", (text) => {
  const repo = repository().policy(`tasks:\n  a: { run: b, skip: [${text}] }`);
  expect(repo.stagegate("check").status).toBe(2);
});

test("follows waits for a task, and runs though it failed", () => {
  const { repo, out } = withTasks({
    second: log("second", { follows: ["first"] }),
    first: 'sleep 0.3; echo first >>"$OUT/log"; false',
  });
  expect(repo.stage({ a: "" }).commit()).toMatchObject(blockedBy("first"));
  expect(out.read("log")).toBe("first\nsecond\n");
});

test("order holds through a task that has no work", () => {
  const { repo, out } = withTasks({
    first: "sleep 0.3; false",
    idle: { run: "true", files: ["*.none"], after: ["first"] },
    last: log("last", { after: ["idle"] }),
  });
  expect(repo.stage({ a: "" }).commit()).toMatchObject(blockedBy(/did not: last/));
  expect(out.has("log")).toBe(false);
});

test.each(["git ls-files", "git ls-files --others --cached", "git ls-files -z"])(
  "files-from: %s offers what the commit has",
  (command) => {
    const { repo, out } = withTasks(
      { list: { run: 'cat {files} >"$OUT/log"', files: ["*.txt"], "files-from": command } },
      { 'a "é".txt': "one ", "b.txt": "two", "c.md": "other" },
    );
    repo.write({ "b.txt": "edited", "new.txt": "new" }).stage({ d: "" }).commit();
    expect(out.read("log")).toBe("one two");
  },
);

test.each(['find "$PWD/web"', "find web/../web"])("files-from takes the paths of %s", (command) => {
  const { repo, out } = withTasks(
    { list: { run: 'echo {files} >"$OUT/log"', "files-from": command } },
    { "web/a.js": "" },
  );
  repo.stage({ b: "" }).commit();
  expect(out.read("log")).toBe("web/a.js\n");
});

test("a failing files-from does not stop the commit when its task is skipped", () => {
  const task = { run: "true {files}", "files-from": "git diff nowhere", skip: [{ run: "true" }] };
  const { repo } = withTasks({ a: task });
  const { status, output } = repo.stage({ a: "" }).commit();
  expect([status, output]).toEqual([0, expect.stringContaining("skipped: a")]);
});

test("a failing files-from stops the commit", () => {
  const { repo } = withTasks({ a: { run: "true {files}", "files-from": "git diff nowhere" } });
  expect(repo.stage({ a: "" }).commit()).toMatchObject(blockedBy(/failed: git diff nowhere/));
});

test.each([
  ["skip", "true", "asked\n"],
  ["only", "false", "asked\n"],
  ["only", "true", "asked\nlisted\n"],
])("%s: %s is asked once, before files-from runs", (key, answer, expected) => {
  const condition = { run: `echo asked >>"$OUT/log"; ${answer}` };
  const { repo, out } = withTasks({
    a: { run: "true {files}", "files-from": 'echo listed >>"$OUT/log"; echo a', [key]: condition },
  });
  expect(repo.stage({ a: "" }).commit().status).toBe(0);
  expect(out.read("log")).toBe(expected);
});

test("at a push, files-from runs for the branch that is pushed", () => {
  const task = { run: "false {files}", "files-from": "echo a", only: { branch: "topic" } };
  const { repo } = withTasks({ stop: { ...task, hook: "pre-push" } }, { a: "" });
  repo.git("branch", "topic");
  expect(repo.tryGit("push", repository("--bare").root, "topic")).toMatchObject(blockedBy("stop"));
});
