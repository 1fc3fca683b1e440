import { cpSync, readdirSync, readlinkSync, renameSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Folder, temporaryFolder } from "../../support/folder.js";
import { projectRoot, realGit } from "../../support/paths.js";
import { installedRepository, repository } from "../../support/repository.js";

const blocks = (repo: Folder) =>
  repo
    .stage({ bad: `${Math.random()} \n` })
    .commit()
    .output.includes("commit blocked");

function withLocalCopy(repo: Folder) {
  for (const name of ["dist", "hooks", "package.json"]) {
    cpSync(`${projectRoot}/${name}`, repo.path(`node_modules/stagegate/${name}`), {
      recursive: true,
    });
  }
  repo.must(process.execPath, ["node_modules/stagegate/dist/cli.js", "install"]);
  return repo;
}

test("init writes a policy that works, and never overwrites one", () => {
  const repo = repository();
  expect(repo.stagegate("init").stdout).toContain("wrote .stagegate.yaml");
  repo.git("add", ".");
  expect(repo.commit().status).toBe(0);
  expect(blocks(repo)).toBe(true);
  expect(repo.write({ ".stagegate.yaml": "# mine\n" }).stagegate("init").status).toBe(0);
  expect(repo.read(".stagegate.yaml")).toBe("# mine\n");
});

describe("an existing hook", () => {
  test("runs first under its own name, beside its own files, and is restored exactly", () => {
    const repo = repository().script(
      ".git/hooks/pre-commit",
      '. "$(dirname "$0")/helper"; echo "$(basename "$0") $word"; test ! -f "$(dirname "$0")/../../stop"',
    );
    const listing = () => repo.sh("cd .git; ls -l hooks; ls -d hooks*; cat hooks/pre-commit");
    repo.write({ ".git/hooks/helper": "word=ran\n" });
    const before = listing();
    expect(repo.install().install().stage({ a: "a\n" }).commit().stderr).toMatch(
      /^pre-commit ran\nstagegate: passed.*\n$/,
    );
    expect(repo.write({ stop: "" }).stage({ b: "b\n" }).commit()).toMatchObject({
      status: 1,
      stderr: "pre-commit ran\n",
    });
    expect(repo.with({ STAGEGATE: "0" }).commit().status).toBe(1);
    expect(repo.stagegate("uninstall").status).toBe(0);
    expect(listing()).toBe(before);
  });

  test("may be a relative link to a script in any language", () => {
    const repo = repository().script(
      "tools/dispatch",
      "#!/usr/bin/env node\nconsole.log(require('path').basename(process.argv[1]))",
    );
    repo.link(".git/hooks/pre-commit", "../../tools/dispatch").install();
    expect(repo.commit("--allow-empty").stderr).toMatch(/^pre-commit\nstagegate: passed/);
    repo.stagegate("uninstall");
    expect(readlinkSync(repo.path(".git/hooks/pre-commit"))).toBe("../../tools/dispatch");
  });

  test("has what it stages checked", () => {
    const repo = repository()
      .script(".git/hooks/pre-commit", "echo 'x ' > made; git add made")
      .install();
    expect(repo.commit("--allow-empty").output).toContain("commit blocked");
  });

  test("is never overwritten by a second one", () => {
    const repo = repository()
      .script(".git/hooks/pre-commit", "echo first")
      .install()
      .script(".git/hooks/pre-commit", "echo second");
    expect(repo.stagegate("install")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("another tool has replaced"),
    });
    expect(repo.sh("cat .git/hooks*/pre-commit")).toMatch(/first[^]*second|second[^]*first/);
  });
});

describe("the hook survives", () => {
  test("being installed from a worktree that is then deleted", () => {
    const repo = withLocalCopy(repository().seed());
    const linked = new Folder();
    repo.git("worktree", "add", "-q", linked.root);
    expect(blocks(linked)).toBe(true);
    withLocalCopy(linked);
    repo.git("worktree", "remove", "--force", linked.root);
    expect(blocks(repo)).toBe(true);
  });

  test("a move of the repository", () => {
    const moved = new Folder(`${temporaryFolder()}/new place's`);
    renameSync(withLocalCopy(repository()).root, moved.root);
    expect(blocks(moved)).toBe(true);
  });

  test("a PATH without Node", () => {
    const bare = new Folder().link("git", realGit);
    expect(blocks(installedRepository().with({ PATH: bare.root }))).toBe(true);
  });

  test("the removal of the recorded Node, while PATH has another", () => {
    const repo = installedRepository();
    const record = ".git/hooks/stagegate.paths";
    repo.write({ [record]: repo.read(record).replace(/.*/, "/gone/node") });
    expect(blocks(repo)).toBe(true);
    expect(repo.with({ PATH: new Folder().link("git", realGit).root }).commit()).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Node.js was not found"),
    });
  });
});

test("when the package is gone, the commit stops and says what to do", () => {
  const repo = withLocalCopy(repository()).stage({ a: "a\n" });
  rmSync(repo.path("node_modules"), { recursive: true });
  const { status, stderr } = repo.commit();
  expect(status).toBe(1);
  expect(stderr).toContain("To reinstall: npm install");
  repo.sh(stderr.split("To uninstall: ")[1]);
  expect(repo.commit().status).toBe(0);
});

describe("core.hooksPath", () => {
  test("the repository's own gets the hooks, and no path of this machine", () => {
    const repo = repository().script(".githooks/pre-commit", "echo earlier");
    repo.git("config", "core.hooksPath", ".githooks");
    expect(blocks(repo.install())).toBe(true);
    expect(repo.commit().stderr).toMatch(/^earlier\n/);
    expect(repo.sh("cat .githooks/*")).not.toContain(projectRoot);
  });

  test("husky's gets a line, which uninstall takes away", () => {
    const repo = repository().write({ ".husky/pre-commit": "echo earlier\nexit 0\n" });
    repo.must(process.execPath, [`${projectRoot}/node_modules/husky/bin.js`]);
    expect(blocks(repo.install().install())).toBe(true);
    expect(repo.commit().stderr.match(/earlier|blocked(?= by)/g)).toEqual(["earlier", "blocked"]);
    repo.stagegate("uninstall");
    expect(readdirSync(repo.path(".husky"))).toEqual(["_", "pre-commit"]);
    expect(repo.read(".husky/pre-commit")).toBe("echo earlier\nexit 0\n");
  });

  test("a global one is written only when told to", () => {
    const home = new Folder().write({
      config: "[user]\nname = T\nemail = t@example.invalid\n[core]\nhooksPath = ~/hooks\n",
    });
    const variables = { HOME: home.root, GIT_CONFIG_GLOBAL: home.path("config") };
    const repo = repository().with(variables);
    expect(repo.stagegate("install")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("cli.js install --global"),
    });
    expect(home.has("hooks")).toBe(false);
    repo.install("--global");
    expect(blocks(repository().with(variables))).toBe(true);
  });

  test.each(["/dev/null", ""])("%j turns hooks off, which install says", (path) => {
    const repo = repository();
    repo.git("config", "core.hooksPath", path);
    expect(repo.stagegate("install")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("turns every git hook off"),
    });
  });
});

test("in a prepare script, no repository or no git is only a note", () => {
  const note = { status: 0, stdout: expect.stringContaining("no hooks installed") };
  expect(new Folder().with({ npm_lifecycle_event: "prepare" }).stagegate("install")).toMatchObject(
    note,
  );
  expect(
    repository().with({ npm_lifecycle_event: "prepare", PATH: "/nowhere" }).stagegate("install"),
  ).toMatchObject(note);
  expect(new Folder().stagegate("install").status).toBe(2);
});
