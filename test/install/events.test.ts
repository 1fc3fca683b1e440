// The five hooks that judge nothing, beside an earlier hook of the same name.
import { expect, test } from "vitest";
import { Folder, projectRoot, repository } from "../support/repository.js";
import { testWith } from "../support/tools.js";

const events = ["prepare-commit-msg", "post-commit", "post-checkout", "post-merge", "post-rewrite"];
const everyEvent =
  "git commit -q --allow-empty -m a; git commit -q --allow-empty --amend -m b; " +
  "git checkout -qb side HEAD~; git merge -q main";
const policyOf = (run: (event: string) => string) =>
  JSON.stringify({
    tasks: Object.fromEntries(events.map((hook) => [hook, { hook, run: run(hook) }])),
  });

test.each([".git/hooks", ".husky"])("both get git's arguments and input: %s", (folder) => {
  const logs = new Folder();
  const record = (name: string) => (event: string) =>
    `echo ${event} "$@" $(cat) >>${logs.path(name)}`;
  const repo = repository()
    .policy(policyOf(record("ours")))
    .seed();
  for (const event of events) repo.script(`${folder}/${event}`, record("theirs")(event));
  if (folder === ".husky") repo.sh(`node ${projectRoot}/node_modules/husky/bin.js`);
  repo.install().sh(everyEvent);
  const lines = logs
    .read("theirs")
    .trim()
    .replace(/\w{40}/g, "ID");
  expect(lines.split("\n")).toEqual([
    "prepare-commit-msg .git/COMMIT_EDITMSG message",
    "post-commit",
    "prepare-commit-msg .git/COMMIT_EDITMSG message",
    "post-commit",
    "post-rewrite amend ID ID",
    "post-checkout ID ID 1",
    "post-merge 0",
  ]);
  expect(logs.read("ours").replaceAll(`${repo.root}/`, "")).toBe(logs.read("theirs"));
});

testWith("git-lfs").each(["first", "later"])("LFS's hooks run once if set up %s", (when) => {
  const repo = repository().policy(policyOf(() => "true"));
  if (when === "first") repo.sh("git lfs install --local");
  repo.install().sh("git lfs install --local --skip-repo; git lfs track '*.bin'; git add .");
  const trace = new Folder();
  repo
    .seed({ "a.bin": "a\n" })
    .with({ GIT_TRACE: trace.path("log") })
    .sh(everyEvent);
  expect(trace.read("log").match(/(?<=exec: git-lfs )post-\w+/g)).toEqual([
    "post-commit",
    "post-commit",
    "post-checkout",
    "post-merge",
  ]);
});
