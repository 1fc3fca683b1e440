import { describe, expect, test } from "vitest";
import { textOfSize } from "../../support/files.js";
import { realGit } from "../../support/paths.js";
import { cloneOf, guarded, repository } from "../../support/repository.js";
import { fixedTime, jsonOutput, transcript } from "../../support/transcript.js";

describe("status", () => {
  function busy() {
    const policy =
      "extends: recommended\nchecks: {final-newline: {fix: true}}\ntasks: {lint: 'false'}";
    const repo = guarded(policy, {
      edited: "a\n",
      gone: "b\n",
      old: "c\n",
      quiet: "d\n",
      typed: "e\n",
    });
    repo.git("submodule", "add", "-q", repository().seed({ s: "s\n" }).root, "lib");
    repo
      .seed()
      .stage({ big: textOfSize(600_000), "src/part.c": "a \n", "no end": "a", "new\nline": "" });
    repo.write({
      edited: "b\n",
      "src/part.c": "a\n",
      "notes/todo": "",
      later: "x\n",
      quiet: "x\n",
      "lib/s": "x\n",
    });
    repo.sh(
      "git rm -q gone; git mv old new; git add -N later; git update-index --assume-unchanged quiet; rm typed; ln -s new typed",
    );
    return repo;
  }

  test("transcripts", () => {
    expect(transcript(busy().at("src"), "status")).toMatchSnapshot();
    expect(transcript(repository(), "status")).toMatchSnapshot();
    expect(
      transcript(
        guarded("extends: recommended\ntasks: {lint: 'false'}").stage({ a: "a\n" }),
        "status",
      ),
    ).toMatchSnapshot();
  });

  function conflicted() {
    const repo = repository().with(fixedTime).seed({ both: "a\n", gone: "a\n" });
    repo.sh("git switch -qc other; git rm -q gone");
    repo.seed({ both: "b\n", added: "b\n", clean: "b\n" }).git("switch", "-q", "main");
    return repo.seed({ both: "c\n", added: "c\n", gone: "c\n" });
  }

  test.each(["merge", "rebase", "cherry-pick"])("a %s with conflicts", (operation) => {
    const repo = conflicted();
    repo.tryGit(operation, "other");
    expect(transcript(repo, "status")).toMatchSnapshot();
    expect(jsonOutput(repo, "status")).toMatchObject({
      ok: false,
      operation,
      unmerged: { length: 3 },
    });
  });

  test("its lists are git's own", () => {
    const repo = busy();
    const { staged, unstaged, untracked, hidden, findings } = jsonOutput(repo, "status");
    const paths = (files: { path: string }[]) => files.map(({ path }) => path).sort();
    const fromGit = (...args: string[]) =>
      repo
        .run(realGit, [...args, "-z"])
        .stdout.split("\0")
        .slice(0, -1)
        .sort();
    expect([paths(staged), paths(unstaged), untracked]).toEqual([
      fromGit("diff", "--cached", "--name-only"),
      fromGit("diff", "--name-only"),
      fromGit("ls-files", "-o", "--directory"),
    ]);
    expect([paths(staged.filter((file) => file.partly)), paths(hidden)]).toEqual([
      ["src/part.c"],
      ["quiet"],
    ]);
    expect(staged[0]).toEqual({ path: "big", change: "added", size: 600_000, partly: false });
    expect(findings).toEqual(jsonOutput(repo, "check").findings);
  });

  test("it takes no lock, and leaves the index as it is", () => {
    const repo = busy().write({ ".git/index.lock": "" });
    repo.sh("touch -d 2020-01-01 new");
    const index = repo.bytes(".git/index");
    expect(repo.stagegate("status").status).toBe(0);
    repo.sh("rm .git/index.lock");
    expect([repo.stagegate("status").status, repo.bytes(".git/index")]).toEqual([0, index]);
  });

  test("it knows the upstream, and hides nothing that a sparse checkout left out", () => {
    const repo = cloneOf(repository().seed({ "out/a": "a\n" }), "--sparse").seed();
    expect(jsonOutput(repo, "status")).toMatchObject({
      ok: true,
      upstream: { name: "origin/main", ahead: 1, behind: 0 },
      hidden: [],
      unstaged: [],
    });
  });
});
