import { expect, test } from "vitest";
import { mustCheck, recorded, recorder, switchOver } from "../../support/migrate.js";
import { repository } from "../../support/repository.js";
import { pathWith } from "../../support/tools.js";

const PATH = pathWith("lint-staged");

const lines = (first: string, last: string) => `${first}\n2\n3\n4\n5\n6\n7\n8\n${last}\n`;

test.each(["lint-staged", "lint-staged --no-stash", "lint-staged --hide-unstaged && true"])(
  "with logic in the config, %s fixes and blocks from the checkout",
  async (run) => {
    const repo = repository()
      .seed({
        "lint-staged.config.mjs":
          "export default { '*.txt': (all) => all.map((f) => `sh fix.sh ${f}`) };",
        "fix.sh": '! grep -q bad "$1" && sed s/ugly/neat/ "$1" >"$1.new" && mv "$1.new" "$1"\n',
        "part.txt": lines("1", "9"),
        "gone.txt": "gone\n",
      })
      .with({ PATH });
    expect((await switchOver(repo, { call: { run, always: true } })).needsLintStaged).toBe(true);
    repo.install().git("rm", "-q", "gone.txt");
    repo.stage({ "part.txt": lines("ugly", "9"), "new.txt": "ugly\n" });
    repo.write({ "part.txt": lines("ugly", "bad") });

    expect(repo.commit()).toMatchObject({ status: 0 });
    expect([repo.blob("HEAD:part.txt"), repo.blob("HEAD:new.txt")]).toEqual([
      lines("neat", "9"),
      "neat\n",
    ]);
    expect([repo.read("part.txt"), repo.git("status", "-s"), repo.git("stash", "list")]).toEqual([
      lines("neat", "bad"),
      " M part.txt",
      "",
    ]);
    expect(repo.commit("-a")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("fix.sh"),
    });
  },
);

test.each([
  ["a lone config below the call", ["app/.lintstagedrc"], "lint-staged"],
  ["two configs in one folder", [".lintstagedrc.json", ".lintstagedrc"], "lint-staged"],
  [
    "configs at three depths",
    [".lintstagedrc", "app/.lintstagedrc", "app/src/.lintstagedrc"],
    "lint-staged",
  ],
  ["a call in a subfolder", [".lintstagedrc", "app/.lintstagedrc"], "cd app && lint-staged"],
  ["a call below its config", [".lintstagedrc"], "cd app && lint-staged"],
  ["--cwd", ["app/.lintstagedrc", "app/src/.lintstagedrc"], "lint-staged --cwd app"],
  ["--config", ["app/.lintstagedrc", ".lintstagedrc"], "lint-staged --config app/.lintstagedrc"],
])("files go to the same commands with %s", async (_, paths, run) => {
  const tools = repository().script("record", recorder);
  const configs = paths.map((path, index) => [
    path,
    JSON.stringify({ "*.js": `record ${index}-any`, "src/*.js": `record ${index}-src` }),
  ]);
  const repo = repository()
    .seed(Object.fromEntries(configs))
    .with({ PATH: `${tools.root}:${PATH}` });
  await switchOver(repo, { call: { run } });
  repo.stage({ "a.js": "1", "src/b.js": "2", "app/c.js": "3", "app/src/d.js": "4" });
  const theirs = recorded(repo, (folder) => folder.sh(run));
  expect(theirs).not.toEqual({});
  expect(recorded(repo, mustCheck)).toEqual(theirs);
});
