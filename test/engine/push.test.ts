import { describe, expect, test } from "vitest";
import { textOfSize } from "../support/files.js";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";
import { withRemote } from "../support/remote.js";
import { guarded, repository } from "../support/repository.js";

const big = () => ({ big: textOfSize(600_000) });
const blocked = (text: string) => ({ status: 1, stderr: expect.stringContaining(text) });
const passed = (text: string) => ({
  status: 0,
  stderr: expect.stringContaining(`stagegate: passed (${text}`),
});

describe("pre-push", () => {
  test("a new branch is checked by its own commits, wherever HEAD is", () => {
    const { repo } = withRemote();
    repo.git("switch", "-qc", "bad");
    repo.seed(big()).git("rm", "-q", "big");
    repo.seed().git("switch", "-qc", "good", "main");
    repo.seed({ a: "a \n" }).seed({ a: "a\n" });
    expect(repo.tryGit("push", "origin", "bad")).toMatchObject(blocked("push blocked by 1 error"));
    expect(repo.tryGit("push", "origin", "good")).toMatchObject(passed("2 commits"));
  });

  test("several refs are all checked, and a commit that they share once", () => {
    const { repo } = withRemote();
    repo.seed(big()).sh("git branch one; git tag -a v1 -m Release; git switch -qc two");
    repo.seed({ a: "a \n" }).git("switch", "-q", "one");
    repo.seed({ b: "b \n" });
    expect(repo.tryGit("push", "origin", "one", "two", "v1")).toMatchObject(
      blocked("3 errors (3 commits"),
    );
    expect(repo.tryGit("push", "origin", "v1")).toMatchObject(blocked("1 error (1 commit"));
  });

  test("a deletion, an old commit's tag and a push of nothing pass in silence; a blob's tag is called unjudged", () => {
    const { repo } = withRemote();
    for (const refs of ["main:refs/tags/v1", ":refs/tags/v1", "main"])
      expect(repo.tryGit("push", "-q", "origin", refs)).toMatchObject({ status: 0, stderr: "" });
    repo.git("tag", "key", "HEAD:old");
    expect(repo.tryGit("push", "origin", "key")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("not checked"),
    });
  });

  test("a force push is checked by what it adds, even over commits that this clone lacks", () => {
    const { repo, remote } = withRemote();
    remote.sh("git update-ref refs/heads/main $(git commit-tree -p main -m Other main^{tree})");
    expect(repo.seed({ a: "a \n" }).tryGit("push", "-f", "origin", "main")).toMatchObject(
      blocked("1 error (1 commit"),
    );
    repo.git("reset", "-q", "--hard", "HEAD~1");
    expect(repo.seed({ a: "a\n" }).tryGit("push", "-f", "origin", "main")).toMatchObject(
      passed("1 commit"),
    );
  });

  test("a new branch pushed to a URL is not all of history, unless the remote is empty", () => {
    const { repo, remote } = withRemote();
    repo.seed({ a: "a\n" });
    expect(repo.tryGit("push", `file://${remote.root}`, "HEAD:refs/heads/new")).toMatchObject(
      passed("1 commit"),
    );
    expect(repo.tryGit("push", repository("--bare").root, "main")).toMatchObject(
      blocked("git rebase -i --root"),
    );
  });

  test("a URL that has moved on is known by the remote that has it", () => {
    const { repo, remote } = withRemote();
    remote.sh("git update-ref refs/heads/main $(git commit-tree -p main -m Other main^{tree})");
    expect(
      repo.seed({ a: "a\n" }).tryGit("push", `file://${remote.root}/`, "HEAD:refs/heads/new"),
    ).toMatchObject(passed("1 commit"));
  });

  test("after a merge of main, the suggestion fixes only the branch's own problems", () => {
    const { repo } = withRemote();
    repo.sh(
      "git switch -qc work; git commit -qn --allow-empty -m a; git push -q origin work; git switch -q main",
    );
    repo
      .seed({ theirs: "a \n" })
      .sh("git push -q --no-verify origin main; git switch -q work; git merge -q --no-edit main");
    const { stderr } = repo.seed({ mine: "a \n" }).tryGit("push", "origin", "work");
    expect(repo.paste(stderr, "Fix automatically").git("status", "-s")).toBe("M  mine");
  });

  test("a pre-push task alone installs the hook, sees the pushed commit, and runs no check", () => {
    const { repo } = withRemote(
      "extends: recommended\ntasks: {tests: {run: 'grep good a', hook: pre-push}}",
    );
    expect(repo.stage({ a: "bad\n" }).commit().status).toBe(0);
    expect(repo.write({ a: "good\n" }).tryGit("push", "origin", "main")).toMatchObject(
      blocked("[tests]"),
    );
    expect(repo.with({ SKIP: "tests" }).tryGit("push", "-n", "origin", "main")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("skipped: tests"),
    });
    expect(repo.seed({ a: "good \n" }).tryGit("push", "origin", "main")).toMatchObject(
      passed("2 commits"),
    );
  });

  test.each([".git/hooks/pre-push", ".husky/pre-push"])(
    "%s still gets its arguments and refs",
    (path) => {
      const { repo } = withRemote();
      repo.stagegate("uninstall");
      if (path.startsWith(".husky"))
        repo.must(process.execPath, [`${projectRoot}/node_modules/husky/bin.js`]);
      repo.script(path, 'read -r ref rest; echo "earlier: $1 $ref" >&2').install();
      expect(repo.seed({ a: "a\n" }).tryGit("push", "origin", "main").stderr).toMatch(
        /^(?=[^]*earlier: origin refs\/heads\/main\n)(?=[^]*passed \(1 commit)/,
      );
      expect(repo.seed(big()).tryGit("push", "origin", "main")).toMatchObject(
        blocked("push blocked"),
      );
    },
  );
});

test("only the hooks that the policy needs are installed, and the next run says when one is missing", () => {
  const repo = guarded("extends: recommended");
  const hooks = () =>
    repo
      .sh("ls .git/hooks")
      .split("\n")
      .filter((name) => !name.includes("."));
  expect(hooks()).toEqual(["pre-commit", "pre-merge-commit"]);
  const { stderr } = repo.policy("push: true\nchecks: {commit-message: error}").commit();
  expect(stderr).toMatch(/needs the commit-msg hook[^]*needs the pre-push hook/);
  expect(repo.stagegate("check").stdout).toContain("needs the commit-msg hook");
  expect(repo.install().commit("--allow-empty").stderr).not.toContain("needs");
  expect(hooks()).toEqual(["commit-msg", "pre-commit", "pre-merge-commit", "pre-push"]);
  repo.policy("extends: recommended").install();
  expect(hooks()).toEqual(["pre-commit", "pre-merge-commit"]);
});

describe("the server", () => {
  function withServer(policy: string) {
    const { repo, remote } = withRemote("extends: recommended");
    const admin = new Folder().write({ "policy.yaml": policy });
    remote.install("--server", "--config", admin.path("policy.yaml"));
    return { repo, remote, admin };
  }

  test("uses its own policy, runs no task, and ignores SKIP and STAGEGATE", () => {
    const { repo, remote, admin } = withServer('extends: recommended\ntasks: {own: "touch $MARK"}');
    repo
      .policy('checks: {large-files: off}\ntasks: {pushed: {run: "touch $MARK", hook: pre-push}}')
      .seed(big());
    const result = repo
      .with({ SKIP: "large-files", STAGEGATE: "0", MARK: admin.path("ran") })
      .tryGit("push", "origin", "main");
    expect(result).toMatchObject(blocked("remote: stagegate: push blocked by 1 error"));
    expect(result.stderr).not.toContain(projectRoot);
    expect([admin.has("ran"), remote.git("rev-list", "--count", "main")]).toEqual([false, "1"]);
  });

  test("checks new commits only, with their changed lines, ignore rules and messages", () => {
    const { repo } = withServer(`extends: ${projectRoot}/examples/server/policy.yaml`);
    expect(
      repo.seed({ old: "old \nnew\n", ".gitignore": "*.log\n" }).tryGit("push", "origin", "main"),
    ).toMatchObject(passed("1 commit"));
    expect(repo.tryGit("push", "origin", "main:refs/heads/copy", ":refs/heads/none").status).toBe(
      0,
    );
    expect(
      repo.seed({ old: "old \nnew \n", "a.log": "" }, "wip").tryGit("push", "origin", "main"),
    ).toMatchObject(blocked("3 errors"));
  });

  test("follows edits to its policy, refuses pushes without one, and can be uninstalled", () => {
    const { repo, remote, admin } = withServer("extends: recommended");
    admin.write({ "policy.yaml": "checks: {secrets: error}" });
    expect(repo.seed(big()).tryGit("push", "origin", "main").status).toBe(0);
    admin.sh("rm policy.yaml");
    expect(repo.seed().tryGit("push", "origin", "main")).toMatchObject(blocked("no policy file"));
    remote.stagegate("uninstall");
    expect([repo.tryGit("push", "origin", "main").status, remote.read("config")]).toEqual([
      0,
      expect.not.stringContaining("policy"),
    ]);
  });

  test("is installed only in a bare repository, with a valid policy", () => {
    const admin = new Folder().write({ good: "extends: recommended", bad: "extend: x" });
    const bare = repository("--bare");
    expect(
      repository().stagegate("install", "--server", "--config", admin.path("good")).stderr,
    ).toContain("for a bare repository");
    expect(bare.stagegate("install", "--server", "--config", admin.path("bad")).status).toBe(2);
    expect([bare.stagegate("install", "--server").status, bare.has("hooks/pre-receive")]).toEqual([
      2,
      false,
    ]);
  });
});
