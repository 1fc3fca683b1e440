import { expect, onTestFinished } from "vitest";
import { slowAndBad } from "../support/slow-tasks.js";
import { withTasks } from "../support/tasks.js";
import { testWith } from "../support/tools.js";
import { until } from "../support/until.js";

function inTerminal({ repo, out } = slowAndBad()) {
  const tmux = (...args: string[]) =>
    repo.must("tmux", ["-S", out.path("socket"), "-f", "/dev/null", ...args]);
  tmux(
    "new-session",
    "-d",
    "-x",
    "80",
    "-y",
    "40",
    "trap : INT; git commit -m Change; echo status $?; cat",
  );
  onTestFinished(() => void tmux("kill-server"));
  return { out, tmux, screen: (...options: string[]) => tmux("capture-pane", "-p", ...options) };
}

testWith("tmux")(
  "a terminal gets a live list, the failure at once and in colour, and no second copy",
  async () => {
    const { out, screen } = inTerminal();
    await until(() => /broken[^]*wide/.test(screen()));
    expect(screen()).toMatch(
      /^error: failed with exit code 1 \[bad\]\nbroken\n\nstagegate: running tasks\n {2}failed +bad +\d+\.\ds\n {2}running +slow +\d+\.\ds\n +\| two\n +\| ghp_\*+\n +\| wide .*\n {2}waiting +later$/,
    );
    expect(screen("-e")).toMatch(/\x1b\[31m(\x1b\[49m)?broken/);
    out.write({ go: "" });
    await until(() => screen().includes("status 1"));
    expect(screen().match(/broken|running|as shown above/g)).toEqual(["broken", "as shown above"]);
  },
);

testWith("tmux")("a terminal forces no colour on output that a script reads", async () => {
  const line = 'test "$(node -p true)" = true';
  const { repo, out } = withTasks({ line, node: "node check.cjs" });
  repo.stage({ "check.cjs": `require("child_process").execSync(${JSON.stringify(line)});\n` });
  const { screen } = inTerminal({ repo, out });
  await until(() => screen().includes("status"));
  expect(screen()).toContain("status 0");
});

testWith("tmux")("Ctrl-C keeps what was printed", async () => {
  const { tmux, screen } = inTerminal();
  await until(() => screen().includes("wide"));
  tmux("send-keys", "C-c");
  await until(() => screen().includes("interrupted"));
  expect(screen()).toMatch(/broken\n[^]*running +slow[^]*interrupted/);
});

const [lint, tidy] = ["! grep messy a", "sleep 1; echo tidy >a"];

testWith("tmux").each([
  { lint: { run: lint, fix: true }, tidy: { run: tidy, fix: true } },
  { lint, tidy: `${tidy}; git add a` },
])("a commit prints no failure that a later task fixes: %j", async (tasks) => {
  const { repo, out } = withTasks(tasks);
  const { screen } = inTerminal({ repo: repo.stage({ a: "messy\n" }), out });
  await until(() => screen().includes("status"));
  expect(screen()).toContain("status 0");
  expect(screen()).not.toContain("error");
});
