import { expect, test } from "vitest";
import { blockedBy, passed, withTasks } from "../support/tasks.js";

const fixer = (run: string) => ({ run, fix: true });

test.each([
  ["! grep b {files}", "sed -i s/a/b/ {files}", blockedBy("[lint]")],
  ["! grep a {files}", "sed -i s/a/b/ {files}", passed],
  ["sed -i s/b/a/ {files}", "sed -i s/a/b/ {files}", blockedBy("undo each other")],
])("the linter %s sees what the later fixer %s leaves", (lint, format, result) => {
  const { repo } = withTasks({ lint: fixer(lint), format: fixer(format) });
  expect(repo.stage({ f: "a\n" }).commit()).toMatchObject(result);
});

test("a linter fixes what a later fixer brings, and a counter is raised only once", () => {
  const { repo } = withTasks({
    count: fixer("echo 1 >> {files}"),
    lint: fixer("sed -i 's/a/b/; s/c/d/' {files}"),
    format: fixer("sed -i s/b/c/ {files}"),
  });
  expect(repo.stage({ f: "a\n" }).commit()).toMatchObject(passed);
  expect(repo.blob("HEAD:f")).toBe("d\n1\n");
});

test.each([
  ["sed -i '/^[<=>]/d' {files}", 0],
  ["true {files}", 1],
])("a check's error on a line that the fixer %s may remove gives %i", (run, status) => {
  const { repo, out } = withTasks(
    { strip: fixer(run), test: 'touch "$OUT/ran"' },
    {},
    { checks: { "conflict-markers": "error" } },
  );
  const text = ["<", "=", ">"].map((mark) => `${mark.repeat(7)}${mark === "=" ? "" : " a"}\n`);
  const result = repo.stage({ f: `a\n${text.join("")}` }).commit();
  expect([result.status, out.has("ran")], result.output).toEqual([status, status === 0]);
});
