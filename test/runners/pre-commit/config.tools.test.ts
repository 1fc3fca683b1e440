import { describe, expect } from "vitest";
import { barePath } from "../../support/bare-path.js";
import { Folder } from "../../support/folder.js";
import { localHooks, withPreCommitConfig } from "../../support/pre-commit.js";
import { repository } from "../../support/repository.js";
import { pathWith, testWith } from "../../support/tools.js";

const withPrek = pathWith("prek");

testWith("pre-commit")(
  "once a stage is in use, all its hooks run there, and none that pre-commit ran is turned off",
  () => {
    const system = (id: string, entry: string, more: object) => ({
      id,
      entry,
      language: "system",
      ...more,
    });
    const hooks = localHooks(
      system("both", "sh -c '! grep bad \"$@\"' --", { stages: ["commit", "push"], files: "^a$" }),
      system("push", "true", { stages: ["push"] }),
      system("message", "true", { stages: ["commit-msg"] }),
      system("python", "false", { types: ["python"] }),
      { id: "anywhere", language: "pygrep", entry: "secret", exclude: "yaml" },
      system("merge", "false", { stages: ["merge-commit"], always_run: true }),
    );
    const repo = withPreCommitConfig({ repos: [hooks] });
    repo.must("pre-commit", [
      "install",
      ...["pre-commit", "pre-push", "commit-msg", "pre-merge-commit"].flatMap((hook) => [
        "-t",
        hook,
      ]),
    ]);
    repo.install().git("switch", "-qc", "side");
    expect(
      ["A secret", "Fine"].map(
        (message) => repo.tryGit("commit", "--allow-empty", "-m", message).status,
      ),
    ).toEqual([1, 0]);
    const { stderr } = repo.seed({ a: "bad\n" }).tryGit("push", repository("--bare").root, "side");
    expect([stderr, stderr]).toEqual([
      expect.stringMatching(/\[both/),
      expect.not.stringContaining("Warning"),
    ]);
    repo.seed({ a: "good\n" }).git("switch", "-q", "main");
    expect(repo.tryGit("merge", "--no-ff", "--no-edit", "side").output).toMatch(
      /Failed\n- hook id: merge/,
    );
  },
);

describe("any other hook", () => {
  function withRemoteHooks() {
    const deny = (word: string) => `sh -c '! grep -Hn ${word} "$@"' --`;
    const manifest = [
      { id: "no-bad", name: "no-bad", language: "system", entry: deny("bad"), files: "\\.txt$" },
      {
        id: "upper",
        name: "upper",
        language: "system",
        entry: "sed -i.old s/a/A/",
        files: "\\.up$",
      },
      {
        id: "no-wip",
        name: "no-wip",
        language: "system",
        entry: deny("wip"),
        stages: ["commit-msg"],
      },
      { id: "late", name: "late", language: "system", entry: "false", stages: ["push"] },
    ];
    const source = repository().seed({ ".pre-commit-hooks.yaml": JSON.stringify(manifest) });
    const remote = {
      repo: source.root,
      rev: source.git("rev-parse", "HEAD"),
      hooks: manifest.map(({ id }) => ({ id })),
    };
    return withPreCommitConfig({
      default_install_hook_types: ["pre-commit", "commit-msg", "pre-push"],
      repos: [remote],
    }).install();
  }

  testWith("pre-commit").each(["pre-commit", "prek"])(
    "runs through %s, on what is staged",
    (runner) => {
      const program = new Folder().with({ PATH: withPrek }).sh(`command -v ${runner}`);
      const repo = withRemoteHooks().with({
        PATH: `${new Folder().script(runner, `PATH='${withPrek}' exec '${program}' "$@"`).root}:${barePath()}`,
      });
      expect(repo.stage({ "a.txt": "bad\n" }).write({ "a.txt": "good\n" }).commit()).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/\[no-bad][^]*a.txt:1:bad[^]*1 error/),
      });
      repo.stage({ "a.txt": "good\n", "a.up": "a\n" }).write({ "a.txt": "bad\n" });
      expect([repo.stagegate("fix").status, repo.read("a.up"), repo.read("a.txt")]).toEqual([
        0,
        "A\n",
        "bad\n",
      ]);
      expect(repo.tryGit("commit", "-m", "wip")).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("no-wip"),
      });
      for (const args of [[], ["--allow-empty"]])
        expect(repo.commit(...args)).toMatchObject({
          status: 0,
          stderr: expect.stringMatching(/passed/),
        });
      expect(repo.stagegate("check", "--from", "HEAD~2").stdout).toMatch(
        /late\.+Failed[^]*1 error/,
      );
    },
  );

  testWith("pre-commit")("keeps its meaning after migrate, on a first run too", () => {
    const repo = withRemoteHooks().with({ PRE_COMMIT_HOME: new Folder().root });
    repo.stagegate("migrate");
    repo.git("add", ".");
    expect(repo.stagegate("check", "--only", "no-wip").status).toBe(0);
    const prek = new Folder().with({ PATH: withPrek }).sh("command -v prek");
    const onlyPrek = `${new Folder().link("prek", prek).root}:${barePath()}`;
    expect(
      repo.stage({ "a.txt": "bad\n" }).with({ PATH: onlyPrek }).stagegate("check").stdout,
    ).toMatch(/a.txt:1:bad[^]*1 error/);
  });
});

testWith("pre-commit").each(["as it is", "migrated"])(
  "installing over pre-commit's own hook runs everything once, with the config %s",
  (state) => {
    const out = new Folder();
    const repo = withPreCommitConfig({
      repos: [
        localHooks({
          id: "count",
          language: "system",
          entry: `sh -c 'echo hook >> ${out.path("log")}'`,
        }),
      ],
    });
    repo
      .script(".git/hooks/pre-commit", `echo earlier >> ${out.path("log")}`)
      .must("pre-commit", ["install"]);
    const hooks = () => repo.sh("cd .git; ls -d hooks*; cd hooks; cksum *");
    const before = hooks();
    if (state === "migrated") repo.stagegate("migrate");
    expect(repo.install().stagegate("install").stdout).toContain("no longer runs");
    repo.git("add", ".");
    expect([repo.stage({ a: "" }).commit().status, out.read("log")]).toEqual([
      0,
      "earlier\nhook\n",
    ]);
    repo.stagegate("uninstall");
    expect(hooks()).toBe(before);
  },
);
