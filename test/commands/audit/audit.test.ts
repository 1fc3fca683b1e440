// status, audit and doctor. The transcripts are in __snapshots__.
import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import {
  cli,
  cloneOf,
  Folder,
  guarded,
  realGit,
  repository,
  textOfSize,
} from "../../support/repository.js";
import { testWith } from "../../support/tools.js";

const fixedTime = { GIT_AUTHOR_DATE: "2020-01-01T00:00Z", GIT_COMMITTER_DATE: "2020-01-01T00:00Z" };
const random = (bytes: number) =>
  createHash("shake256", { outputLength: bytes }).update(String(bytes)).digest();
const everyFile = (repo: Folder) => repo.sh("find . -type f -exec cksum {} + | sort");
const json = (repo: Folder, ...args: string[]) =>
  JSON.parse(repo.stagegate(...args, "--format", "json").stdout);

function transcript(repo: Folder, ...args: string[]) {
  const { status, output } = repo
    .with({ PATH: `${new Folder().link("stagegate", cli).root}:${process.env.PATH}` })
    .stagegate(...args);
  return `${output}exit ${status}`
    .replaceAll(repo.root, "ROOT")
    .replace(/(Node.js|git) \d\S*/g, "$1 VERSION");
}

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
    expect(json(repo, "status")).toMatchObject({ ok: false, operation, unmerged: { length: 3 } });
  });

  test("its lists are git's own", () => {
    const repo = busy();
    const { staged, unstaged, untracked, hidden, findings } = json(repo, "status");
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
    expect(findings).toEqual(json(repo, "check").findings);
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
    expect(json(repo, "status")).toMatchObject({
      ok: true,
      upstream: { name: "origin/main", ahead: 1, behind: 0 },
      hidden: [],
      unstaged: [],
    });
  });
});

describe("audit", () => {
  function grown() {
    const repo = repository().with(fixedTime);
    repo.seed({
      "data/raw.bin": random(900_000),
      "media/a b.mp4": random(700_000),
      "src/a.c": "a\n",
      "debug.log": "a\n",
    });
    repo.git("rm", "-rq", "data");
    return repo
      .seed({ "media/a b.mp4": random(600_000), ".gitignore": "*.log\n./cache\n" })
      .write({ "dump.sql": textOfSize(800_000), "big.log": textOfSize(800_000) });
  }

  test("transcripts", () => {
    // How well tiny files compress depends on git's zlib.
    const steady = (text: string) => text.replace(/ +\d+ B(?= +\d+ B)/g, "      tiny");
    expect(steady(transcript(grown(), "audit", "--budget", "4MB", "--top", "3"))).toMatchSnapshot();
    expect(transcript(repository(), "audit")).toMatchSnapshot();
  });

  test("it changes nothing, and its remedies mend what it finds", () => {
    const repo = grown();
    const before = everyFile(repo);
    const { remedies, largest } = json(repo.at("src"), "audit");
    expect(everyFile(repo)).toBe(before);
    expect(largest[0]).toMatchObject({
      path: "data/raw.bin",
      size: 900_000,
      commit: repo.git("rev-parse", "HEAD~1"),
      present: false,
    });
    for (const { commands } of [
      ...remedies.trackedIgnored,
      ...remedies.deadRules,
      ...remedies.largeUntracked,
    ])
      repo.at("src").sh(commands.join("\n"));
    expect(json(repo, "audit")).toMatchObject({
      trackedIgnored: [],
      deadRules: [],
      largeUntracked: [],
    });
  });

  test("it marks a blob over GitHub's limit, on any branch of a bare repository", () => {
    const repo = repository().seed();
    repo.git("switch", "-qc", "side");
    repo.seed({ huge: Buffer.alloc(101 * 1024 * 1024) }).git("switch", "-q", "main");
    expect(cloneOf(repo, "--bare").stagegate("audit", "--top", "0").stdout).toMatch(
      /101 MB .* on a branch +huge \(over GitHub's 100 MB limit\)/,
    );
  });

  testWith("git-lfs")(
    "it offers to erase no file that a branch has, and its LFS command takes any name",
    () => {
      const repo = repository().seed({ old: random(600_000) });
      repo.sh("git mv old 'a,b [1]'; git commit -qm Move; git switch -qc side");
      repo.seed({ feature: random(700_000) }).git("switch", "-q", "main");
      const { largest, remedies } = json(repo, "audit");
      expect([largest.map(({ path }) => path), remedies.largest.length]).toEqual([
        ["feature", "a,b [1]"],
        1,
      ]);
      repo.sh(remedies.largest[0].commands[0]);
      for (const name of ["side:feature", "main:a,b [1]"])
        expect(repo.blob(name)).toMatch(/^version /);
    },
  );

  testWith("git-filter-repo")(
    "its filter-repo commands drop deleted and replaced blobs, and keep the rest",
    () => {
      const origin = repository().seed({ "gone 1": random(600_000), shrunk: random(700_000) });
      origin.git("rm", "-q", "gone 1");
      const repo = cloneOf(origin.seed({ shrunk: "small\n" }));
      for (const { commands } of json(repo, "audit").remedies.largest) repo.sh(commands[0]);
      expect([json(repo, "audit").largest.length, repo.read("shrunk")]).toEqual([1, "small\n"]);
    },
  );

  test("it fetches nothing for a partial clone, and says what it lacks", () => {
    const origin = grown();
    origin.git("config", "uploadpack.allowFilter", "true");
    const repo = cloneOf(origin, "--filter=blob:none");
    const before = everyFile(repo);
    expect([json(repo, "audit").notices, everyFile(repo)]).toEqual([
      [expect.stringContaining("lacks 2 objects")],
      before,
    ]);
  });
});

describe("doctor", () => {
  test("transcripts", () => {
    const healthy = guarded(
      "extends: recommended\ntasks: {list: {run: 'A=1 ls {files}', files: '*.c'}}",
      { "a.c": "" },
    );
    expect(transcript(healthy, "doctor")).toMatchSnapshot();
    const sick = guarded("extends: recommended", { "a.c": "", "check.sh": "" });
    sick.policy(`exclude: vendor/
push: true
tasks:
  lint: { run: "no-such-tool {files}", files: "*.cc" }
  mine: ./mine.sh
  check: ./check.sh
  loop: for a in b; do :; done`);
    sick
      .write({ ".stagegate.yaml": "# edited\n", "mine.sh": "" })
      .sh("chmod -x .git/hooks/pre-commit");
    expect(transcript(sick, "doctor")).toMatchSnapshot();
    expect(
      transcript(repository().policy("checks: {large-file: error}"), "doctor"),
    ).toMatchSnapshot();
  });

  testWith("pre-commit").each([
    ["git config core.hooksPath .githooks", "core.hooksPath sends git to .githooks"],
    ["git config core.hooksPath /dev/null", "turns every git hook off"],
    ["chmod -x .git/hooks/pre-commit", "not executable"],
    ["printf '/a\\n/b\\n\\n' > .git/hooks/stagegate.paths", "cannot find the stagegate package"],
    [
      `echo 'repos: [{repo: local, hooks: [{id: a, name: a, entry: ls, language: system}]}]' >.pre-commit-config.yaml
      git add .; git rm -qf .stagegate.yaml; pre-commit install`,
      "both run",
    ],
    ["git rm -q --cached .stagegate.yaml", "not staged"],
  ])("after %s it fails, and its command mends that", (damage, reason) => {
    const repo = guarded("extends: recommended");
    repo.sh(damage);
    const { status, stdout } = repo.stagegate("doctor");
    expect([status, stdout.replace(/\n +/g, " ")]).toEqual([1, expect.stringContaining(reason)]);
    repo.sh(/(?:^ {6}|: )((?:node|chmod|git (?:add|config)) .*)/m.exec(stdout)![1]);
    expect(repo.stagegate("doctor").status).toBe(0);
  });

  test.each(["# why\nls", "A=$(pwd -P) ls", "umask 022; ls", "f() { ls; }; f"])(
    "it finds no fault with the task %j",
    (run) => {
      expect(guarded(JSON.stringify({ tasks: { a: run } })).stagegate("doctor").status).toBe(0);
    },
  );

  test("it gives the size of the private checkout", () => {
    const repo = guarded("tasks: {a: 'true'}").stage({ a: textOfSize(3 * 1024 * 1024) });
    repo.stagegate("check");
    expect(repo.stagegate("doctor").stdout).toContain("checkout takes 3 MB");
  });
});
