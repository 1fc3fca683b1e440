// Each folder beside this file holds what one release left in a repository: the hook script that
// it installed, and the record of a fix to notes.txt. They stand for users' files, so never edit them.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { projectRoot } from "../support/paths.js";
import { repository } from "../support/repository.js";

const lines = "1\n2\n3\n4\n";

describe.each(["0.1.0"])("after an upgrade from %s, with no new install", (release) => {
  const fixture = (name: string) =>
    readFileSync(`${import.meta.dirname}/${release}/${name}`, "utf8");

  /** The old hooks and their record of paths, with this package where the old one was. */
  function upgraded(policy: string) {
    const repo = repository()
      .policy(policy)
      .seed({ "notes.txt": lines, ".gitignore": "node_modules\n" });
    for (const hook of ["pre-commit", "pre-merge-commit", "commit-msg", "pre-push"])
      repo.script(`.git/hooks/${hook}`, fixture("hook"));
    const paths = [process.execPath, repo.path("node_modules/stagegate"), "node_modules/stagegate"];
    return repo
      .write({ ".git/hooks/stagegate.paths": `${paths.join("\n")}\n` })
      .link("node_modules/stagegate", projectRoot);
  }

  test("its hooks block, fix and commit, and the fix can be undone", () => {
    const repo = upgraded(`push: true
checks: { trailing-whitespace: { fix: true }, commit-message: { deny: wip } }
tasks: { lint: { run: "! grep bad {files}", files: "*.txt" } }`);
    expect(repo.stage({ "a.txt": "bad\n" }).commit().stderr).toContain("[lint]");
    expect(repo.stage({ "a.txt": "good\n" }).tryGit("commit", "-m", "wip").stderr).toContain(
      "[commit-message]",
    );
    expect(repo.stage({ "a.txt": "good \n" }).commit().status).toBe(0);
    expect([repo.blob("HEAD:a.txt"), repo.read("a.txt")]).toEqual(["good\n", "good\n"]);
    expect(repo.stagegate("fix", "--undo").status).toBe(0);
    expect([repo.blob(":a.txt"), repo.read("a.txt")]).toEqual(["good \n", "good \n"]);

    const remote = repository("--bare").root;
    expect(repo.tryGit("push", remote, "main").status).toBe(0);
    expect(repo.seed({ "a.txt": "bad\n" }).tryGit("push", remote, "main").stderr).toContain(
      "push blocked",
    );
  });

  test("its undo record brings back the staged and the unstaged content", () => {
    const repo = upgraded("checks: { trailing-whitespace: { fix: true } }")
      .stage({ "notes.txt": `${lines}staged\n` })
      .write({
        "notes.txt": `unstaged\n${lines}staged\n`,
        ".git/stagegate/undo.json": fixture("undo.json"),
      });
    repo.sh("chmod 644 notes.txt");
    expect(repo.stagegate("fix", "--undo").status).toBe(0);
    expect([repo.blob(":notes.txt"), repo.read("notes.txt")]).toEqual([
      `${lines}staged \n`,
      `unstaged\n${lines}staged \n`,
    ]);
  });
});
