import { readdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { barePath } from "../../support/bare-path.js";
import { numberedFiles } from "../../support/files.js";
import { Folder } from "../../support/folder.js";
import { realGit } from "../../support/paths.js";
import { cloneOf, guarded, repository } from "../../support/repository.js";
import { seen } from "../../support/tasks.js";

test("it holds the snapshot and nothing else, and git shows the change", () => {
  const repo = repository().seed({ kept: "kept\n", gone: "gone\n" }).stage({ a: "staged\n" });
  repo
    .write({ a: "unstaged\n", untracked: "", intended: "" })
    .sh("git rm -q --cached gone; git add -N intended; git tag v1");
  const look =
    "ls; cat a; git status -s; git diff --cached --name-only; git describe --tags; git branch --show-current";
  expect(seen(repo, look)).toBe("a\nkept\nstaged\nA  a\nD  gone\na\ngone\nv1\nmain");
  expect(seen(repo, 'cat "$STAGEGATE_WORKTREE/a"')).toBe("unstaged");
});

test.each([[[]], [["--object-format=sha256"]]])(
  "it works before the first commit, with init %j",
  (options) => {
    expect(seen(repository(...options).stage({ a: "a\n" }), "git diff --cached --name-only")).toBe(
      "a",
    );
  },
);

test("it is updated by difference: caches and unchanged files stay, and untracked files go", () => {
  const repo = repository().stage({
    ".gitignore": ".turbo\n",
    same: "a\n",
    old: "b\n",
    edited: "c\n",
  });
  const inode = seen(repo, "touch .turbo stray; echo spoilt > edited; ls -i same");
  repo.git("rm", "-qf", "old");
  expect(seen(repo, "ls -d .turbo; ls; cat edited; ls -i same")).toBe(
    `.turbo\nedited\nsame\nc\n${inode}`,
  );
});

test("new attributes apply to unchanged files", () => {
  const repo = repository().stage({ a: "a\n" });
  expect(seen(repo, "wc -c < a").trim()).toBe("2");
  expect(seen(repo.stage({ ".gitattributes": "a eol=crlf\n" }), "wc -c < a").trim()).toBe("3");
});

test("link folders appear at every depth, follow the real ones, and can be deleted without harm", () => {
  const repo = repository().stage({ "app/a": "", "data/README": "staged\n" });
  repo.write({
    "node_modules/x/a": "1\n",
    "app/node_modules/@s/y/a": "2\n",
    "data/raw": "3\n",
    "data/README": "",
    ".env": "4\n",
    "node_modules/.cache/a": "",
  });
  const link = ["node_modules", "/data", ".env"];
  const look =
    "cat node_modules/*/a app/node_modules/*/*/a data/* .env; ls -A node_modules; git status -s | grep -c '?'";
  expect(seen(repo, `${look}; rm -rf node_modules/* app/node_modules/`, { link })).toBe(
    "1\n2\nstaged\n3\n4\nx\n0",
  );
  repo.sh("mv node_modules/x node_modules/z");
  expect(seen(repo, look, { link })).toBe("1\n2\nstaged\n3\n4\nz\n0");
  expect(seen(repo, "find . -name .git -prune -o ! -type d -print | sort", { link: [] })).toBe(
    "./app/a\n./data/README",
  );
});

test("a task's git, anywhere, leaves the real repository and its submodules untouched", () => {
  const abuse =
    "git commit -qam x; git tag made; git branch -qD other; git config a.b c; cd $(mktemp -d); git init -q; touch z; git add z; git commit -qm z";
  const repo = guarded(`tasks: {tests: "${abuse}"}`);
  repo.git("submodule", "add", "-q", repository().seed({ s: "s\n" }).root, "sub");
  repo
    .seed()
    .sh(
      "git config submodule.recurse true; git branch other; git worktree add -q linked; mkdir .git/info; echo linked > .git/info/exclude",
    );
  const settings = () => [repo.read(".git/config"), repo.read(".git/modules/sub/config")];
  const before = settings();
  for (const tree of [repo, repo.at("linked")]) {
    expect(tree.stage({ a: "a\n" }).commit("-a").status).toBe(0);
    expect([tree.git("show", "--format=%s", "--name-only"), tree.git("status", "-s")]).toEqual([
      "Change\n\na",
      "",
    ]);
  }
  expect([settings(), repo.git("for-each-ref", "--format=%(refname:short)")]).toEqual([
    before,
    "linked\nmain\nother",
  ]);
});

test("two worktrees commit at once, and both are right", async () => {
  const repo = guarded('tasks: {slow: "sleep 0.5; grep -q good {files}"}');
  repo.git("worktree", "add", "-q", "linked");
  const trees = [repo.stage({ a: "good\n" }), repo.at("linked").stage({ a: "bad\n" })];
  const ends = await Promise.all(
    trees.map((tree) => tree.start(realGit, ["commit", "-m", "Change"]).ended),
  );
  expect(ends.map(({ status }) => status)).toEqual([0, 1]);
});

test("in a sparse, partial clone it keeps to the cone, and follows it", () => {
  const origin = repository().seed({
    a: "a\n",
    "in/a": "in\n",
    ...numberedFiles(30, String, "out/"),
  });
  origin.git("config", "uploadpack.allowFilter", "true");
  const repo = cloneOf(origin, "--filter=blob:none", "--sparse").stage({ b: "b\n" });
  const calls = repo.gitCalls((traced) =>
    expect(seen(traced, "ls; git status -s")).toBe("a\nb\nA  b"),
  );
  expect(calls.filter((call) => call.startsWith("fetch"))).toEqual([]);
  repo.git("sparse-checkout", "set", "in");
  expect(seen(repo, "echo */*")).toBe("in/a");
  expect([repo.has("out"), repo.git("status", "-s")]).toEqual([false, "A  b"]);

  // A changed file outside the cone is still there to be checked.
  repo.sh(
    'git update-index --cacheinfo "100644,$(echo new | git hash-object -w --stdin),out/1.txt"',
  );
  expect(seen(repo, "cat out/*")).toBe("new");
});

test("in a sparse clone that has all the content, it is whole", () => {
  const repo = cloneOf(repository().seed({ a: "", "out/a": "" }), "--sparse").stage({ b: "b\n" });
  expect(seen(repo, "echo */*")).toBe("out/a");
});

test("in a shallow clone, git log works", () => {
  const repo = cloneOf(repository().seed().seed(), "--depth=1").stage({ a: "" });
  expect(seen(repo, "git log --format=%s")).toBe("Seed");
});

test("checkouts of deleted repositories are cleared away, and uninstall removes its own", () => {
  const cache = new Folder();
  const [first, second] = [1, 2].map(() =>
    guarded("tasks: {a: 'true'}").with({ XDG_CACHE_HOME: cache.root }).stage({ a: "" }),
  );
  const count = () => readdirSync(cache.path("stagegate/checkouts")).length;
  for (const repo of [first, second]) repo.stagegate("check");
  expect(count()).toBe(2);
  rmSync(first.root, { recursive: true });
  second.stagegate("check");
  expect(count()).toBe(1);
  second.stagegate("uninstall");
  expect(count()).toBe(0);
});

test.each([
  "echo junk > index",
  "echo junk > state",
  "rm -r tree/*/d",
  "rm -r tree/*/.git",
  "touch index.lock",
  "rm -r tree",
])("it recovers from %s", (damage) => {
  const cache = new Folder();
  const repo = repository().stage({ "d/a": "a\n" }).with({ XDG_CACHE_HOME: cache.root });
  seen(repo, "true");
  cache.sh(`cd stagegate/checkouts/*; ${damage}`);
  expect(seen(repo, "cat d/a; git status -s")).toBe("a\nA  d/a");
});

test("it is never inside the working tree, even when that is the home folder", () => {
  const repo = repository().stage({ a: "a\n" });
  expect(seen(repo.with({ HOME: repo.root }), "cat a")).toBe("a");
  expect(repo.git("status", "-s")).toBe("A  a");
});

test("nothing is ever removed through a link", () => {
  const store = new Folder().write({ "raw/x": "x\n", "node_modules/dep/x": "x\n" });
  const repo = repository()
    .stage({ "lib/a": "" })
    .write({ "data/raw/2024/x": "x\n", "lib/node_modules/dep/x": "" });
  repo.link("store", store.root).git("add", "store");
  const link = ["node_modules", "data", "data/raw/2024", "store/raw"];
  for (let run = 0; run < 2; run++)
    expect(seen(repo, "cat data/raw/2024/x store/raw/x", { link })).toBe("x\nx");
  repo.sh(`git rm -rqf lib; rm -r lib; ln -s '${store.root}' lib; git add lib`);
  expect(seen(repo, "cat lib/node_modules/dep/x", { link })).toBe("x");
  expect([
    repo.has("data/raw/2024/x"),
    store.has("raw/x"),
    store.has("node_modules/dep/x"),
  ]).toEqual([true, true, true]);
});

test("only the staged ignore rules keep a leftover", () => {
  const repo = repository()
    .stage({ ".gitignore": ".turbo\n" })
    .write({ ".git/info/exclude": "personal\n" });
  repo.git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},sub`);
  seen(repo, "touch .turbo personal sub/file");
  expect(seen(repo, "echo .t* * sub/*")).toBe(".turbo sub sub/*");
  expect(seen(repo.stage({ ".gitignore": "" }), "echo .t* *")).toBe(".t* sub");
});

test("new conversion settings apply to unchanged files", () => {
  const repo = repository().stage({ a: "a\n" });
  for (const [setting, size] of [
    ["true", "3"],
    ["false", "2"],
  ]) {
    repo.git("config", "core.autocrlf", setting);
    expect(seen(repo, "wc -c < a").trim()).toBe(size);
  }
});

test("a folder of the working tree on PATH gives its staged programs", () => {
  const repo = repository().script("bin/tool", "echo staged");
  repo.git("add", "bin");
  expect(
    seen(
      repo
        .script("bin/tool", "echo unstaged")
        .with({ PATH: `${repo.path("bin")}:${process.env.PATH}` }),
      "tool",
    ),
  ).toBe("staged");
});

test("tasks get Node where the hook was started without it on PATH", () => {
  const repo = guarded("tasks: {a: node --version}").with({ PATH: barePath() });
  expect(repo.stage({ a: "" }).commit()).toMatchObject({ status: 0 });
});
