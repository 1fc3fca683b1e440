// What a blocked commit prints: causes and not consequences, the way out, and the result at both ends.
import { describe, expect, test } from "vitest";
import { barePath } from "../support/bare-path.js";
import { numberedFiles, textOfSize } from "../support/files.js";
import type { Folder } from "../support/folder.js";
import { cli, projectRoot } from "../support/paths.js";
import { guarded, installedRepository, repository } from "../support/repository.js";
import { githubToken } from "../support/secrets.js";

const packages = {
  ...numberedFiles(40, () => "no newline ", "node_modules/p/"),
  "node_modules/p/fixtures/large.bin": textOfSize(600_000),
};
const lines = (text: string) => text.trimEnd().split("\n");
const pasteFirstCommand = (repo: Folder, output: string) =>
  repo.sh(/^ +(npx|node|git|stagegate) .*/m.exec(output)![0]);

describe("causes, not consequences", () => {
  test("a first commit of everything is refused in 30 lines, and one command is enough", () => {
    const repo = installedRepository().stage({
      ...packages,
      ".env": `TOKEN=${githubToken()} \n`,
      ".DS_Store": "\0",
      "src/__pycache__/a.pyc": "\0",
      "demo.mp4": Buffer.alloc(12_000_000),
      "app.js": "run();\n",
    });
    const { output } = repo.commit();
    expect(lines(output).length).toBeLessThanOrEqual(30);
    expect(output).not.toMatch(/whitespace|newline|commit-size|\[secrets]|allow.*node_modules/);
    pasteFirstCommand(repo.at("src"), output);
    repo.git("add", ".");
    expect(repo.commit().status).toBe(0);
    expect(repo.git("ls-files")).toBe(".gitignore\napp.js");
    expect(repo.has("demo.mp4") && repo.has(".env") && repo.has("node_modules/p/0.txt")).toBe(true);
  });

  test("the same holds in a range, and under --all for files that are committed", async () => {
    const repo = repository()
      .seed()
      .seed({ ...packages, "d/.DS_Store": "a " });
    const expected = ["junk-files d/.DS_Store", "junk-files node_modules/p/0.txt"];
    expect(await repo.findings({ from: "HEAD~" })).toEqual(expected);
    expect(await repo.findings({ all: true })).toEqual(expected);
    pasteFirstCommand(repo, repo.stagegate("check", "--all").stdout);
    expect([repo.git("ls-files"), repo.read(".gitignore")]).toEqual([
      ".gitignore",
      ".DS_Store\nnode_modules/\n",
    ]);
  });

  test("sixty large files still take 30 lines and one command", () => {
    const photos = numberedFiles(60, () => "xx\n", "photos/");
    const repo = guarded("checks: { large-files: { max: 2B } }").stage({ ...photos, a: "" });
    const { output } = repo.commit();
    expect(lines(output).length).toBeLessThanOrEqual(30);
    pasteFirstCommand(repo, output);
    expect(repo.git("ls-files")).toBe(".gitignore\n.stagegate.yaml\na");
  });

  test("a build folder that only warns by itself stands for the errors in it", () => {
    const built = numberedFiles(30, () => "no newline", "dist/");
    const repo = installedRepository().stage({
      ...built,
      "dist/b": textOfSize(600_000),
      "package.json": "{}\n",
    });
    const { output } = repo.commit();
    expect(output).toMatch(/^stagegate: commit blocked: .*31 errors in that folder/);
    expect(output).not.toMatch(/ fix\n|lfs|\[final-newline]/);
    expect(repo.stagegate("check", "--verbose").stdout).toContain("[final-newline]");
    pasteFirstCommand(repo, output);
    expect(repo.commit().status).toBe(0);
  });

  test("the command spares a file of the same name that may stay", () => {
    const repo = repository().stage({ ".env": "A=1\n", "fixtures/.env": "A=1\n" });
    pasteFirstCommand(repo, repo.stagegate("check").stdout);
    expect(repo.git("ls-files")).toBe(".gitignore\nfixtures/.env");
  });

  test("what only warns hides nothing", async () => {
    const repo = repository()
      .policy("extends: recommended\nchecks: { junk-files: warn }")
      .stage({ ".env": `TOKEN=${githubToken()}\n` });
    expect(await repo.findings()).toEqual(["(warn) junk-files .env", "secrets .env:1"]);
  });

  test("an ignored folder is one finding, and its command spares the tracked files", async () => {
    const repo = repository()
      .seed({ ".gitignore": "out/\nkept/\n*.log\n", "kept/old": "" })
      .stage({ "out/a/1.c": "a ", "out/b/2.c": "b ", "kept/1": "", "kept/2": "" })
      .stage({ "logs/1.log": "", "logs/2.log": "" });
    expect(await repo.findings()).toEqual(
      ["kept/1", "kept/2", "logs/1.log", "out/a/1.c"].map((path) => `ignored-files ${path}`),
    );
    const { stdout } = repo.stagegate("check");
    repo.paste(stdout, "Keep it out").paste(stdout, "Take out");
    expect(repo.git("status", "-s")).toBe("");
  });

  test("a refused folder that is deleted on disk is still taken out whole", () => {
    const repo = repository().stage(packages);
    repo.sh("rm -r node_modules");
    pasteFirstCommand(repo, repo.stagegate("check").stdout);
    expect(repo.git("ls-files")).toBe("");
  });

  test.each([
    ["a check", ""],
    [
      "a task that is given files",
      "tasks: { f: { run: 'sed -i.old s/no/NO/ {files}', fix: true } }",
    ],
    [
      "a task that finds its own",
      "tasks: { f: { run: 'sed -i.old s/no/NO/ own.c __pycache__/*.txt', fix: true } }",
    ],
  ])("fix changes no refused file through %s", (_, tasks) => {
    const junk = numberedFiles(2, () => "no newline ", "__pycache__/");
    const repo = repository()
      .policy(`extends: recommended\n${tasks}`)
      .seed()
      .stage({ ...junk, "own.c": "no " });
    expect(repo.stagegate("fix").status).toBe(1);
    expect(repo.read("own.c")).toBe(tasks ? "NO\n" : "no\n");
    expect([repo.read("__pycache__/0.txt"), repo.blob(":__pycache__/0.txt")]).toEqual([
      "no newline ",
      "no newline ",
    ]);
  });
});

describe("a file is measured after its fix", () => {
  const notebook = (output: number, source = 1) =>
    `${JSON.stringify({
      cells: [{ source: ["x".repeat(source)], outputs: [{ data: "A".repeat(output) }] }],
    })}\n`;
  const policy = (setting: string) =>
    `extends: recommended\nchecks: { notebook-outputs: ${setting} }`;

  test("a check's fix lets the commit in", () => {
    const repo = guarded(policy("{ fix: true }")).stage({ "a.ipynb": notebook(900_000) });
    expect(repo.commit().status).toBe(0);
    expect(repo.blob("HEAD:a.ipynb").length).toBeLessThan(100);
  });

  test("without fix: true, the outputs are the error, and fix is the way out", async () => {
    const repo = guarded(policy("error")).stage({ "a.ipynb": notebook(900_000) });
    expect(await repo.findings()).toEqual(["notebook-outputs a.ipynb:1"]);
    expect(repo.paste(repo.commit().output, "Fix automatically").commit().status).toBe(0);
  });

  test("a fix that is neither made nor required does not lift the limit", async () => {
    const repo = guarded(policy("warn")).stage({ "a.ipynb": notebook(900_000) });
    expect([await repo.findings(), repo.commit().status]).toEqual([["large-files a.ipynb"], 1]);
  });

  test("a notebook that stays too large is left as it is", () => {
    const text = notebook(900_000, 600_000);
    const repo = guarded(policy("{ fix: true }")).stage({ "a.ipynb": text });
    expect(repo.commit()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/1.4 MB, over/),
    });
    expect(repo.read("a.ipynb") === text).toBe(true);
  });

  test.each([
    [1000, 0, 1000],
    [550_000, 1, 600_000],
  ])("a task that cuts it to %d bytes gives exit code %d", (length, status, size) => {
    const run = `for f in {files}; do tail -c ${length} $f > cut; mv cut $f; done`;
    const repo = guarded(
      `extends: recommended\ntasks: { cut: { run: "${run}", files: "*.dat", fix: true }, seen: "test -s a.dat" }`,
    ).stage({ "a.dat": textOfSize(600_000) });
    const result = repo.commit();
    expect([result.status, repo.bytes("a.dat").length, repo.blob(":a.dat").length]).toEqual([
      status,
      size,
      size,
    ]);
    expect(result.output.includes("2 tasks")).toBe(status === 0);
  });
});

describe("the first and the last lines", () => {
  const policy = `extends: recommended
checks: { commit-message: { conventional: true }, final-newline: { fix: true } }
tasks:
  slow: { run: "sleep 2.2; false", files: slow }
  quick: { run: "echo broken; false", files: slow }`;
  const commit = (repo: Folder, message: string) => repo.tryGit("commit", "-q", "-m", message);

  test.each([
    ["a space", { "a.c": "a \n" }, "fix: a", /a.c, line 1: trailing whitespace/],
    ["a large file", { v: textOfSize(600_000) }, "fix: a", /v: 585.9 KB, over the limit/],
    [
      "a slow task",
      { slow: "a\n" },
      "fix: a",
      /: quick failed with exit code 1 \[quick], and 1 more/,
    ],
    ["a message", { "a.c": "a\n" }, "no type", /\[commit-message]/],
    [
      "a message, after a fix and a warning",
      { "a.c": "a", "a.o": "" },
      "no type",
      /\[commit-message]/,
    ],
  ])("say that %s blocked the commit", (_, files, message, cause) => {
    const all = lines(commit(guarded(policy).stage(files), message).output);
    expect(all[0]).toMatch(/^stagegate: commit blocked: /);
    expect(all[0]).toMatch(cause);
    expect(all.slice(-2).join("\n")).toMatch(
      /^stagegate: commit blocked by .*\n {2}[a-z-]+: 1 error/,
    );
    expect(all.join("\n")).not.toContain("passed");
  });

  test("say so for a broken policy too", () => {
    expect(installedRepository().policy("cheks: {}").commit().output).toMatch(
      /^stagegate: commit blocked: .stagegate.yaml:1:1: unknown key/,
    );
  });

  test("what pre-commit has to say is printed once, even if commit-msg never runs", () => {
    const repo = guarded(policy).stage({ "a.c": "a", "a.o": "" });
    expect(repo.with({ GIT_EDITOR: "false" }).tryGit("commit").output).not.toContain("a.c");
    const { output } = commit(repo, "fix: a");
    expect(output.match(/^(fixed a.c|a.o|stagegate: passed)/gm)).toEqual([
      "fixed a.c",
      "a.o",
      "stagegate: passed",
    ]);
    expect(commit(repo.stage({ b: "b\n" }), "fix: b").output).toMatch(/^stagegate: passed.*\n$/);
  });

  test("a long report ends with a count for each check", () => {
    const spaces = Object.fromEntries([...Array(30).keys()].map((n) => [`${n}.c`, "a \n"]));
    const repo = repository().stage({ ...spaces, "end.c": "a", "a.o": "", z: textOfSize(600_000) });
    const { stdout } = repo.stagegate("check", "--all");
    expect(stdout).toMatch(/^z {2}error: 585.9 KB/);
    expect(stdout).toMatch(/more files. To list them all:\s.* check --verbose --all\n/);
    expect(lines(stdout).slice(-2)).toEqual([
      "  trailing-whitespace: 30 errors, final-newline: 1 error, large-files: 1 error,",
      "  junk-files: 1 warning",
    ]);
  });
});

describe("printed commands", () => {
  test("have npx in a project that installs stagegate, in errors too", () => {
    const repo = repository().link("node_modules/stagegate", projectRoot).write({ "d/a": "" });
    expect(repo.at("d").stagegate("run").stderr).toContain(": npx stagegate check\n");
    expect(repo.at("d").stagegate("migrate").stderr).toContain(": npx stagegate init\n");
  });

  test("use a node_modules/.bin on PATH, unless a package manager has put it there", () => {
    const tools = repository().link("node_modules/.bin/stagegate", cli);
    const repo = repository().with({ PATH: `${tools.path("node_modules/.bin")}:${barePath()}` });
    expect(repo.stagegate("run").stderr).toContain(": stagegate check\n");
    expect(repo.with({ npm_execpath: "npm" }).stagegate("run").stderr).toContain("cli.js check\n");
  });

  test.each(["-a", "."])("work after git commit %s, which leaves nothing staged", (how) => {
    const repo = guarded("extends: recommended", { "a.c": "a\n", data: "a\n" });
    const { output } = repo.write({ "a.c": "b \n", data: textOfSize(600_000) }).commit(how);
    expect(output).toContain("then commit without -a");
    repo.paste(output, "Or allow").paste(output, "Fix automatically");
    expect([repo.commit(how).status, repo.blob("HEAD:a.c")]).toEqual([0, "b\n"]);
  });

  test("do not call Git LFS where it is not installed", () => {
    const repo = repository().stage({ v: textOfSize(600_000) });
    expect(repo.with({ PATH: barePath() }).stagegate("check").stdout).not.toContain("git lfs");
  });
});
