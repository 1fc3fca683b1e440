import fc from "fast-check";
import { expect, test } from "vitest";
import { numberedFiles, textOfSize } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { cloneOf, repository } from "../support/repository.js";
import { githubToken } from "../support/secrets.js";

function onBranch(policy = "extends: recommended", files = {}) {
  const repo = repository().policy(policy).seed(files);
  repo.git("switch", "-qc", "work");
  return repo;
}
const head = (repo: Folder) => repo.git("rev-parse", "HEAD");

test("a large file or a secret that is added and later deleted is blocked, naming the commit", async () => {
  const repo = onBranch()
    .seed({ a: "a\n" })
    .seed({ big: textOfSize(600_000), key: `${githubToken()}\n` });
  const commit = head(repo);
  repo.git("rm", "-q", "big", "key");
  const report = await repo.seed().report({ from: "main" });
  const hint = expect.stringContaining(`git rebase -i ${commit.slice(0, 10)}~1`);
  expect(report).toMatchObject({
    findings: [
      { check: "large-files", path: "big", commit, hint: expect.stringMatching(/purge :\/big$/) },
      { check: "secrets", path: "key", commit, hint },
    ],
    summary: { commits: 3, files: 1 },
  });
  const { stdout } = repo.stagegate("check", "--from", "main");
  expect(stdout).toContain(`big, in commit ${commit.slice(0, 10)}`);
});

test("trailing space that is later fixed passes; what is left can be fixed as the report says", async () => {
  const repo = onBranch(undefined, { old: "old \n" })
    .seed({ a: "a \n", old: "old \nnew \n" })
    .seed({ a: "a\n" });
  expect(await repo.findings({ from: "main" })).toEqual(["trailing-whitespace old:2"]);
  repo.paste(repo.stagegate("check", "--from", "main").stdout, "Fix automatically").seed();
  expect([await repo.findings({ from: "main" }), repo.read("old")]).toEqual([[], "old \nnew\n"]);
});

test("it starts from the merge base, and problems that main brought in are not the branch's", async () => {
  const repo = onBranch().seed({ mine: "a\n" });
  repo.git("switch", "-q", "main");
  repo.seed({ theirs: "a \n", big: textOfSize(600_000) });
  expect(await repo.findings({ from: "main", to: "work" })).toEqual([]);
  repo.sh("git switch -q work; git merge -q --no-commit main");
  repo.seed({ ".DS_Store": "" });
  expect((await repo.report({ from: "main" })).findings).toMatchObject([
    { path: ".DS_Store", commit: head(repo) },
  ]);
});

test("each commit is checked by its own ignore rules and attributes", async () => {
  const repo = onBranch(undefined, { "d/.gitignore": "*.log\n" }).seed({ "d/forced.log": "" });
  repo
    .seed({ "d/.gitignore": "" })
    .seed({ "d/free.log": "", "early.bin": "a\n" })
    .git("rm", "-q", "early.bin");
  repo.seed({ ".gitattributes": "*.bin filter=lfs\n" }).seed({ "late.bin": "a\n" });
  expect(await repo.findings({ from: "main" })).toEqual([
    "ignored-files d/forced.log",
    "lfs-pointers late.bin",
  ]);
});

test("the policy is the last commit's, or --config, and no checkout is needed", async () => {
  const repo = onBranch().policy("checks: {trailing-whitespace: warn}").seed({ a: "a \n" });
  repo.git("switch", "-q", "main");
  const bare = cloneOf(repo, "--bare");
  const config = new Folder()
    .write({ "p.yaml": "checks: {trailing-whitespace: error}" })
    .path("p.yaml");
  for (const place of [repo, bare]) {
    expect(await place.findings({ from: "main", to: "work" })).toEqual([
      "(warn) trailing-whitespace a:1",
    ]);
    expect(await place.findings({ from: "main", to: "work", config })).toEqual([
      "trailing-whitespace a:1",
    ]);
  }
});

test("tasks check the net change, and messages commit by commit", async () => {
  const repo = onBranch(`checks: {commit-message: {deny: wip}}
tasks:
  lint: "cat {files}; git diff --cached --name-only; false"
  slow: { run: "false", hook: pre-push, level: warn }
  ticket: { run: "grep -q T-1 {files}", hook: commit-msg }`);
  const first = head(repo.seed({ a: "first\n" }, "No ticket"));
  repo.seed({ a: "second\n" }, "T-1").write({ a: "working\n" });
  for (const place of [repo, cloneOf(repo, "--bare")]) {
    expect((await place.report({ from: "main" })).findings).toMatchObject([
      { check: "lint", output: "second\na" },
      { check: "slow" },
      { check: "ticket", commit: first },
    ]);
  }
  repo.seed({}, "WIP");
  expect((await repo.report({ from: "main" })).findings).toMatchObject([
    { check: "commit-message", commit: head(repo), hint: expect.stringContaining("--amend") },
  ]);
});

test.each([["--no-single-branch"], ["--single-branch"]])(
  "a shallow clone (%s) exits 2 with a fetch command that works",
  (option) => {
    const origin = onBranch().seed({ a: "a\n" }).seed({ b: "b \n" });
    const repo = cloneOf(origin, "--depth=1", option);
    const { status, stderr } = repo.stagegate("check", "--from", "origin/main");
    expect(status).toBe(2);
    repo.sh(/git fetch --unshallow.*/.exec(stderr)![0]);
    expect(repo.stagegate("check", "--from", "origin/main").status).toBe(1);
  },
);

test.each([
  [["--from", "nowhere"], '"nowhere" names no commit'],
  [["--from", "0".repeat(40)], "all-zero id for a new branch"],
  [["--from", "main", "--to", "HEAD:.stagegate.yaml"], "names no commit"],
  [["--to", "main"], "--to needs --from"],
  [["--all", "--from", "main"], "do not go together"],
  [["--only", "commit-message"], "checks commits"],
])("check %j is refused", (args, reason) => {
  expect(onBranch("checks: {commit-message: error}").stagegate("check", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});

test("an empty range passes, and says that it was empty", async () => {
  expect(await onBranch().report({ from: "main" })).toMatchObject({
    ok: true,
    summary: { commits: 0, files: 0 },
    notices: [expect.stringContaining("nothing to check")],
  });
});

test("git processes do not multiply with commits", () => {
  const [few, many] = [2, 25].map((count) => {
    const repo = onBranch("extends: recommended\nchecks: {commit-message: error}");
    for (const [path, text] of Object.entries(numberedFiles(count, (index) => `${index} \n`)))
      repo.seed({ [path]: text, ".gitignore": `x${text}` });
    return repo.gitCalls((traced) => traced.stagegate("check", "--from", "main"));
  });
  expect(many).toHaveLength(few.length);
});

test("a staged change and the commit made from it get the same findings", async () => {
  const path = fc.constantFrom(
    "a.txt",
    "A.txt",
    "d/b.json",
    "d/c.log",
    ".env",
    "e.bin",
    ".gitignore",
    "d/.gitignore",
    ".gitattributes",
  );
  const line = fc.constantFrom(
    "a\n",
    "b \n",
    "c\r\n",
    "*.log\n",
    "./x\n",
    "*.bin filter=lfs\n",
    "*.txt -whitespace\n",
    "<<<<<<< x\n",
    "{}",
    "\0",
    `${githubToken()}\n`,
    textOfSize(300),
  );
  const files = fc.dictionary(
    path,
    fc.array(line, { maxLength: 5 }).map((lines) => lines.join("")),
    { minKeys: 2 },
  );
  const policy =
    "extends: strict\nchecks: {large-files: {max: 400B}, commit-size: {max: 600B}, binary-files: warn}";
  const checksSeen = new Set();
  await fc.assert(
    fc.asyncProperty(
      files,
      files,
      fc.constantFrom(
        "true",
        "git rm -qf --ignore-unmatch a.txt .gitignore",
        "git mv -k a.txt moved.log",
      ),
      async (before, after, command) => {
        const repo = repository().policy(policy).seed(before).stage(after);
        repo.sh(command);
        const essence = async (options = {}) =>
          (await repo.report(options)).findings
            .map(({ check, level, path, line, column, message, fixable }) =>
              JSON.stringify([check, level, path, line, column, message, fixable]),
            )
            .sort();
        const staged = await essence();
        for (const finding of staged) checksSeen.add(JSON.parse(finding)[0]);
        repo.seed();
        expect(await essence({ from: "HEAD~1" })).toEqual(staged);
      },
    ),
    { seed: 20_263, numRuns: 30 },
  );
  expect(checksSeen.size).toBeGreaterThan(10);
});
