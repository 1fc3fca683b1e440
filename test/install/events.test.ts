// The five hooks that check nothing, beside an earlier hook of the same name.
import { expect, test } from "vitest";
import { events, everyEvent, policyOf } from "../support/events.js";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";
import { repository } from "../support/repository.js";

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
