import { expect, test } from "vitest";
import { repository } from "../support/repository.js";

test.each([
  ["tasks: {a: {files: '*'}}", '1:9: the task "a" has no run'],
  ["tasks: {a: {run: x, after: lnt}, lint: x}", 'Did you mean "lint"?'],
  ["tasks: {a: {run: x, after: b}, b: {run: x, after: a}}", "cycle: a > b > a"],
  ["tasks: {a: {run: x, cwd: ../b}}", "expected a folder of the repository"],
  ["tasks: {a: {run: x, timeout: 5}}", "a time such as 30s"],
  [`tasks: {a: "sh -c 'x {files}'"}`, "{files} stands inside quotes"],
  ["link: [.git]", "expected a folder of the repository"],
])("the policy %s is refused", (policy, reason) => {
  expect(repository().policy(policy).stagegate("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});

test("an inherited task can be adjusted or turned off", async () => {
  const repo = repository().stage({ "base.yaml": 'tasks: {a: "false", b: "false"}\n' });
  expect(
    await repo.policy("extends: ./base.yaml\ntasks: {a: {level: warn}, b: off}").findings(),
  ).toEqual(["(warn) a"]);
  expect(repo.stagegate("explain", "a").stdout).toContain("level: warn");
});
