// Which programs a task gets when the PATH is not the one that the user had at `install`.
import { describe, expect, test } from "vitest";
import { barePath } from "../support/bare-path.js";
import { Folder } from "../support/folder.js";
import { withTasks } from "../support/tasks.js";

const providing = (word: string, name = "tool") =>
  new Folder().script(name, `echo ${word} >>"$OUT/log"`).root;
const empty = () => new Folder().root;

function installedWith(folders: string[], tasks: Record<string, unknown> = { a: "tool" }) {
  const { repo, out } = withTasks(tasks);
  repo.with({ PATH: folders.join(":") }).install();
  let count = 0;
  function commitWith(later: string[], env = {}, place = repo) {
    out.write({ log: "" });
    const { status, output } = place
      .stage({ a: `${count++}\n` })
      .with({ ...repo.env, PATH: later.join(":"), ...env })
      .commit();
    return status === 0 ? out.read("log").trim() : output;
  }
  return { repo, out, commitWith };
}

describe("the recorded PATH", () => {
  test("serves a GUI client, and gives way to what the user has switched to", () => {
    const [own, local, system] = [
      providing("own"),
      empty(),
      `${providing("system")}:${barePath()}`,
    ];
    const { commitWith } = installedWith([own, local, system]);
    const other = providing("other");
    expect(commitWith([system])).toBe("own");
    expect(commitWith([local, system, empty()])).toBe("own");
    expect(commitWith([other, own, local, system])).toBe("other");
    expect(commitWith([other, local, system])).toBe("other");
    expect(commitWith([local, other, system])).toBe("other");
  });

  test("comes before a PATH that has lost most of it, unless an environment is active", () => {
    const [other, system] = [providing("other"), barePath()];
    const { commitWith } = installedWith([providing("own"), empty(), system]);
    expect(commitWith([other, system])).toBe("own");
    expect(commitWith([other, system], { VIRTUAL_ENV: other })).toBe("other");
  });

  test("serves conditions, files-from, events and pre-commit", () => {
    const runner = providing("runner", "pre-commit");
    const { commitWith } = installedWith([providing("own"), runner, barePath()], {
      a: {
        run: "pre-commit run a --files {files}",
        only: { run: "tool" },
        "files-from": "tool; echo a",
      },
      b: { run: "tool", hook: "post-commit" },
    });
    expect(commitWith([barePath()])).toBe("own\nown\nrunner\nown");
  });

  test("leaves out what a package manager adds for one command", () => {
    const { repo } = withTasks({ a: "tool" });
    const lasting = ["/opt/tools/node_modules/.bin", barePath()];
    const added = [
      repo.path("node_modules/.bin"),
      repo.path("../node_modules/.bin"),
      "/node_modules/.bin",
      "/npm/node-gyp-bin",
      "/tmp/xfs-1a",
      "/.npm/_npx/1/node_modules/.bin",
    ];
    repo.with({ PATH: [...added, ...lasting].join(":") }).install();
    expect(repo.read(".git/hooks/stagegate.paths").split("\n")[3]).toBe(lasting.join(":"));
  });

  test("gives each worktree its own staged programs", () => {
    const system = barePath();
    const { repo, commitWith } = installedWith([system]);
    repo.script("bin/tool", 'echo main >>"$OUT/log"').git("add", "bin");
    repo
      .seed()
      .with({ PATH: `${repo.path("bin")}:${system}` })
      .install();
    const second = new Folder();
    repo.git("worktree", "add", "-q", second.root);
    second.script("bin/tool", 'echo staged >>"$OUT/log"').git("add", "bin");
    second.script("bin/tool", 'echo unstaged >>"$OUT/log"');
    expect(commitWith([system], {}, second)).toBe("staged");
  });

  test("has a GUI commit use a terminal's cached pass, but not one of another program", () => {
    const [own, system] = [providing("own"), barePath()];
    const { repo, out } = installedWith([own, system], { a: { run: "tool", cache: true } });
    repo
      .stage({ a: "" })
      .with({ PATH: `${providing("other")}:${own}:${system}` })
      .stagegate("check");
    repo.with({ PATH: `${own}:${system}` }).stagegate("check");
    expect(repo.with({ PATH: system }).commit().status).toBe(0);
    expect(out.read("log")).toBe("other\nown\n");
  });

  test("is found in a hooks folder that all repositories share", () => {
    const home = new Folder();
    home.write({
      config: `[user]\nname = A\nemail = a@b.invalid\n[core]\nhooksPath = ${home.path("hooks")}\n`,
    });
    const { repo, out } = withTasks({ a: "tool" });
    const shared = repo.with({ GIT_CONFIG_GLOBAL: home.path("config") });
    shared.with({ PATH: `${providing("own")}:${barePath()}` }).install("--global");
    shared.stage({ a: "" }).with({ PATH: barePath() }).commit();
    expect(out.read("log")).toBe("own\n");
  });
});
