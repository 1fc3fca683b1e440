// The repository that a task sees answers as the real one does.
import { describe, expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { pushing } from "../../support/remote.js";
import { cloneOf, guarded, repository } from "../../support/repository.js";
import { noise } from "../../support/secrets.js";
import { blockedBy, passed, seen, withTasks } from "../../support/tasks.js";

function expectSameAnswers(repo: Folder, questions: string) {
  expect(seen(repo, questions)).toBe(repo.sh(questions));
}

test("settings: local, of the worktree, from includeIf, with several values, and awkward", () => {
  const home = new Folder();
  const repo = repository().with({ HOME: home.root }).stage({ a: "" });
  home.write({
    ".gitconfig": `[user]\nname = Home\nemail = home@example.invalid\n[includeIf "gitdir:${repo.root}/"]\npath = work\n[team]\nlate = wins\n`,
    work: "[user]\nemail = work@example.invalid\n[team]\nlate = loses\n",
  });
  repo.git("config", "user.name", 'A "B" \\ C');
  repo.git("config", "branch.a.b/c.description", "two\nlines");
  repo.sh(
    "git config --add team.list 1; git config --add team.list 2; git config extensions.worktreeConfig true; git config --worktree team.own yes",
  );
  expectSameAnswers(
    repo,
    "for key in user.name user.email team.late team.own branch.a.b/c.description; do git config $key; done; git config --get-all team.list; git branch --show-current",
  );
});

test("a plain local setting is local there too, and stays out of a repository that the task makes", () => {
  const repo = repository().stage({ a: "" });
  repo.git("config", "app.mode", "strict");
  expectSameAnswers(
    repo,
    "git config --local app.mode; cd $(mktemp -d); git init -q; git config app.mode lax; git config app.mode",
  );
});

test("a setting given to git commit with -c", () => {
  const { repo, out } = withTasks({ look: 'git config user.email > "$OUT/email"' });
  repo.stage({ a: "" }).git("-c", "user.email=once@example.invalid", "commit", "-m", "Change");
  expect(out.read("email")).toBe("once@example.invalid\n");
});

test("remotes, the upstream, other refs and personal excludes", () => {
  const repo = cloneOf(repository().seed()).stage({ a: "" }).write({ ".git/info/exclude": "mine" });
  repo.sh(
    "git notes add -m Noted; git remote add near ../$(basename $(git remote get-url origin))",
  );
  expectSameAnswers(
    repo,
    "git remote get-url origin; git rev-parse --abbrev-ref @{u} origin/HEAD; git notes show; git ls-remote near; git check-ignore mine",
  );
});

test("credentials reach the task, and never the disk", () => {
  const [token, cache] = [noise(30), new Folder()];
  const repo = guarded(
    `tasks: {look: 'git remote get-url origin >"$OUT/seen"; git config --get-regexp "^(http|jira)" >>"$OUT/seen"; cp -r "$STAGEGATE_WORKTREE/.git/stagegate" .git/state'}`,
  );
  const out = new Folder();
  repo.git("remote", "add", "origin", `https://${token}@example.invalid/a.git`);
  repo.git("config", "http.extraHeader", `Authorization: ${token}`);
  repo.git("config", "jira.token", token);
  repo.git("config", "user.password", token);
  repo.git("config", "deploy.login", token);
  repo.git("config", "branch.main.pushRemote", `https://me:${token}@example.invalid/a.git`);
  repo.git("config", "filter.seal.clean", `cat # ${token}`);
  for (const name of ["a", "b"])
    expect(
      repo
        .with({ XDG_CACHE_HOME: cache.root, OUT: out.root })
        .stage({ [name]: "" })
        .commit(),
    ).toMatchObject(passed);
  expect(out.read("seen").split(token)).toHaveLength(4);
  expect(cache.run("grep", ["-rl", token, "."]).stdout).toBe("");
});

test("a task's own commit starts none of the user's hooks", () => {
  const hooks = new Folder().script("pre-commit", "echo hooked");
  const home = new Folder().write({
    ".gitconfig": `[user]\nname = T\nemail = t@example.invalid\n[core]\nhooksPath = ${hooks.root}\n`,
  });
  expect(
    seen(repository().with({ HOME: home.root }).stage({ a: "" }), "git commit -qm x; echo done"),
  ).toBe("done");
});

test("a partial clone's missing blobs", () => {
  const origin = repository().seed({ a: "old\n" }).seed({ a: "new\n" });
  origin.sh(
    "git config uploadpack.allowFilter true; git config uploadpack.allowAnySHA1InWant true",
  );
  expect(seen(cloneOf(origin, "--filter=blob:none").stage({ b: "" }), "git show HEAD~1:a")).toBe(
    "old",
  );
});

test.each(["merge other", "cherry-pick other", "rebase other", "revert other"])(
  "a git %s that is under way",
  (operation) => {
    const repo = repository().seed({ a: "1\n" });
    repo.git("switch", "-qc", "other");
    repo.seed({ a: "2\n" }).git("switch", "-q", "main");
    expect(repo.seed({ a: "3\n" }).tryGit(...operation.split(" ")).status).not.toBe(0);
    expectSameAnswers(
      repo.stage({ a: "4\n" }),
      "git status; for name in MERGE CHERRY_PICK REBASE REVERT; do git rev-parse -q --verify ${name}_HEAD || :; done",
    );
  },
);

describe("the message", () => {
  const usual = '"$(git rev-parse --git-path COMMIT_EDITMSG)"';

  test("is under its usual name, and edits there are kept", () => {
    const { repo } = withTasks({
      sign: {
        hook: "commit-msg",
        run: `grep -q ^fix: ${usual} && printf '\\nSigned\\n' >> ${usual}`,
      },
    });
    expect(repo.stage({ a: "" }).commit()).toMatchObject(blockedBy(/Reword/));
    repo.git("commit", "-m", "fix: it");
    expect(repo.git("log", "-1", "--format=%B")).toBe("fix: it\n\nSigned");
  });

  test("stops the commit if a task empties it, and is kept", () => {
    const repo = withTasks({ veto: { hook: "commit-msg", run: ": > {files}" } }).repo.stage({
      a: "",
    });
    expect([repo.commit(), repo.read(".git/COMMIT_EDITMSG")]).toMatchObject([
      blockedBy(/emptied the message/),
      "Change\n",
    ]);
  });

  test("of a merge is under both names", () => {
    const { repo, out } = withTasks({
      look: {
        hook: "commit-msg",
        run: `{ basename {files}; cat {files} ${usual}; } > "$OUT/seen"`,
      },
    });
    repo.sh(
      "git switch -qc other; git commit -qnm one --allow-empty; git switch -q main; git merge --no-ff -m Joined other",
    );
    expect(out.read("seen")).toBe("MERGE_MSG\nJoined\nJoined\n");
  });

  test("is each commit's own over a range", async () => {
    const { repo } = withTasks({
      subject: { hook: "commit-msg", run: `sleep 0.05; grep -q good ${usual}` },
    });
    for (const message of ["good", "bad", "good too"]) repo.seed({}, message);
    expect((await repo.report({ from: "HEAD~3" })).findings).toMatchObject([
      { commit: repo.git("rev-parse", "HEAD~1") },
    ]);
  });
});

describe("at a push", () => {
  const atPush = (run: string, rest = {}) => ({ hook: "pre-push", run, ...rest });

  test("HEAD is the pushed commit on its branch, with git's lines and the variables", () => {
    const look =
      "git branch --show-current; git log --format=%s origin/main..HEAD; git status -s; cat; echo $STAGEGATE_REMOTE $STAGEGATE_REMOTE_URL $STAGEGATE_LOCAL_REF $STAGEGATE_REMOTE_REF $STAGEGATE_FROM $STAGEGATE_TO";
    const { repo, out } = withTasks({ look: atPush(`{ ${look}; } > "$OUT/seen"`) });
    pushing(repo).sh("git switch -q main; git push -q origin topic:review");
    const [base, tip, url] = repo
      .sh("git rev-parse main topic; git remote get-url origin")
      .split("\n");
    expect(out.read("seen")).toBe(
      `topic\nTwo\nOne\nrefs/heads/topic ${tip} refs/heads/review ${"0".repeat(40)}\norigin ${url} refs/heads/topic refs/heads/review ${base} ${tip}\n`,
    );
  });

  test("the range of a first push holds all of the history", () => {
    const { repo, out } = withTasks({
      look: atPush('git log --format=%s $STAGEGATE_FROM..$STAGEGATE_TO > "$OUT/seen"'),
    });
    repo.git("push", repository("--bare").root, "main");
    expect(out.read("seen")).toBe("Seed\n");
  });

  test("pre-commit tasks, and commands that name --cached, see the change as staged, beside the others", () => {
    const tasks = {
      status: 'sleep 0.1; git status -s > "$OUT/status"',
      head: atPush('sleep 0.1; git log -1 --format=%s > "$OUT/head"'),
      cached: atPush('git diff --cached --name-only > "$OUT/cached"'),
    };
    const { repo, out } = withTasks(tasks, {}, { push: true });
    pushing(repo);
    for (const run of [
      () => repo.stagegate("check", "--from", "main"),
      () => repo.tryGit("push", "origin", "topic"),
    ]) {
      out.sh("rm -f *");
      expect(run().status).toBe(0);
      expect(out.sh("cat status head cached")).toBe("A  a\nA  b\nTwo\na\nb");
    }
  });

  test("an always task runs whenever a ref moves, but not for each tag on the way", () => {
    const { repo, out } = withTasks({
      always: atPush('echo $STAGEGATE_REMOTE_REF >> "$OUT/log"', { always: true }),
      other: atPush('echo other >> "$OUT/log"'),
    });
    pushing(repo).sh("git push -q --no-verify origin topic; git tag v1 topic~1; git tag v2");
    for (const refs of ["topic:main", "main:a topic:b", "--tags", ":a", "topic"])
      repo.sh(`git push -q origin ${refs}`);
    expect(out.sh("xargs < log")).toBe(
      "refs/heads/main refs/heads/a refs/heads/b refs/tags/v2 refs/heads/a",
    );
  });

  test("a task hears of each branch that the same commits go to", () => {
    const repo = pushing(
      withTasks({ guard: atPush("test $STAGEGATE_REMOTE_REF != refs/heads/zone") }).repo,
    );
    expect(repo.tryGit("push", "origin", "topic", "topic:zone")).toMatchObject(blockedBy(/guard/));
  });

  test("a failure does not advise staging", () => {
    const { stderr } = pushing(withTasks({ bad: atPush("false") }).repo).tryGit(
      "push",
      "origin",
      "topic",
    );
    expect(stderr).toContain("commit the result");
    expect(stderr).not.toMatch(/\bstage\b/i);
  });
});
