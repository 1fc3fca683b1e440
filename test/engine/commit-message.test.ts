import { expect, test } from "vitest";
import { commentKeyPrefix } from "../../src/git/message-cleanup.js";
import { Folder } from "../support/folder.js";
import { guarded, repository } from "../support/repository.js";

test.each([
  ["error", "x".repeat(73), "73 characters"],
  ["error", "é".repeat(72), undefined],
  ["error", "Subject\nbody", "second line"],
  ["error", `Revert "${"x".repeat(72)}"`, undefined],
  ["{deny: wip}", "WIP: more", "matches /wip/"],
  ["{deny: wip}", "Wipe the cache", undefined],
  ["{pattern: '^T-\\d+ '}", "Add it\n\nT-1 x", "does not match"],
  ["{require: '^Signed-off-by: '}", "Add it", "lacks a match"],
  ["{conventional: true}", "feat(api)!: add it", undefined],
  ["{conventional: true}", "fixup! Add it", undefined],
  ["{conventional: true}", "feat:add it", "not of the form"],
  ["{conventional: true, conventional-types: fix}", "feat: add it", '"feat" is not one of fix'],
])("commit-message: %s on %j", async (setting, message, problem) => {
  const repo = repository()
    .policy(`checks:\n  commit-message: ${setting}`)
    .seed()
    .seed({}, message);
  const { findings } = await repo.report({ from: "HEAD~1" });
  expect(findings.map((finding) => finding.message)).toEqual(
    problem ? [expect.stringContaining(problem)] : [],
  );
});

test.each([
  ["-m with a # line", [], ["-m", "#12 Subject\n\n# kept  \n\n\nend"]],
  ["an editor", [], []],
  ["commit -v", [], ["-v"]],
  ["another comment character", ["core.commentChar=;"], ["-v"]],
  ["an automatic comment character", ["core.commentChar=auto"], ["-e", "-m", "#1 taken"]],
  ["cleanup=scissors", ["commit.cleanup=scissors"], []],
  ["cleanup=strip with -m", ["commit.cleanup=strip"], ["-m", "Subject\n# dropped"]],
  ["cleanup=verbatim", ["commit.cleanup=verbatim"], ["-m", "Subject  \n\n\n# kept\n"]],
])("with %s, what is checked is what git stores", (_, settings, args) => {
  const out = new Folder().script(
    "edit",
    `{ printf '\\n Subject \\n# hash\\n; semicolon\\n'; cat "$1"; } > "$1.new"; mv "$1.new" "$1"`,
  );
  const repo = guarded(
    `tasks: {copy: {run: "cp {files} ${out.path("seen")}", hook: commit-msg}}`,
  ).stage({ a: "a\n" });
  repo
    .with({ GIT_EDITOR: out.path("edit") })
    .git(...settings.flatMap((setting) => ["-c", setting]), "commit", ...args);
  const stored = repo.run("git", ["cat-file", "commit", "HEAD"]).stdout;
  expect(out.read("seen")).toBe(stored.slice(stored.indexOf("\n\n") + 2));
});

test("a refused message is kept, and a good one adds no second line of output", () => {
  const repo = guarded("checks: {commit-message: {deny: wip}}").stage({ a: "a\n" });
  const { status, stderr } = repo.tryGit("commit", "-m", "wip on the parser");
  expect(status).toBe(1);
  repo.with({ GIT_EDITOR: "sed -i.old s/wip/Work/" }).paste(stderr, "Your message is kept");
  expect(repo.git("log", "-1", "--format=%s")).toBe("Work on the parser");
  expect(repo.commit("--allow-empty").stderr).toMatch(/^stagegate: passed.*\n$/);
});

test("a merge is skipped, whatever its message", () => {
  const repo = guarded("checks: {commit-message: {conventional: true}}");
  repo.git("switch", "-qc", "other");
  repo.seed({ a: "a\n" }).git("switch", "-q", "main");
  expect(repo.tryGit("merge", "--no-ff", "-m", "Bring it in", "other").status).toBe(0);
  expect([
    repo.tryGit("commit", "--amend", "--no-edit").status,
    repo.commit("--allow-empty").status,
  ]).toEqual([0, 1]);
});

test("a task may add to the message, and the check checks the result", () => {
  const repo = guarded(`checks: {commit-message: {require: "^Ticket: "}}
tasks:
  ticket: { run: 'printf "\\nTicket: %s\\n" $(git branch --show-current) >> {files}', hook: commit-msg }`);
  expect([repo.commit("--allow-empty").status, repo.git("log", "-1", "--format=%B")]).toEqual([
    0,
    "Change\n\nTicket: main",
  ]);
});

test("the suggestion after commit -v leaves the diff out", () => {
  const repo = guarded("checks: {commit-message: {deny: wip}}").stage({ a: "a\n" });
  const { stderr } = repo.with({ GIT_EDITOR: "sed -i.old 1s/^/wip/" }).tryGit("commit", "-v");
  repo.with({ GIT_EDITOR: "sed -i.old s/wip/Work/" }).paste(stderr, "Your message is kept");
  expect(repo.git("log", "-1", "--format=%B")).toBe("Work");
});

test("a message in another encoding is checked as text, and keeps its bytes", () => {
  const repo = guarded(
    "checks: {commit-message: {pattern: é$}}\ntasks: {add: {run: '(echo; echo Id) >> {files}', hook: commit-msg}}",
  );
  repo.git("config", "i18n.commitEncoding", "ISO-8859-1");
  repo.must("git", ["commit", "--allow-empty", "-F", "-"], Buffer.from("café\n", "latin1"));
  expect(repo.git("log", "-1", "--encoding=UTF-8", "--format=%B")).toBe("café\n\nId");
});

test("core.commentString counts only if this git obeys it", () => {
  const repo = guarded("checks: { commit-message: {} }").stage({ a: "" });
  repo.sh("git config core.commentChar '#'; git config core.commentString //");
  repo.script(".git/editor", '{ printf "Add a file"; cat "$1"; } >"$1.new" && mv "$1.new" "$1"');
  expect(repo.with({ GIT_EDITOR: repo.path(".git/editor") }).tryGit("commit").status).toBe(0);
  expect(["2.44.1", "2.45.0.windows.1", "3.0.0"].map(commentKeyPrefix)).toEqual([
    "core.commentchar",
    "core.comment",
    "core.comment",
  ]);
});
