import { expect, test } from "vitest";
import { checkIds } from "../../../src/checks/registry.js";
import { Folder } from "../../support/folder.js";
import { repository } from "../../support/repository.js";

test("explain lists every check, and shows one as the policy resolves it", () => {
  const overview = new Folder().stagegate("explain").stdout;
  expect(checkIds.filter((id) => !overview.includes(id))).toEqual([]);
  const page = repository()
    .policy("checks: {large-files: {max: 1.5 mb}}")
    .stagegate("explain", "large-files").stdout;
  expect(page).toContain("In .stagegate.yaml\n  level: error\n  max: 1.5MB\n");
});

test("every check is explained in plain text that fits a terminal", () => {
  const repo = repository().policy("extends: strict");
  for (const id of checkIds)
    expect(repo.stagegate("explain", id).stdout).not.toMatch(/\]\(|`|\*\*\w|^.{100}/m);
});
