import { describe, expect, test } from "vitest";
import { isRunning } from "../../../src/system/process-tree.js";
import { numberedFiles } from "../../support/files.js";
import { Folder } from "../../support/folder.js";
import { cli, realGit } from "../../support/paths.js";
import { withTasks } from "../../support/tasks.js";
import { until } from "../../support/until.js";

describe("while a slow task runs", () => {
  const wait = 'touch "$OUT/started"; until [ -e "$OUT/go" ]; do sleep 0.02; done';
  async function during(work: (repo: Folder) => void) {
    const { repo, out } = withTasks({
      slow: { run: `${wait}; sed -i.old s/a/A/ {files}`, fix: true },
    });
    const commit = repo.stage({ a: "a\n1\n2\n3\n" }).start(realGit, ["commit", "-m", "Change"]);
    await until(() => out.has("started"));
    work(repo);
    out.write({ go: "" });
    return { repo, ...(await commit.ended) };
  }

  test("a save survives", async () => {
    const { repo, status } = await during((repo) => repo.write({ a: "a\n1\n2\n3\nsaved\n" }));
    expect([status, repo.blob("HEAD:a"), repo.read("a")]).toEqual([
      0,
      "A\n1\n2\n3\n",
      "A\n1\n2\n3\nsaved\n",
    ]);
  });

  test("a file that is staged is not committed unjudged", async () => {
    const { repo, status, output } = await during((repo) => repo.stage({ a: "staged\n" }));
    expect([status, output, repo.blob(":a")]).toEqual([
      1,
      expect.stringContaining("has not been checked"),
      "staged\n",
    ]);
  });

  // The second child ignores SIGTERM, in a process group of its own.
  const stubborn = `spawn("sh", ["-c", process.argv[1]], { detached: true, stdio: "inherit" })`;
  const family = `sleep 600 & echo $! > "$OUT/a"
node -e 'child_process.${stubborn}' 'trap "" TERM; echo $ > "$OUT/b"; touch "$OUT/started"; exec sleep 600' & wait`;
  const survivors = (out: Folder) => ["a", "b"].filter((name) => isRunning(Number(out.read(name))));

  test("the timeout ends its whole process tree", async () => {
    const { repo, out } = withTasks({ hang: { run: family, timeout: "2s" } });
    expect(repo.stage({ a: "" }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("timed out after 2s"),
    });
    await until(() => survivors(out).length === 0);
  });

  test("Ctrl-C does too, and exits 130", async () => {
    const { repo, out } = withTasks({ hang: family });
    const run = repo.stage({ a: "" }).start(process.execPath, [cli, "check"]);
    await until(() => out.has("started"));
    run.signal("SIGINT");
    expect((await run.ended).status).toBe(130);
    await until(() => survivors(out).length === 0);
  });

  test("after kill -9 its process group ends, and the next run recovers the lock", async () => {
    const { repo, out } = withTasks({
      hang: '[ -e "$OUT/a" ] && exit; sleep 600 & echo $! > "$OUT/a"; touch "$OUT/started"; wait',
    });
    const run = repo.stage({ a: "" }).start(process.execPath, [cli, "check"]);
    await until(() => out.has("started"));
    run.signal("SIGKILL");
    expect(repo.commit().status).toBe(0);
    await until(() => !isRunning(Number(out.read("a"))));
  });

  test("a second run in the same worktree waits its turn", async () => {
    const { repo } = withTasks({ alone: 'mkdir "$OUT/busy" && sleep 0.3 && rmdir "$OUT/busy"' });
    repo.stage(numberedFiles(3, String));
    const runs = [1, 2, 3].map(() => repo.start(process.execPath, [cli, "check"]).ended);
    expect((await Promise.all(runs)).map(({ status }) => status)).toEqual([0, 0, 0]);
  });
});
