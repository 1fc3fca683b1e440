// Earlier hooks that are links to one another, or that call one another.
import { expect, test } from "vitest";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";
import { repository } from "../support/repository.js";

const says = 'echo "theirs at ${0##*/}"';
const heard = (output: string) => output.match(/theirs at \S+|stagegate: passed/g);
const commit = (repo: Folder) => heard(repo.stage({ a: `${Math.random()}\n` }).commit().output);

function diverged() {
  const repo = repository().policy("checks: { trailing-whitespace: error }").seed();
  repo.sh("git checkout -qb side; echo >b; git add b; git commit -qm b; git checkout -q main");
  return repo.seed({ c: "c\n" });
}

const merge = (repo: Folder) => heard(repo.tryGit("merge", "--no-edit", "side").output);

test.each([".git/hooks", ".githooks"])("links within %s run, and are restored", (folder) => {
  const repo = diverged().script(`${folder}/dispatch`, says);
  if (folder === ".githooks") repo.git("config", "core.hooksPath", folder);
  repo.sh(`cd ${folder}; ln -s dispatch pre-commit`);
  repo.sh(`cd ${folder}; ln -s pre-commit pre-merge-commit; ln -s ./pre-commit post-merge`);
  const listing = () => repo.sh(`find ${folder}* -printf '%p %l\\n' | sort`);
  const before = listing();
  expect(merge(repo.install())).toEqual([
    "theirs at pre-merge-commit",
    "stagegate: passed",
    "theirs at post-merge",
  ]);
  expect(commit(repo.install())).toEqual(["theirs at pre-commit", "stagegate: passed"]);
  repo.stagegate("uninstall");
  expect(listing()).toBe(before);
});

test("an earlier hook can call one that stagegate has left alone, or takes later", () => {
  const repo = diverged().script(".githooks/post-merge", says);
  repo.script(".githooks/pre-commit", '"$(dirname "$0")/post-merge"');
  repo.git("config", "core.hooksPath", ".githooks");
  expect(commit(repo.install())).toEqual(["theirs at post-merge", "stagegate: passed"]);
  // A teammate's install arrives by a pull.
  repo.sh("cd .githooks; mv post-merge post-merge.before-stagegate; cp pre-commit post-merge");
  expect(commit(repo)).toEqual(["theirs at post-merge", "stagegate: passed"]);
});

test("a merge is checked once if its hook calls pre-commit, as git's sample does", () => {
  const repo = diverged().script(".git/hooks/pre-commit", says);
  repo.script(".git/hooks/pre-merge-commit", 'exec "$(git rev-parse --git-dir)/hooks/pre-commit"');
  expect(merge(repo.install())).toEqual(["theirs at pre-commit", "stagegate: passed"]);
});

test.each([
  ["sh", "pre-commit"],
  [".", "pre-merge-commit"],
])("and if husky's does so with %s", (call, name) => {
  const repo = diverged().write({
    ".husky/pre-commit": `${says}\n`,
    ".husky/pre-merge-commit": `${call} .husky/pre-commit\necho theirs at last\n`,
  });
  repo.sh(`node ${projectRoot}/node_modules/husky/bin.js`);
  expect(merge(repo.install())).toEqual([
    `theirs at ${name}`,
    "theirs at last",
    "stagegate: passed",
  ]);
});
