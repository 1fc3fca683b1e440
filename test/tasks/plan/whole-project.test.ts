import { expect, test } from "vitest";
import { blockedBy, withTasks } from "../../support/tasks.js";

test("a clean merge starts a task that checks the whole project, and none that is given files", () => {
  const { repo } = withTasks({
    whole: { run: "! test -e a.c -a -e b.c", files: "*.c" },
    fixer: { run: "! test -e a.c -a -e b.c", files: "*.c", fix: true },
    each: { run: "false {files}", files: "*.c" },
  });
  repo.git("switch", "-qc", "side");
  repo.seed({ "a.c": "a\n" }).git("switch", "-q", "main");
  const result = repo.seed({ "b.c": "b\n" }).tryGit("merge", "--no-edit", "side");
  expect(result).toMatchObject(blockedBy(/\[fixer\][^]*\[whole\]/));
  expect(result.output).not.toContain("[each]");
});

test.each([
  ["configs/strict.json", ["a"]],
  ["configs/shared.json", ["a", "b"]],
  ["b/tsconfig.json", ["b"]],
  ["package-lock.json", ["a", "b"]],
  ["configs/other.json", []],
])("a change to %s starts tsc in %j", async (path, folders) => {
  const { repo } = withTasks(
    { types: { run: "tsc", files: "*.ts", each: "tsconfig.json" } },
    {
      "a/tsconfig.json": '{ "extends": "../configs/strict" }',
      "b/tsconfig.json": '{ "extends": "@team/configs/shared.json" }',
      "configs/strict.json": '{ "extends": "./shared.json" }',
    },
  );
  repo.script("node_modules/.bin/tsc", "exit 1");
  const { findings } = await repo.stage({ [path]: "{}\n" }).report();
  expect(findings.map(({ message }) => message.at(-2)).sort()).toEqual(folders);
});
