// What a task writes is kept, with an undo, or else it is named.
import { describe, expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { guarded } from "../../support/repository.js";
import { blockedBy, passed, unwrapped, withTasks } from "../../support/tasks.js";

const render =
  "rm -rf out; mkdir out; for page in *.src; do tr a-z A-Z < $page > out/${page%.src}; done";
const old = { "a.src": "a\n", "b.src": "b\n", "out/a": "A\n", "out/b": "B\n" };
const state = (repo: Folder) => repo.sh("git ls-files -s; git status -s; grep -r . out");

/** One output is to change, one to go and one to come. */
function rendering(task: object) {
  const { repo } = withTasks({ render: { files: "*.src", ...task } }, old);
  repo.git("rm", "-q", "b.src");
  return repo.stage({ "a.src": "aa\n", "c.src": "c\n" });
}

describe.each([
  ["outputs", { run: render, outputs: "out/", fix: true }],
  ["outputs in the working tree", { run: render, outputs: "out/", fix: true, in: "worktree" }],
  ["git add", { run: `${render}; git add -A out` }],
])("by %s", (_, task) => {
  test.each([[[]], [["-a"]], [["a.src", "b.src", "c.src"]]])(
    "files are written, added and deleted under commit %j",
    (options) => {
      const repo = rendering(task);
      expect(repo.commit(...options)).toMatchObject(passed);
      expect(repo.sh("git grep . HEAD out; git status -s; grep -r . out | sort")).toBe(
        "HEAD:out/a:AA\nHEAD:out/c:C\nout/a:AA\nout/c:C",
      );
    },
  );

  test("check and --dry-run change nothing, and an undo takes it all back", async () => {
    const repo = rendering(task);
    const before = state(repo);
    expect(await repo.findings()).toEqual(["render out/a", "render out/b", "render out/c"]);
    expect(repo.stagegate("fix", "--dry-run").stdout).toMatch(/deleted file[^]*new file/);
    expect(state(repo)).toBe(before);
    expect([repo.stagegate("fix").status, repo.has("out/b")]).toEqual([0, false]);
    expect([repo.stagegate("fix", "--undo").status, state(repo).split("\n").sort()]).toEqual([
      0,
      before.split("\n").sort(),
    ]);
  });
});

test("an edited or untracked file is never overwritten or deleted", () => {
  const mine = { "out/a": "mine\n", "out/b": "mine\n", "out/c": "mine\n" };
  const repo = rendering({ run: render, outputs: "out/", fix: true }).write(mine);
  const { status, stderr } = repo.commit();
  expect([status, stderr.match(/\w+ in the index only: out\/./g)]).toEqual([
    0,
    [
      "Fixed in the index only: out/a",
      "Deleted in the index only: out/b",
      "Added in the index only: out/c",
    ],
  ]);
  expect(repo.sh("cat out/*; git grep -h . HEAD out")).toBe("mine\nmine\nmine\nAA\nC");

  const bound = rendering({ run: render, outputs: "out/", fix: true, in: "worktree" }).write(mine);
  expect(bound.commit()).toMatchObject(blockedBy(/out\/a, out\/b, out\/c/));
  expect(bound.sh("cat out/*")).toBe("mine\nmine\nmine");
});

test("an undo refuses once an added file has been edited, and its record is version 2 only with such a file", () => {
  const repo = rendering({ run: render, outputs: "out/", fix: true });
  const version = () => JSON.parse(repo.read(".git/stagegate/undo.json")).version;
  repo.commit();
  expect([
    version(),
    repo.write({ "out/c": "mine" }).stagegate("fix", "--undo").status,
    repo.read("out/c"),
  ]).toEqual([2, 2, "mine"]);
  repo.stage({ "a.src": "aaa\n" }).commit();
  expect(version()).toBe(1);
});

test("checks and other tasks check an output", () => {
  const { repo } = withTasks({
    make: { run: "echo bad > made", files: "a", outputs: "made", fix: true },
    lint: { run: "! grep bad {files}", files: "made" },
  });
  expect(repo.stage({ a: "" }).commit()).toMatchObject(blockedBy(/\[lint\]/));
});

test.each([
  ["a tracked file", "deps.lock", ""],
  ["a tracked file, with fix", "deps.lock", ", fix: true"],
  ["a new file", "new [1].lock", ""],
])("the advice for %s that is dropped leads to its commit", (_, name, fix) => {
  const policy = (more: string) =>
    `tasks: { lock: { run: "cp deps.in '${name}'", files: deps.in${fix}${more} } }`;
  const repo = guarded(policy(""), { "deps.lock": "1\n" }).stage({ "deps.in": "2\n" });
  const line = /outputs: \[.*/.exec(repo.commit().stderr)?.[0];
  expect(
    repo
      .policy(policy(`, ${line}`))
      .stage({ "deps.in": "3\n" })
      .commit(),
  ).toMatchObject(passed);
  expect([repo.blob(`HEAD:${name}`), repo.read(name)]).toEqual(["3\n", "3\n"]);
});

test("an output that git ignores is named", () => {
  const { repo } = withTasks(
    { make: { run: "mkdir dist; touch dist/a", outputs: "dist/", fix: true } },
    { ".gitignore": "dist\n" },
  );
  expect(unwrapped(repo.stage({ a: "" }).commit().stderr)).toContain(
    "git ignores, and they were dropped: dist",
  );
});

describe("a task's own git", () => {
  test("add works for several tasks at once, each under its name", () => {
    const add = (name: string) => `echo ${name} > ${name}.out && git add ${name}.out`;
    const { repo } = withTasks({ one: add("one"), two: add("two") });
    expect(repo.stage({ a: "" }).commit().stderr).toMatch(
      /one.out \[one\]\nfixed two.out \[two\][^]*passed/,
    );
    expect(repo.git("status", "-s")).toBe("");
  });

  test("update-index --chmod and rm --cached count, and the file stays on disk", () => {
    const { repo } = withTasks(
      { tidy: "git update-index --chmod=+x a; git rm -q --cached --ignore-unmatch b" },
      { b: "b\n" },
    );
    expect(repo.stage({ a: "a\n" }).commit()).toMatchObject(passed);
    expect(repo.sh("git ls-tree HEAD a b | cut -c1-6; git status -s")).toBe("100755\n?? b");
  });

  test("reset takes nothing from the user", () => {
    const { repo } = withTasks({ careless: "git reset -q" }, { a: "old\n" });
    expect(unwrapped(repo.stage({ a: "new\n", b: "b\n" }).commit().stderr)).toContain(
      "still in yours: a, b",
    );
    expect(repo.sh("git show HEAD:a HEAD:b; cat a b")).toBe("new\nb\nnew\nb");
  });

  test("add is not kept when the task fails", () => {
    const { repo } = withTasks({ bad: "touch made; git add made; false" });
    expect([repo.stage({ a: "" }).commit().status, repo.git("status", "-s")]).toEqual([1, "A  a"]);
  });
});

test("a task that changes a staged file in the real tree is noticed, and one that only touches it is not", () => {
  const { repo } = withTasks({ format: 'cd "$STAGEGATE_WORKTREE"; echo neat > a; touch b' });
  expect(unwrapped(repo.stage({ a: "ugly\n", b: "b\n" }).commit().stderr)).toMatch(
    /not staged: a\. .*in: worktree/,
  );
});
