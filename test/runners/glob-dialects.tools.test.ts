// Gives the same generated globs and paths to the real tool and to the migrated policy.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Folder, type Files } from "../support/folder.js";
import { mustCheck, recorded, recorder, switchOver } from "../support/migrate.js";
import { repository } from "../support/repository.js";
import { pathWith } from "../support/tools.js";

const seed = Number(process.env.TEST_SEED ?? 12);
const globCount = Number(process.env.TEST_GLOBS ?? 40);
const PATH = pathWith("lint-staged", "lefthook", "nano-staged");

const oneOf = (words: string) => fc.constantFrom(...words.split(" "));
const joined = (folders: fc.Arbitrary<string>, names: fc.Arbitrary<string>, most: number) =>
  fc
    .tuple(fc.array(folders, { maxLength: most }), names)
    .map(([above, name]) => [...above, name].join("/"));
const sample = (values: fc.Arbitrary<string>, count: number) => [
  ...new Set(fc.sample(values, { seed, numRuns: count })),
];

const generatedPaths = sample(
  joined(
    oneOf("src app lib .config chart.js (shop) Docs"),
    oneOf("a.js b.ts B.JS c.spec.js .eslintrc.js index.tsx README.md x.json Makefile ab"),
    3,
  ),
  250,
);
const paths = [...generatedPaths, "other/src", "other/lib/a b.js", "other/Makefile/a.js"];
const plainFolders = "** ** * src app lib chart.js {src,lib}";
const plainNames = "* ** *.js *.{js,ts} *.spec.* a.js Makefile src README.md {a,b}.* .*";

/** Returns what the tool gave each glob, once the policy is seen to give the same. */
async function compare(config: Files, globs: string[], runTool: (repo: Folder) => void) {
  const repo = repository().seed(config).with({ PATH });
  const { needsLintStaged } = await switchOver(repo);
  expect(needsLintStaged).toBeUndefined();
  repo.stage(Object.fromEntries(paths.map((path) => [path, `${path}\n`])));
  const byGlob = (lists: Record<string, string[]>) =>
    Object.fromEntries(
      Object.entries(lists).map(([key, list]) => [`${key} ${globs[parseInt(key)]}`, list]),
    );
  const theirs = byGlob(recorded(repo, runTool));
  expect(byGlob(recorded(repo, mustCheck))).toEqual(theirs);
  expect(Object.keys(theirs).length).toBeGreaterThan(globs.length / 4);
}

function stagedConfig(globs: string[], script: string) {
  return JSON.stringify(
    Object.fromEntries(globs.map((glob, index) => [glob, `sh ${script} ${index}`])),
  );
}

const picomatchGlobs = fc
  .tuple(
    fc.constantFrom("", "", "", "!", "./"),
    joined(
      oneOf(`${plainFolders} (src|app) !(lib) (shop) s*`),
      oneOf(
        `${plainNames} *.(js|ts) *.ts?(x) *.@(md|json) !(*.spec).js *.{json} ?.[jt]s +(a|b) *.*`,
      ),
      2,
    ),
  )
  .map((parts) => parts.join(""));

test("lint-staged's globs at the root", async () => {
  const globs = sample(picomatchGlobs, globCount * 2);
  const config = { "record.sh": recorder, ".lintstagedrc": stagedConfig(globs, "record.sh") };
  await compare(config, globs, (repo) => repo.must("lint-staged", ["--no-stash"]));
});

test.each([
  ["its own files", []],
  ["globs that go up", ["../*.js", "../**/*.ts", "../lib/**", "../*/a.js"]],
])("lint-staged's globs in a nested config with %s", async (_, further) => {
  const own = [...sample(picomatchGlobs, globCount), ...further];
  const config = {
    "record.sh": recorder,
    ".lintstagedrc": JSON.stringify({ "*": `sh record.sh ${own.length}` }),
    "app/.lintstagedrc": stagedConfig(own, "../record.sh"),
  };
  await compare(config, own, (repo) => repo.must("lint-staged", ["--no-stash"]));
});

test("nano-staged's globs", async () => {
  const globs = sample(joined(oneOf(plainFolders), oneOf(plainNames), 2), globCount);
  const config = { "record.sh": recorder, ".nano-staged.json": stagedConfig(globs, "record.sh") };
  await compare(config, globs, (repo) => repo.must("nano-staged", []));
});

test.each(["gobwas", "doublestar"])("lefthook's globs with %s", async (matcher) => {
  const names = oneOf(
    `${plainNames} *.{spec.js} *.JS readme.md ?.[jt]s [!a].* *.{js,{ts,tsx}} **.ts`,
  );
  const globs = sample(joined(oneOf(`${plainFolders} docs (shop) s*`), names, 2), globCount);
  const jobs = globs.flatMap((glob, index) => [
    { run: `sh record.sh ${index}-glob {staged_files}`, glob },
    { run: `sh record.sh ${index}-exclude {staged_files}`, exclude: [glob] },
    { run: `sh ../record.sh ${index}-root {staged_files}`, glob, root: "src/" },
  ]);
  const lefthook = JSON.stringify({
    glob_matcher: matcher,
    "pre-commit": { parallel: true, jobs },
  });
  await compare({ "record.sh": recorder, "lefthook.json": lefthook }, globs, (repo) =>
    repo.must("lefthook", ["run", "pre-commit", "--no-auto-install"]),
  );
});
