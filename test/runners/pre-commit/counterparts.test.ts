import { beforeAll, describe, expect, test } from "vitest";
import { counterparts } from "../../../src/foreign/pre-commit/counterparts.js";
import { counterpartCases } from "../../support/counterparts.js";
import { Folder } from "../../support/folder.js";
import { pathWith } from "../../support/packages.js";
import { withPreCommitConfig } from "../../support/pre-commit.js";

test("every counterpart has a case", () => {
  expect(new Set(counterpartCases.map(([id]) => id))).toEqual(new Set(Object.keys(counterparts)));
});

let withPrek: string;
beforeAll(() => void (withPrek = pathWith("@j178/prek@0.5.3")));

describe.each(counterpartCases)("%s %j", (id, args, good, bad) => {
  const isInPrek = ![
    "check-byte-order-marker",
    "detect-aws-credentials",
    "forbid-submodules",
    "name-tests-test",
  ].includes(id);

  test("gives prek's verdicts, and the same after migrate", async () => {
    const repo = withPreCommitConfig(
      { repos: [{ repo: "builtin", hooks: [{ id, args }] }] },
      { tracked: "old \n" },
    );
    repo.link("link", "tracked").git("add", "link");
    const config = new Folder()
      .write({ "p.yaml": repo.seed().stagegate("migrate", "--dry-run").stdout })
      .path("p.yaml");
    for (const [setup, ok] of [
      [good, true],
      [bad, false],
    ] as const) {
      if (typeof setup === "string") repo.sh(setup);
      else repo.stage(setup);
      const report = await repo.report();
      expect(report.ok).toBe(ok);
      expect((await repo.report({ config })).findings).toEqual(report.findings);
      if (isInPrek)
        expect(repo.with({ PATH: withPrek }).run("prek", ["run"]).status).toBe(ok ? 0 : 1);
    }
  });
});
