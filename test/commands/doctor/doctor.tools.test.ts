import { describe } from "vitest";
import { expectRepaired } from "../../support/doctor.js";
import { testWith } from "../../support/tools.js";

describe("doctor", () => {
  testWith("pre-commit").each([
    [
      `echo 'repos: [{repo: local, hooks: [{id: a, name: a, entry: ls, language: system}]}]' >.pre-commit-config.yaml
      git add .; git rm -qf .stagegate.yaml; pre-commit install`,
      "both run",
    ],
  ])("after %s it fails, and its command fixes that", expectRepaired);
});
