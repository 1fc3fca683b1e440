import { expect, test } from "vitest";
import {
  converted,
  migrateWith,
  mustCheck,
  recorded,
  recorder,
  switchOver,
} from "../../support/migrate.js";
import { repository } from "../../support/repository.js";

const runsOf = (tasks: Record<string, { run?: unknown }>) =>
  Object.values(tasks).map(({ run }) => run);
const config = { ".lintstagedrc": "'*.js': [one, two]\n'*.md': three\n" };
const manifest = (scripts: object) => JSON.stringify({ scripts });

test.each([
  [
    "cjs",
    `"use strict"; module.exports = { "*.js": ["a --fix", "b"] }`,
    ["a --fix {files}", "b {files}"],
  ],
  [
    "js",
    "const p = 'a'; const base = { [`*.js`]: `${p} -w` }; export default { ...base }",
    ["a -w {files}"],
  ],
  [
    "mjs",
    "const all = ['a']; export default { '*': [...all, () => ['b', 'c' + ' -x']] }",
    ["a {files}", "b", "c -x"],
  ],
  [
    "ts",
    "import type { C } from 'lint-staged'; export default { '*': 'a' } satisfies C",
    ["a {files}"],
  ],
  [
    "mts",
    "import { defineConfig as d } from 'lint-staged/config'; export default d({ '*': 'a' })",
    ["a {files}"],
  ],
  ["js", "export default { '*': (files) => `a ${files.join(' ')} -x` }", ["a {files} -x"]],
  [
    "js",
    "export default { '*': (all) => `a ${all.map((f) => `\"${f}\"`).join(' ')}` }",
    ["a {files}"],
  ],
  [
    "js",
    "module.exports = { '*': go }; function go(f) { const l = f.join(' '); return `a ${l}` }",
    ["a {files}"],
  ],
  ["js", "export default async () => 'a'", ["a"]],
])("a .%s config is read without being run: %s", async (extension, code, runs) => {
  const { tasks, needsLintStaged } = await converted({ [`lint-staged.config.${extension}`]: code });
  expect([runsOf(tasks), needsLintStaged]).toEqual([runs, undefined]);
});

test.each([
  "export default { '*': (files) => files.map((file) => `a ${file}`) }",
  "export default { '*': (files) => `a --only=${files.join(' ')}` }",
  "export default { '*': (files) => `a ${files.join(',')}` }",
  "export default { '*': (files) => `sh -c 'a ${files.join(' ')}'` }",
  "export default { '*': (files) => (files.length > 9 ? 'a' : 'b') }",
  "const c = { '*': 'a' }; c['*.js'] = 'b'; export default c",
  "const list = ['a']; const n = list.push('b'); export default { '*': list }",
  "import base from 'shared'; export default { ...base, '*': 'a' }",
  "export default { '*': { title: 'a', task: () => {} } }",
  "const f = () => f(); export default { '*': f }",
  "export default {",
  "require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = { '*': 'a' }",
])("logic is left to lint-staged: %s", async (code) => {
  const repo = repository().seed({ "lint-staged.config.js": code });
  const { tasks, needsLintStaged, omitted, notes } = await migrateWith(repo);
  expect(tasks).toEqual({ "lint-staged": { run: "lint-staged", always: true, fix: true } });
  expect([needsLintStaged, omitted, repo.has("ran")]).toEqual([true, [], false]);
  expect(notes).toEqual([expect.stringContaining("still runs lint-staged")]);
});

test.each([
  ["package.yaml", "lint-staged:\n  '*': a\n"],
  ["package.json", '{ "nano-staged": { "*": "a" } }'],
  [".lintstagedrc.json", '{ "*": [["a"], "git add"] }'],
])("%s is a config", async (path, text) => {
  expect(runsOf((await converted({ [path]: text })).tasks)).toEqual(["a {files}"]);
});

test.each([
  "npx lint-staged",
  "npx --no-install lint-staged --quiet --no-stash --allow-empty",
  "npx --no -- lint-staged@16 --relative",
  "pnpm lint-staged",
  "pnpm exec lint-staged",
  "npm exec -- lint-staged",
  "yarn -s run lint-staged",
  "bunx --bun lint-staged",
  "./node_modules/.bin/lint-staged",
  "node node_modules/lint-staged/bin/lint-staged.js",
  "npm run staged",
  "yarn outer --verbose",
])("%s gives its place to the commands", async (run) => {
  const { tasks, notes } = await converted(
    { ...config, "package.json": manifest({ staged: "lint-staged", outer: "yarn staged" }) },
    {
      first: { run: "a" },
      call: { run, always: true, after: ["first"], skip: ["merge"] },
      last: { run: "b", after: ["call"] },
    },
  );
  expect(Object.entries(tasks).map(([name, { after, skip }]) => [name, after, skip])).toEqual([
    ["first", undefined, undefined],
    ["one", ["first"], ["merge"]],
    ["two", ["first", "one"], ["merge"]],
    ["three", ["first"], ["merge"]],
    ["last", ["one", "two", "three"], undefined],
  ]);
  expect(notes).toEqual([]);
});

test.each([
  'if [ -z "$CI" ]; then\n  npx lint-staged\nfi',
  "npx lint-staged || true",
  "npx lint-staged --diff=main",
  "npm run both",
  "npm run staged",
  "sh check.sh",
  "bash -c 'yarn lint-staged'",
  "pnpm -r run inner",
])("%s goes on running it, and nothing runs twice", async (run) => {
  const { tasks, needsLintStaged } = await converted(
    {
      ...config,
      "check.sh": "set -e\nnpx lint-staged\n",
      "package.json": manifest({
        both: "tsc && lint-staged",
        staged: "lint-staged",
        prestaged: "tsc",
      }),
      "app/package.json": manifest({ inner: "lint-staged" }),
    },
    { call: { run } },
  );
  expect([tasks, needsLintStaged]).toEqual([{ call: { run, fix: true } }, true]);
});

test.each([
  "echo 'Running lint-staged' # lint-staged",
  "npm run lint-staged",
  "cat lint-staged.log",
])("%s is no call, so the config is converted beside it", async (run) => {
  const files = { ...config, "package.json": manifest({ "lint-staged": "eslint ." }) };
  const { tasks, notes } = await converted(files, { call: { run } });
  expect(Object.keys(tasks)).toEqual(["call", "one", "two", "three"]);
  expect(notes).toEqual([expect.stringContaining("No hook seems to call")]);
});

test.each([
  ["lint-staged --concurrent false", { three: { after: ["two"] } }],
  ["lint-staged --continue-on-error", { two: { follows: ["one"] } }],
  ["A=1 npx lint-staged", { one: { env: { A: "1" } } }],
  ["lint-staged -c app/other.json", { four: { files: ["*.ts"] } }],
  ["lint-staged --cwd=app", { five: { files: ["app/**/*.ts"], cwd: "app" } }],
  ["cd app && yarn lint-staged", { five: { files: ["app/**/*.ts"], cwd: "app" } }],
])("the options of %s are kept", async (run, expected) => {
  const files = { "app/other.json": '{"*.ts": "four"}', "app/.lintstagedrc": "'*.ts': five" };
  expect((await converted({ ...config, ...files }, { call: { run } })).tasks).toMatchObject(
    expected,
  );
});

test.each([
  [{ run: "lint-staged" }, { run: "cd x '&&' a \"$@\"", fix: true }],
  [{ run: "lint-staged --shell --relative" }, { run: "cd x && a {files}", fix: true }],
  [{ run: "lint-staged --shell -r --fail-on-changes" }, { run: "cd x && a {files}" }],
  [
    { run: "lint-staged --shell -r", hook: "pre-push" },
    { run: "cd x && a {files}", hook: "pre-push" },
  ],
])("%j decides on the shell, the names and the fixes", async (call, { run, ...rest }) => {
  const { tasks } = await converted({ ".lintstagedrc": "'*': cd x && a\n" }, { call });
  expect(Object.values(tasks)).toEqual([
    { run: expect.stringContaining(run), files: ["*"], ...rest },
  ]);
});

test("a command that changes its folder still finds the files", async () => {
  const repo = repository().seed({
    "app/record.sh": recorder,
    "package.json": manifest({ lint: "cd app && sh record.sh moved" }),
    ".lintstagedrc": "'*.js': npm run lint --\n",
  });
  await switchOver(repo);
  repo.stage({ "app/a b.js": "1\n", "c.js": "2\n" });
  expect(recorded(repo, mustCheck)).toEqual({ moved: ["app/a b.js", "c.js"] });
});
