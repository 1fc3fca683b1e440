import { expect, test } from "vitest";
import { converted, migrateWith } from "../../support/migrate.js";
import { repository } from "../../support/repository.js";

const withJob = (job: object, hook = "pre-commit") => ({
  "lefthook.json": JSON.stringify({ [hook]: { jobs: [{ name: "job", ...job }] } }),
});

test.each([
  [".config/lefthook.jsonc", '{ // ours\n"pre-commit": { "jobs": [{ "run": "a" },] } }'],
  [".lefthook.toml", '[[pre-commit.jobs]]\nrun = "a"\n'],
  ["lefthook-local.yml", "pre-commit: { jobs: [{ run: a }] }"],
])("%s is a config", async (path, text) => {
  expect((await converted({ [path]: text })).tasks).toEqual({ a: { run: "a" } });
});

test.each([
  [{ run: "a", tags: ["ruby", "style"] }, { id: ["ruby", "style"] }],
  [{ run: "a", timeout: "1m30s" }, { timeout: "90s" }],
  [{ run: "a {staged_files} && git update-index --again" }, { run: "a {files}", fix: true }],
  [{ run: "a {files}" }, { level: "off" }],
  [{ run: "a", exclude: ["*.min.js", "dist/**"] }, { exclude: ["*.min.js", "/dist/"] }],
  [
    { run: "a", file_types: ["text", "not symlink"] },
    { types: ["text"], "exclude-types": ["symlink"] },
  ],
  [{ run: "npm test", interactive: true }, { run: "npm test" }],
])("%j loses nothing", async (job, settings) => {
  expect(await converted(withJob(job))).toMatchObject({ tasks: { job: settings }, omitted: [] });
});

test.each([
  [{ run: "npx cz --hook", interactive: true }, "no terminal"],
  [{ run: "a {staged_files} {all_files}" }, "one list"],
  [{ run: "f() { a {staged_files}; }; f" }, "inside a function"],
  [{ run: "cat <<END\n{staged_files}\nEND" }, "here-document"],
  [{ run: "a && lefthook run other" }, "own hooks back"],
  [{ run: "a", file_types: ["font/woff"] }, "font/woff"],
  [{ script: "absent.sh" }, "is missing"],
])("%j is a loss", async (job, reason) => {
  const { tasks, omitted } = await converted(withJob(job));
  expect([tasks, omitted]).toEqual([{}, [expect.stringContaining(reason)]]);
});

test("a command may ask questions where it has the terminal", async () => {
  const job = { run: "npx cz --hook", interactive: true };
  expect(await converted(withJob(job, "prepare-commit-msg"))).toMatchObject({
    omitted: [],
    notes: [],
  });
});

test("a name that is no git hook is a note", async () => {
  const { omitted, notes } = await converted(withJob({ run: "a" }, "fixer"));
  expect([omitted, notes]).toEqual([[], [expect.stringContaining("lefthook run fixer")]]);
});

test.each([
  ["{ name: job, skip: [{ run: 'true' }] }", "notes"],
  ["{ run: mine }", "omitted"],
] as const)("an untracked local file with %s is among the %s", async (job, list) => {
  const repo = repository().seed(withJob({ run: "a" }));
  const conversion = await migrateWith(
    repo.write({ "lefthook-local.yml": `pre-commit: { jobs: [${job}] }` }),
  );
  expect(conversion.tasks).toEqual({ job: { run: "a" } });
  expect(conversion[list]).toEqual([expect.stringContaining("lefthook-local.yml")]);
});

test("a hook script that calls lefthook does not run its jobs again", async () => {
  const { tasks } = await converted(withJob({ run: "a" }), {
    call: { run: "npx lefthook run pre-commit" },
  });
  expect(Object.keys(tasks)).toEqual(["job"]);
});
