import { describe, expect, test } from "vitest";
import { counterparts } from "../../../src/runners/pre-commit/equivalent-checks.js";
import { migrate } from "../../../src/commands/migrate/migrate.js";
import { applySetup, counterpartCases, withCommonHook } from "../../support/equivalent-checks.js";
import { Folder } from "../../support/folder.js";

test("every counterpart has a case", () => {
  expect(new Set(counterpartCases.map(([id]) => id))).toEqual(new Set(Object.keys(counterparts)));
});

// equivalent-checks.tools.test.ts shows that these are prek's results.
describe.each(counterpartCases)("%s %j", (id, args, good, bad) => {
  test("gives prek's results, and the same after migrate", async () => {
    const repo = withCommonHook(id, args);
    const { text } = await migrate(repo.root, [
      { tool: "pre-commit", path: ".pre-commit-config.yaml" },
    ]);
    const config = new Folder().write({ "p.yaml": text }).path("p.yaml");
    for (const [setup, ok] of [
      [good, true],
      [bad, false],
    ] as const) {
      applySetup(repo, setup);
      const report = await repo.report();
      expect(report.ok).toBe(ok);
      expect((await repo.report({ config })).findings).toEqual(report.findings);
    }
  });
});
