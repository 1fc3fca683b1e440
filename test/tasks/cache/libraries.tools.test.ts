import { expect } from "vitest";
import { Folder } from "../../support/folder.js";
import { withTasks } from "../../support/tasks.js";
import { testWith } from "../../support/tools.js";

testWith("python3")("a cached pass ends with a change in the user's own site-packages", () => {
  const task = { run: 'python3 -B -c "import library"', cache: true };
  const repo = withTasks({ test: task }).repo.with({ PYTHONUSERBASE: new Folder().root });
  const site = new Folder(repo.sh("python3 -m site --user-site")).write({ "library.py": "" });
  repo.stage({ a: "" }).stagegate("check");
  expect(repo.stagegate("check").output).toContain("cached: test");
  site.write({ "library.py": "raise SystemExit(1)" });
  expect(repo.stagegate("check").status).toBe(1);
});
