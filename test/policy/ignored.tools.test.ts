import { expect } from "vitest";
import { repository } from "../support/repository.js";
import { testWith } from "../support/tools.js";

testWith("pre-commit")("an ignored pre-commit config is not blamed for a hook's failure", () => {
  const hook = { id: "left", name: "left", language: "system", entry: "false", exclude: "(?>no)" };
  const repo = repository()
    .seed({ ".gitignore": ".pre-commit-config.yaml\n" })
    .write({
      ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: "local", hooks: [hook] }] }),
    });
  const { status, output } = repo.stage({ a: "" }).stagegate("check");
  expect([status, output]).toEqual([1, expect.stringContaining("hook id: left")]);
  expect(output).not.toContain(".pre-commit-config.yaml");
});
