import { describe, expect, test } from "vitest";
import { numberedFiles, textOfSize } from "../../support/files.js";
import type { Folder } from "../../support/folder.js";
import { withRemote } from "../../support/remote.js";
import { cloneOf, repository } from "../../support/repository.js";
import { unwrapped } from "../../support/tasks.js";
import { githubToken } from "../../support/secrets.js";

/** Versions that are alike enough for git to see a rename between them. */
const data = (version: string | number) => `${"a line of data\n".repeat(20)}${version}\n`;

function pushed(files = {}, ...options: string[]) {
  const remote = repository("--bare", ...options);
  const repo = repository(...options).seed({ base: "base\n", ...files }, "Base");
  repo.sh(`git remote add origin '${remote.root}'; git push -qu origin main`);
  return { repo, remote };
}

function purge(repo: Folder, ...args: string[]) {
  const { status, output } = repo.stagegate("purge", ...args);
  expect(status, output).toBe(0);
  return unwrapped(output);
}

const state = (repo: Folder) =>
  repo.sh(
    "git for-each-ref; git rev-parse HEAD; git ls-files -s; find . -name .git -prune -o -type f -exec cksum {} + | sort",
  );
const pathsEver = (repo: Folder, range = "origin/main..") =>
  [...new Set(repo.git("log", "-m", "--no-renames", "--format=", "--name-only", range).split("\n"))]
    .sort()
    .filter(Boolean);

function refuses(repo: Folder, reason: string, ...args: string[]) {
  const before = state(repo);
  const { status, stderr } = repo.stagegate("purge", ...args);
  expect([status, unwrapped(stderr)]).toEqual([2, expect.stringContaining(reason)]);
  expect(state(repo)).toBe(before);
}

describe("a refused push", () => {
  test("offers purge, which leaves work in progress alone, and can be undone", () => {
    const { repo, remote } = withRemote();
    repo.seed(
      {
        "d/results.dat": textOfSize(600_000),
        b: "b\n",
        ...numberedFiles(3, () => "", "node_modules/"),
      },
      "Two",
    );
    const blob = repo.git("rev-parse", "HEAD:d/results.dat");
    repo
      .seed({ c: "c\n" }, "Three")
      .stage({ staged: "s\n" })
      .write({ b: "wip\n", "d/results.dat": "newer" });
    const before = state(repo);
    const { output } = repo.tryGit("push", "origin", "main");
    expect(output).not.toContain("rebase");

    repo.at("d").paste(output, "Take it out");
    expect(repo.git("status", "-s")).toBe(" M b\nA  staged\n?? .gitignore");
    expect([repo.read(".gitignore"), repo.read("d/results.dat")]).toEqual([
      "/d/results.dat\n/node_modules/\n",
      "newer",
    ]);
    expect(repo.git("log", "--format=%s")).toBe("Three\nTwo\nSeed");
    purge(repo, "--undo");
    expect(state(repo)).toBe(before);

    repo.paste(output, "Take it out").git("push", "origin", "main");
    expect(remote.tryGit("cat-file", "-e", blob).status).toBe(1);
    refuses(repo, "are pushed", "--undo");
  });

  test("of another branch offers a purge of that branch", () => {
    const { repo } = withRemote();
    repo.git("switch", "-qc", "topic");
    repo.seed({ big: textOfSize(600_000), a: "a\n" }).git("switch", "-q", "main");
    repo
      .paste(repo.tryGit("push", "origin", "topic").output, "Take it out")
      .git("push", "origin", "topic");
    expect([pathsEver(repo, "main..topic"), repo.git("status", "-s")]).toEqual([["a"], ""]);
  });

  test("names no rebase that the purge would outdate, and no purge for what is pushed", () => {
    const { repo } = withRemote();
    repo
      .seed({ big: textOfSize(600_000) })
      .seed({ "a.c": `${githubToken()}\n` })
      .seed();
    const report = () =>
      repo.stagegate("check", "--from", "HEAD~3").stdout.match(/ purge :\S+|git rebase -i/g);
    expect(report()).toEqual([" purge :/big"]);
    repo.git("push", "-q", "--no-verify", "origin", "main");
    expect(report()).toEqual(["git rebase -i"]);
  });
});

describe("what goes", () => {
  test.each(["first", "d/second", "third"])("a renamed file, named as %s", (name) => {
    const { repo } = pushed();
    repo.seed({ first: data(1) }).sh("mkdir d; git mv first d/second");
    repo.seed({ "d/second": data(2) }).git("mv", "d/second", "third");
    expect(purge(repo.seed({ a: "a\n" }), name)).toContain("under its other names");
    expect([pathsEver(repo), repo.read(".gitignore")]).toEqual([["a"], "/third\n"]);
  });

  test("but not other files that have had its earlier name", () => {
    const { repo } = pushed();
    repo.seed({ old: "before\n" }).git("rm", "-q", "old");
    repo
      .seed()
      .seed({ old: data(1) })
      .git("mv", "old", "new");
    purge(repo.seed().seed({ old: "after\n" }), "new");
    expect([repo.blob("HEAD~4:old"), repo.blob("HEAD~2:old"), repo.blob("HEAD:old")]).toEqual([
      "before\n",
      "",
      "after\n",
    ]);
  });

  test("a moved folder, but not a file that only resembles one in it", () => {
    const { repo } = pushed();
    repo.seed({ "env/a/LICENSE": data(1), "env/b": "b\n" }).sh("git mv env venv");
    repo.seed({ "env/empty": "" }).git("rm", "-rq", "venv", "env");
    purge(repo.seed({ LICENSE: data(1), empty: "" }), "env");
    expect(pathsEver(repo)).toEqual(["LICENSE", "empty"]);
  });

  test.each(["a b [1]", '"é\\\n', "raw\udcff", "-rf"])("a file named %j", (name) => {
    const { repo } = withRemote();
    repo.seed({ [name]: textOfSize(600_000), kept: "a\n" });
    repo.paste(repo.tryGit("push", "origin", "main").output, "Take it out").git("add", "-A");
    expect([pathsEver(repo), repo.git("status", "-s")]).toEqual([["kept"], "A  .gitignore"]);
  });

  test("a file of the first commit, with no remote, under SHA-256 and a detached HEAD", () => {
    const repo = repository("--object-format=sha256")
      .seed({ big: data(1) })
      .seed({ a: "a\n" });
    repo.git("switch", "-q", "--detach");
    expect(purge(repo, "big")).toMatch(
      /1 commit with a message, but no change.*\n.*hold it.*branch main/,
    );
    expect([pathsEver(repo, "HEAD"), repo.git("fsck", "--no-dangling")]).toEqual([["a"], ""]);
  });
});

describe("what stays", () => {
  test("the pushed version of a file, even through a rename, and a staged edit of it", () => {
    const { repo } = pushed({ "d/a": data(0), "d/b": "b\n", "d/deleted": "gone\n" });
    repo
      .seed({ "d/a": data(1), "d/b": "b2\n", "d/new": "new\n" })
      .sh("git mv d/a d/moved; git rm -q d/deleted");
    repo.seed({ "d/moved": data(2) }).stage({ "d/b": "b3\n" });
    expect(purge(repo, "d")).toContain("from before stays: d/b, d/moved");
    expect([repo.blob("HEAD:d/moved"), repo.read("d/moved"), repo.blob(":d/b")]).toEqual([
      data(0),
      data(2),
      "b3\n",
    ]);
    expect([repo.git("ls-tree", "--name-only", "HEAD:d"), repo.read(".gitignore")]).toEqual([
      "b\nmoved",
      "/d/new\n",
    ]);
  });

  test.each([
    ["ours", "-s ours"],
    ["a mix", "--no-commit -s ours && echo mix >> a && git commit -qam Merge"],
  ])("a newer pushed version, after a merge that takes %s", (_, how) => {
    const { repo } = pushed({ a: data(0) });
    repo.git("branch", "side");
    repo.seed({ a: data("theirs") }).sh("git push -q; git reset -q --hard HEAD~");
    repo.seed({ a: data("large") }).sh(`git merge -q -m Merge origin/main ${how}`);
    repo.sh(
      "git switch -q side; git commit -q --allow-empty -m Side; git switch -q main; git merge -q -m Again side",
    );
    purge(repo, "a");
    expect(["HEAD", "HEAD~", "HEAD~2"].map((commit) => repo.blob(`${commit}:a`))).toEqual([
      data("theirs"),
      data("theirs"),
      data(0),
    ]);
  });

  test("every header and byte of a message, except signatures, and the ids of earlier commits", () => {
    const { repo } = pushed();
    const earlier = repo.seed({ a: "a\n" }).git("rev-parse", "HEAD");
    const tree = repo.stage({ big: data(1), b: "b\n" }).git("write-tree");
    const rest = `author A <a@x> 1 +0530\ncommitter \xe9<c@x> 2 -0100\nencoding ISO-8859-1\nchange-id x\n`;
    const body = "\n  caf\xe9 \r\n\ngpgsig in text\nparent 1";
    const text = `tree ${tree}\nparent ${earlier}\n${rest}gpgsig -----BEGIN\n \n x\n${body}`;
    const id = repo.must(
      "git",
      ["hash-object", "-wt", "commit", "--literally", "--stdin"],
      Buffer.from(text, "latin1"),
    );
    repo.git("update-ref", "HEAD", id);
    expect(purge(repo, "big")).toContain(`lose their signatures: ${id.slice(0, 10)}.`);
    repo.sh("git cat-file commit HEAD | sed 1d > .git/text");
    expect(repo.bytes(".git/text").toString("latin1")).toBe(`parent ${earlier}\n${rest}${body}`);
  });

  test("other branches, tags, stashes and copies, which are named", () => {
    const { repo } = pushed();
    repo.git("branch", "clean");
    repo
      .seed({ big: data(1) })
      .sh("git tag -am v1 v1; git branch topic; echo wip >> base; git stash -q");
    repo.sh("git switch -qc picked clean; git cherry-pick -x main; git switch -q main");
    const output = purge(repo.seed({ twin: data(1) }), "big");
    expect(output).toContain("are not changed: branch picked, branch topic, tag v1, stash@{0}.");
    expect(output).toContain("a copy of it: twin.");
  });

  test("everything, with --dry-run", () => {
    const { repo } = pushed();
    const all = () => state(repo) + repo.sh("find .git -type f | sort");
    repo.seed({ big: data(1) });
    const before = all();
    expect(purge(repo, "--dry-run", "big")).toMatch(
      /would rewrite 1 commit of main without big\n.*would add \/big/,
    );
    expect(all()).toBe(before);
  });
});

describe("what is pushed", () => {
  test.each([
    ["by URL", 'git push -q "$(git remote get-url origin)" main'],
    ["as a tag", "git tag v1; git push -q origin v1"],
    [
      "to a push URL",
      'git init -q --bare .git/fork; git config remote.origin.pushurl "$PWD/.git/fork"; git push -q .git/fork main',
    ],
  ])("%s is not rewritten", (_, push) => {
    const { repo } = pushed();
    repo.seed({ big: data(1) }).sh(push);
    refuses(repo.seed(), "every version of big is pushed already", "big");
  });

  test("is found below commits that this clone lacks", () => {
    const { repo, remote } = pushed();
    repo.seed({ big: data(1) }).git("push", "-q", remote.root, "main");
    cloneOf(remote).seed().git("push", "-q");
    purge(repo.seed({ big: data(2) }), "big");
    expect(repo.blob("HEAD:big")).toBe(data(1));
  });

  test("is found in a shallow clone", () => {
    const { repo: origin, remote } = pushed({ big: data(1) });
    const repo = cloneOf(remote, "--depth=1");
    origin.seed().seed().git("push", "-q");
    repo.git("fetch", "-q", "--depth=1");
    purge(repo.seed({ big: data(2) }), "big");
    expect(repo.blob("HEAD:big")).toBe(data(1));
    repo.git("remote", "remove", "origin");
    refuses(repo, "cannot tell", "big");
  });

  test("is taken from the tracking branches if the remote does not answer, where that is safe", () => {
    const { repo, remote } = pushed();
    repo.seed({ big: data(1) }).git("remote", "set-url", "origin", `${remote.root}/gone`);
    expect(purge(repo, "--dry-run", "big")).toContain("No answer came from origin");
    for (const [change, undo] of [
      ["git tag v1", "git tag -d v1"],
      ["git remote set-branches origin main", "git remote set-branches origin '*'"],
      ["git update-ref -d refs/remotes/origin/main", "true"],
    ]) {
      repo.sh(change);
      refuses(repo, "cannot tell which commits origin has", "big");
      repo.sh(undo);
    }
  });
});

describe("it refuses, and changes nothing", () => {
  test.each([
    ["merge", "git merge side"],
    ["rebase", "git rebase side"],
    ["cherry-pick", "git cherry-pick side"],
    ["bisect", "git bisect start"],
  ])("during a %s", (name, command) => {
    const repo = repository().seed({ a: "a\n" });
    repo.git("switch", "-qc", "side");
    repo.seed({ a: "side\n" }).git("switch", "-q", "main");
    repo.seed({ a: "main\n", big: data(1) }).sh(`${command} || true`);
    refuses(repo, `git ${name} is in progress`, "big");
  });

  test("for bad input", () => {
    const { repo } = pushed();
    repo.seed({ big: data(1) }).git("worktree", "add", "-q", "-b", "other", ".git/other");
    refuses(repo, "needs a path");
    refuses(repo, "no commit of this branch has typo", "big", "typo");
    refuses(repo, "whole repository", ".");
    refuses(repo, "no branch x", "--branch", "x", "big");
    refuses(repo, "another working tree", "--branch", "other", "big");
    refuses(repo, "no purge to undo", "--undo");
  });

  test.each(["index.lock", "refs/heads/main.lock"])("while %s exists", (lock) => {
    const { repo } = pushed();
    refuses(repo.seed({ big: data(1) }).write({ [`.git/${lock}`]: "" }), lock, "big");
  });

  test("to undo after a new commit, or from a damaged record", () => {
    const { repo } = pushed();
    purge(repo.seed({ big: data(1) }), "big");
    const file = ".git/stagegate/purge.json";
    const record = repo.read(file);
    refuses(repo.write({ [file]: record.replace("big", "bag") }), "damaged", "--undo");
    refuses(repo.write({ [file]: record }).seed(), "has moved since", "--undo");
  });
});

test("the number of git processes does not grow with the commits", () => {
  const count = (commits: number) => {
    const { repo } = pushed();
    repo
      .seed({ big: data(1) })
      .sh(`for n in $(seq ${commits}); do echo $n >> big; git commit -qam $n; done`);
    return repo.gitCalls((traced) => purge(traced, "big")).length;
  };
  expect(count(30)).toBe(count(2));
});

describe("what the user still wants", () => {
  test("a file that is saved from a folder, or turned into an example, stays", () => {
    const { repo } = pushed();
    repo.seed({ ".env": data("secret"), "build/tool.py": "tool\n", "build/out": "out\n" });
    repo.sh("git mv build/tool.py tool.py; git rm -q --cached .env");
    purge(repo.seed({ ".env.example": data("") }), ".env", "build");
    expect(pathsEver(repo)).toEqual([".env.example", "tool.py"]);
  });

  test("a version that was made small enough stays, if the report's command is used", () => {
    const { repo } = withRemote();
    repo.seed({ "d.csv": textOfSize(600_000), big: textOfSize(600_001) }).seed({ "d.csv": "a\n" });
    repo
      .paste(repo.tryGit("push", "origin", "main").output, "Take it out")
      .git("push", "origin", "main");
    expect([repo.blob("HEAD:d.csv"), repo.blob("HEAD~:d.csv"), repo.read(".gitignore")]).toEqual([
      "a\n",
      "",
      "/big\n",
    ]);
  });

  test("a staged edit of the file stays staged", () => {
    const { repo } = pushed();
    repo
      .seed({ big: data(1) })
      .stage({ big: "staged\n" })
      .write({ big: "on disk\n" });
    expect([purge(repo, "big"), repo.blob(":big")]).toEqual([
      expect.stringContaining("still staged: big"),
      "staged\n",
    ]);
  });

  test("a file that is on no disk is named, with a command that saves it", () => {
    const { repo } = pushed();
    repo.git("switch", "-qc", "topic");
    repo.seed({ "d/only.psd": data(1) }).git("switch", "-q", "main");
    repo.sh(/git restore .*/.exec(purge(repo, "--branch", "topic", "d"))![0]);
    expect([repo.read("d/only.psd"), repo.git("status", "-s")]).toEqual([data(1), "?? d/"]);
  });

  test("a file that a deeper ! rule keeps is not said to be ignored", () => {
    const { repo } = pushed({ "m/.gitignore": "!*.mp4\n" });
    const output = purge(repo.seed({ "m/v.mp4": data(1) }), "m/v.mp4");
    expect(output).not.toContain("added");
    repo.sh(/overrule it: (.*)/.exec(output)![1]);
    expect(repo.git("status", "-s")).toBe("M  m/.gitignore");
  });

  test("a rebase in another working tree, or a series of picks, is not disturbed", () => {
    const { repo } = pushed();
    repo.sh(
      "git switch -qc topic; echo a > big; git add big; git commit -qm One; echo b > big; git commit -qam Two",
    );
    repo.sh(
      "git switch -q main; git worktree add -q .git/other topic; git -C .git/other rebase -q -x false main || true",
    );
    refuses(repo, "being rebased", "--branch", "topic", "big");
    repo.seed({ big: "c\n" }).sh("git cherry-pick topic~ topic || true; git commit -qam Resolved");
    refuses(repo, "cherry-pick is in progress", "big");
  });
});
