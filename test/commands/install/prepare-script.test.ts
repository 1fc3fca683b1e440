import { expect, test } from "vitest";
import { repository } from "../../support/repository.js";

test.each([
  ["hooks are off", "git config core.hooksPath /dev/null", {}],
  ["the hooks folder cannot be made", "touch .git/hooks", {}],
  ["the repository is another user's", "true", { GIT_TEST_ASSUME_DIFFERENT_OWNER: "1" }],
])("in a prepare script, it is only a note that %s", (_, setUp, variables) => {
  const repo = repository();
  repo.sh(setUp);
  expect(repo.with(variables).stagegate("install").status).toBe(2);
  expect(
    repo.with({ ...variables, npm_lifecycle_event: "prepare" }).stagegate("install"),
  ).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("no hooks installed"),
  });
});

test("in a prepare script, a broken policy still gets hooks, which then report it", () => {
  const repo = repository().policy("checks: { nonsense: error }");
  expect(repo.with({ npm_lifecycle_event: "prepare" }).stagegate("install").status).toBe(0);
  expect(repo.commit()).toMatchObject({ status: 1, stderr: expect.stringContaining("nonsense") });
});
