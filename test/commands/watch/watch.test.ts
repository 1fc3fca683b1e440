import { afterEach, expect, test } from "vitest";
import { isRunning } from "../../../src/system/process-tree.js";
import { Folder } from "../../support/folder.js";
import { cli } from "../../support/paths.js";
import { passed, withTasks } from "../../support/tasks.js";
import { until } from "../../support/until.js";

const watchers: ReturnType<Folder["start"]>[] = [];
afterEach(async () => {
  for (const watcher of watchers.splice(0)) {
    watcher.signal("SIGKILL");
    await watcher.ended;
  }
});

async function watch(repo: Folder) {
  const watcher = repo.start(process.execPath, [cli, "watch"]);
  watchers.push(watcher);
  let seen = 0;
  /** Waits for this text to follow the last that was waited for. */
  async function says(text: string) {
    await until(() => watcher.output().includes(text, seen));
    seen = watcher.output().indexOf(text, seen) + text.length;
  }
  await says("watching what is staged");
  return { ...watcher, says };
}

const linesOf = (out: Folder) => (out.has("log") ? out.read("log").trim().split("\n") : []);
/** It notes what it saw, and on "slow" goes on only once $OUT/go is there. */
const gated = `cat a.txt >> "$OUT/log"; echo $$ > "$OUT/pid"
! grep -q slow a.txt || until test -e "$OUT/go"; do sleep 0.05; done`;
const files = { "a.txt": "start\n" };

async function whileRunning(tasks: Record<string, unknown>) {
  const { repo, out } = withTasks(tasks, files);
  const watcher = await watch(repo);
  repo.stage({ "a.txt": "slow\n" });
  await until(() => out.has("pid") && out.read("pid").endsWith("\n"));
  return { repo, out, watcher, pid: Number(out.read("pid")) };
}

test("it shows each result, changes nothing, and the commit takes over its results", async () => {
  const { repo, out } = withTasks(
    {
      format: {
        run: 'echo format >> "$OUT/log"; sed -i s/ugly/neat/ {files}',
        fix: true,
        cache: true,
      },
      lint: {
        run: 'echo lint >> "$OUT/log"; ! grep -e bad -e ugly a.txt',
        always: true,
        cache: true,
      },
      bound: { run: 'echo bound >> "$OUT/log"', in: "worktree", hook: "pre-commit", files: "*.md" },
    },
    files,
    { checks: { "trailing-whitespace": "error" } },
  );
  const watcher = await watch(repo);
  await watcher.says("nothing is staged");
  expect(linesOf(out)).toEqual([]);
  repo.stage({ "a.txt": "bad \n" });
  await watcher.says("1:4 error: trailing whitespace");
  await watcher.says("failed with 2 errors");

  repo.stage({ "a.txt": "ugly\n", "b.md": "b\n" });
  const index = repo.bytes(".git/index");
  await watcher.says("would fix a.txt [format]");
  await watcher.says("with those fixes, passed (2 files, 1 check, 2 tasks; skipped: bound)");
  expect([repo.bytes(".git/index"), repo.read("a.txt")]).toEqual([index, "ugly\n"]);
  out.write({ log: "" });
  expect(repo.commit().stderr).toContain("cached: format, lint");
  await watcher.says("nothing is staged");
  expect([repo.blob("HEAD:a.txt"), linesOf(out)]).toEqual(["neat\n", ["bound"]]);
});

test("a newer index cancels the stale run, and a refresh of the same one does not", async () => {
  const { repo, out, watcher, pid } = await whileRunning({ test: gated });
  expect(watcher.output()).toContain("The commit will run these again");
  repo.sh("touch -d yesterday a.txt; git status; sleep 1");
  expect([isRunning(pid), linesOf(out)]).toEqual([true, ["slow"]]);
  repo.stage({ "a.txt": "quick\n" });
  await watcher.says("stagegate: passed");
  expect([isRunning(pid), linesOf(out)]).toEqual([false, ["slow", "quick"]]);
});

test("a commit joins the run of its snapshot, but waits for no task that it must repeat", async () => {
  // Git sets this variable only for a hook.
  const endless = 'test "$GIT_AUTHOR_DATE" || sleep 600';
  const { repo, out } = await whileRunning({ test: { run: gated, cache: true }, endless });
  const commit = repo.start("git", ["commit", "-m", "Change"]);
  const waiting = `find "\${XDG_CACHE_HOME:-$HOME/.cache}" .git -path '*/waiting/*' 2>&1 || true`;
  await until(() => /\/waiting\/\d/.test(repo.sh(waiting)));
  out.write({ go: "" });
  expect(await commit.ended).toMatchObject({
    status: 0,
    output: expect.stringContaining("cached: test"),
  });
  expect(linesOf(out)).toEqual(["slow"]);
}, 60_000);

test.each(["-a", "a.txt"])("commit %s does not wait for a stale run", async (argument) => {
  const { repo, out, pid } = await whileRunning({ test: { run: gated, cache: true } });
  expect(repo.write({ "a.txt": "quick\n" }).commit(argument)).toMatchObject(passed);
  expect([isRunning(pid), linesOf(out)[1]]).toEqual([false, "quick"]);
});

test.each([
  [
    "shares one result",
    {
      quick: { run: "true", always: true, cache: true, inputs: [] },
      test: { run: gated, cache: true },
    },
  ],
  [
    "must repeat a task",
    { test: gated, later: { run: "true", always: true, cache: true, inputs: [], after: "test" } },
  ],
])("a commit that %s does not wait for a stale run", async (_, tasks) => {
  const { repo, pid } = await whileRunning(tasks);
  expect(repo.write({ "a.txt": "quick\n" }).commit("-a").status).toBe(0);
  expect(isRunning(pid)).toBe(false);
});

test("after being cancelled, it comes back to its own snapshot", async () => {
  const { repo, out, watcher } = await whileRunning({ test: { run: gated, cache: true } });
  expect(repo.stagegate("exec", "--", "touch", out.path("go")).status).toBe(0);
  await watcher.says("stagegate: passed");
});

test.each(["SIGKILL", "SIGINT", "SIGSTOP"] as const)(
  "after %s, nothing blocks a commit",
  async (signal) => {
    const { repo, watcher, pid } = await whileRunning({ test: { run: gated, cache: true } });
    watcher.signal(signal);
    if (signal !== "SIGSTOP") await until(() => !isRunning(pid));
    expect(repo.stage({ "a.txt": "quick\n" }).commit()).toMatchObject(passed);
  },
);

test("it asks for a restart when a checkout brings other tasks, and runs none of them", async () => {
  const { repo, out } = withTasks({ test: gated }, files);
  repo.git("switch", "-qc", "other");
  repo
    .policy(JSON.stringify({ tasks: { test: 'echo foreign >> "$OUT/log"' } }))
    .seed()
    .git("switch", "-q", "-");
  const watcher = await watch(repo);
  repo.git("switch", "-q", "other");
  await watcher.says("restart stagegate watch");
  repo.stage({ "a.txt": "quick\n" }).sh("sleep 2; git switch -q -");
  await watcher.says("stagegate: passed");
  expect(linesOf(out)).toEqual(["quick"]);
});

test("it outlives a broken policy, the loss of its folder and a soft reset", async () => {
  const { repo } = withTasks({}, { "inner/a.txt": "a\n" });
  const watcher = await watch(repo.at("inner"));
  repo.policy("tasks: [");
  await watcher.says(".stagegate.yaml:");
  repo.sh("git checkout -q HEAD .stagegate.yaml; git rm -rq inner");
  await watcher.says("stagegate: passed");
  repo.seed();
  await watcher.says("nothing is staged");
  repo.git("reset", "--soft", "HEAD~");
  await watcher.says("stagegate: passed");
});

test("idle, it starts no git", async () => {
  const { repo, out } = withTasks({ test: gated }, files);
  const watcher = await watch(repo.with({ GIT_TRACE: out.path("trace") }));
  await watcher.says("nothing is staged");
  const trace = out.read("trace");
  repo.write({ "a.txt": "edited\n" }).sh("sleep 1");
  expect(out.read("trace")).toBe(trace);
});
