import { expect, test } from "vitest";
import { repository } from "../support/repository.js";

const policy = "checks: { trailing-whitespace: error }\n";

test("an ignored policy applies without advice to stage it, for as long as it is ignored", () => {
  const repo = repository().seed().write({ ".stagegate.yaml": policy }).install();
  const advice = "git add :/.stagegate.yaml";
  expect(repo.stage({ a: "a\n" }).commit().stderr).toContain(advice);
  repo.write({ ".git/info/exclude": ".stagegate.yaml\n" });
  expect(repo.stage({ a: "a \n" }).commit()).toMatchObject({
    status: 1,
    stderr: expect.not.stringContaining(advice),
  });
  expect(repo.stagegate("doctor")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Git ignores it"),
  });
  const calls = repo.stage({ a: "b\n" }).gitCalls((traced) => traced.commit());
  expect(calls.join("\n")).not.toContain("check-ignore");
  repo.write({ ".git/info/exclude": "" });
  expect(repo.stage({ a: "c\n" }).commit().stderr).toContain(advice);
});

test("an ignored policy beside a staged one is named by doctor only", () => {
  const repo = repository()
    .seed({ ".stagegate.yml": policy, ".gitignore": ".stagegate.yaml\n" })
    .write({ ".stagegate.yaml": policy })
    .install();
  expect(repo.stage({ a: "a\n" }).commit().stderr).not.toContain("git add");
  expect(repo.stagegate("doctor")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(".stagegate.yaml has no effect"),
  });
});
