// What someone sees while tasks run.
import { expect, test } from "vitest";
import { cli } from "../support/paths.js";
import { slowAndBad } from "../support/slow-tasks.js";
import { withTasks } from "../support/tasks.js";
import { until } from "../support/until.js";

test("without a terminal the failure comes as plain lines, and a report on stdout is still whole", async () => {
  const { repo, out } = slowAndBad();
  const run = repo.start("sh", ["-c", `'${process.execPath}' '${cli}' check 2>"$OUT/log"`]);
  await until(() => out.has("log") && out.read("log").includes("broken"));
  out.write({ go: "" });
  expect((await run.ended).output).toContain("[bad]\nbroken\n");
  expect(out.read("log")).not.toContain("\x1b");
});

const tidy = "sleep 0.8; echo tidy >a";
const lint = "! grep messy a";

test.each([
  ["fix", { lint, tidy }],
  ["commit", { lint: { run: lint, fix: true }, tidy: { run: tidy, fix: true } }],
  ["commit", { lint, tidy: `${tidy}; git add a` }],
])("a failure that a later fix removes is not printed: %s %j", (command, tasks) => {
  const repo = withTasks(tasks).repo.stage({ a: "messy\n" });
  const { status, output } = command === "fix" ? repo.stagegate("fix") : repo.commit();
  expect([status, output]).toEqual([0, expect.not.stringContaining("error")]);
});
