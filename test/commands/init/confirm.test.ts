import { expect, test } from "vitest";
import { parse } from "yaml";
import { needing } from "../../support/init.js";
import { cli } from "../../support/paths.js";
import { repository } from "../../support/repository.js";

function newProject() {
  return repository().write({
    "package.json": needing({ prettier: "^3", "@commitlint/cli": "^20" }),
    ".prettierrc": "{}\n",
    ".commitlintrc.json": "{}\n",
  });
}

test("without a terminal, the tasks are listed and commented out", () => {
  const repo = newProject();
  const { stdout } = repo.run(process.execPath, [cli, "init"], "y\n");
  expect(stdout).toMatch(/prettier +Prettier .*\(\.prettierrc\)[^]*commented out/);
  expect(parse(repo.read(".stagegate.yaml"))).toEqual({ extends: "recommended" });
  expect(repo.has(".git/hooks/commit-msg")).toBe(false);
});

test("a policy, or another runner's config, means that no tasks are proposed", () => {
  const own = newProject().write({ ".stagegate.yaml": "# mine\n" });
  expect(own.stagegate("init").stdout).not.toContain("Prettier");
  expect(own.read(".stagegate.yaml")).toBe("# mine\n");
  const other = newProject().stage({ ".lintstagedrc.json": '{ "*": "prettier --write" }\n' });
  expect(other.stagegate("init").stdout).toContain("migrate --replace");
  expect(other.has(".stagegate.yaml")).toBe(false);
});
