import { expect, onTestFinished } from "vitest";
import { parse } from "yaml";
import { Folder } from "../../support/folder.js";
import { needing } from "../../support/init.js";
import { cli } from "../../support/paths.js";
import { repository } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";
import { until } from "../../support/until.js";

function newProject() {
  return repository().write({
    "package.json": needing({ prettier: "^3", "@commitlint/cli": "^20" }),
    ".prettierrc": "{}\n",
    ".commitlintrc.json": "{}\n",
  });
}

async function atQuestion(repo: Folder) {
  const socket = new Folder().path("socket");
  const tmux = (...args: string[]) => repo.must("tmux", ["-S", socket, "-f", "/dev/null", ...args]);
  const command = `trap : INT; '${process.execPath}' '${cli}' init; echo status $?; cat`;
  tmux("new-session", "-d", "-x", "100", "-y", "50", command);
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p");
  await until(() => screen().includes("[Y/n]"));
  return async (...keys: string[]) => {
    tmux("send-keys", ...keys);
    await until(() => screen().includes("status"));
    return screen();
  };
}

testWith("tmux")(
  "yes turns them on, with their hook, and names the unstaged settings",
  async () => {
    const repo = newProject();
    for (const tool of ["prettier", "commitlint"]) repo.script(`node_modules/.bin/${tool}`, "");
    const answer = await atQuestion(repo);
    const screen = await answer("what", "Enter", "y", "Enter");
    expect(screen).toContain("git add :/.stagegate.yaml :/.prettierrc :/.commitlintrc.json");
    expect(Object.keys(parse(repo.read(".stagegate.yaml")).tasks)).toEqual([
      "prettier",
      "commitlint",
    ]);
    expect(repo.has(".git/hooks/commit-msg")).toBe(true);
  },
);

for (const keys of [["n", "Enter"], ["C-c"], ["C-d"]]) {
  testWith("tmux")(
    `${keys[0]} leaves the hooks installed and the tasks commented out`,
    async () => {
      const repo = newProject();
      const answer = await atQuestion(repo);
      expect(await answer(...keys)).toMatch(/\nThey are commented out[^]*status 0/);
      expect(repo.read(".stagegate.yaml")).toContain("\n#   prettier:\n");
      expect(repo.has(".git/hooks/pre-commit")).toBe(true);
    },
  );
}

testWith("tmux")("an edit that is made during the question stays", async () => {
  const repo = newProject();
  const answer = await atQuestion(repo);
  repo.write({ ".stagegate.yaml": "# mine\n" });
  expect(await answer("Enter")).toContain("has changed meanwhile");
  expect(repo.read(".stagegate.yaml")).toBe("# mine\n");
});
