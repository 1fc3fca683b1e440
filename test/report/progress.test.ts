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

test("fix prints no failure that a later task fixes", () => {
  const { repo } = withTasks({ lint: "! grep messy a", tidy: "sleep 0.8; echo tidy >a" });
  const { status, output } = repo.stage({ a: "messy\n" }).stagegate("fix");
  expect([status, output]).toEqual([0, expect.not.stringContaining("error")]);
});
