// Ranges and pushes in a full clone that a later `git fetch --depth` made shallow.
import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { textOfSize } from "../support/files.js";
import type { Folder } from "../support/folder.js";
import { cloneOf, repository } from "../support/repository.js";

/** Main has old problems. The clone is on a branch with one commit of its own. */
function cloneWithBranch() {
  const origin = repository().policy("extends: recommended\npush: true").seed();
  origin.seed({ big: textOfSize(600_000), old: "old \n" });
  const clone = cloneOf(origin, "--origin=upstream");
  clone.git("switch", "-qc", "topic");
  return { origin, clone: clone.seed({ own: "own\n" }) };
}

const advance = (origin: Folder) => origin.seed({ m: "1 \n" }).seed({ m: "2 \n" });
const fetchTip = "git fetch -q --depth=1 upstream main";
const merge = "git merge -q --no-edit --no-verify upstream/main";
const push = (clone: Folder) => clone.install().tryGit("push", "upstream", "topic");
const printedFetch = (stderr: string) => /git fetch --unshallow.*/.exec(stderr)![0];

describe.each([
  ["merged main", `git fetch -q; ${merge}; ${fetchTip}`],
  ["is behind main", `git fetch -q; ${fetchTip}`],
  ["was itself fetched", "git push -q upstream topic:b; git fetch -q --depth=1 upstream b"],
])("where the clone still has the history, a branch that %s", (_, steps) => {
  test("is blamed for its own problems only", async () => {
    const { origin, clone } = cloneWithBranch();
    advance(origin);
    clone.seed({ own: "own \n" }).sh(steps);
    expect(clone.git("rev-parse", "--is-shallow-repository")).toBe("true");
    expect(await clone.findings({ from: "upstream/main" })).toEqual(["trailing-whitespace own:1"]);
    const { status, stderr } = push(clone.seed({ own: "own\n" }));
    expect(stderr).not.toContain("shallow");
    expect(status).toBe(0);
  });
});

describe("where commits of main were never fetched", () => {
  function withGap() {
    const { origin, clone } = cloneWithBranch();
    advance(origin);
    clone.sh(`${fetchTip}; ${merge} --allow-unrelated-histories`);
    return clone;
  }

  test("a range stops, with a command that works", async () => {
    const clone = withGap();
    const { status, stderr } = clone.stagegate("check", "--from", "upstream/main");
    expect(status).toBe(2);
    clone.sh(printedFetch(stderr));
    expect(await clone.findings({ from: "upstream/main" })).toEqual([]);
  });

  test("a push with errors stops, with a command that works", () => {
    const clone = withGap();
    const { status, stderr } = push(clone);
    expect(status).toBe(1);
    expect(stderr).not.toContain("large-files");
    clone.sh(printedFetch(stderr));
    expect(push(clone).status).toBe(0);
  });

  test("a push without errors passes, and says that the clone is shallow", () => {
    const clone = withGap().with({ SKIP: "large-files,trailing-whitespace" });
    expect(push(clone)).toMatchObject({ status: 0, stderr: expect.stringContaining("shallow") });
  });

  test("a branch that is newer than the gap is checked", async () => {
    const { origin, clone } = cloneWithBranch();
    const past = origin.with({ GIT_COMMITTER_DATE: "2001-01-01T00:00:00Z" });
    past.git("switch", "-qc", "side");
    advance(past).seed().sh("git switch -q main; git merge -q --no-ff --no-edit side");
    clone.sh("git fetch -q --depth=2 upstream main");
    clone.seed({ own: "own \n" });
    expect(await clone.findings({ from: "upstream/main" })).toEqual(["trailing-whitespace own:1"]);
  });
});

test("hidden history that was partly pruned counts as missing", () => {
  const { origin, clone } = cloneWithBranch();
  const pruned = advance(origin).seed().git("rev-parse", "HEAD~2");
  clone.sh(`git fetch -q; ${fetchTip}`);
  rmSync(clone.path(`.git/objects/${pruned.slice(0, 2)}/${pruned.slice(2)}`));
  expect(clone.stagegate("check", "--from", "upstream/main")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("this clone is shallow"),
  });
});
