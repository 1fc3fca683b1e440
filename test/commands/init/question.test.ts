import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { cli, Folder, repository, until } from "../../support/repository.js";
import { testWith } from "../../support/tools.js";
import { needing } from "../../support/init.js";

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

test("without a terminal, the tasks are listed and commented out", () => {
  const repo = newProject();
  const { stdout } = repo.run(process.execPath, [cli, "init"], "y\n");
  expect(stdout).toMatch(/prettier +Prettier .*\(\.prettierrc\)[^]*commented out/);
  expect(parse(repo.read(".stagegate.yaml"))).toEqual({ extends: "recommended" });
  expect(repo.has(".git/hooks/commit-msg")).toBe(false);
});

test("a policy, or another runner's config, means that no tasks are proposed", () => {
  const own = newProject().write({ ".stagegate.yaml": "# mine\n" });
  expect(own.stagegate("init").stdout).not.toContain("Prettier");
  expect(own.read(".stagegate.yaml")).toBe("# mine\n");
  const other = newProject().stage({ ".lintstagedrc.json": '{ "*": "prettier --write" }\n' });
  expect(other.stagegate("init").stdout).toContain("migrate --replace");
  expect(other.has(".stagegate.yaml")).toBe(false);
});

testWith("tmux")(
  "yes turns them on, with their hook, and names the unstaged settings",
  async () => {
    const repo = newProject();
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
