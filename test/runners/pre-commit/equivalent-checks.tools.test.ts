import { expect, test } from "vitest";
import { applySetup, counterpartCases, withCommonHook } from "../../support/equivalent-checks.js";
import { pathWith } from "../../support/tools.js";

const notInPrek = [
  "check-byte-order-marker",
  "detect-aws-credentials",
  "forbid-submodules",
  "name-tests-test",
];
const PATH = pathWith("prek");

test.each(counterpartCases.filter(([id]) => !notInPrek.includes(id)))(
  "prek's %s %j passes and fails what the built-in check does",
  (id, args, good, bad) => {
    const repo = withCommonHook(id, args).with({ PATH });
    for (const [setup, ok] of [
      [good, true],
      [bad, false],
    ] as const) {
      applySetup(repo, setup);
      expect(repo.run("prek", ["run"]).status).toBe(ok ? 0 : 1);
    }
  },
);
