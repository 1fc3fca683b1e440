import { describe, expect, test } from "vitest";
import { textOfSize } from "../../support/files.js";
import type { Folder } from "../../support/folder.js";
import { withRemote } from "../../support/remote.js";
import { guarded, repository } from "../../support/repository.js";
import { githubToken } from "../../support/secrets.js";
import { jsonOutput } from "../../support/transcript.js";

const big = textOfSize(900_000);
const allow = (repo: Folder, ...paths: string[]) =>
  repo.stagegate("allow", ...paths, "--reason", "The demo needs it");
const entry =
  "{ files: [/model.bin], checks: [large-files], max: 970KB, reason: The demo needs it }";

test("one file passes up to a little above its size, and every other limit holds", async () => {
  const repo = guarded("# ours\nextends: ./team.yaml", {
    "team.yaml": `checks:
  large-files: [{ max: 500KB, exclude: [assets/], added-only: true }, { max: 2MB, files: [assets/] }]\n`,
  }).stage({ "model.bin": big });
  expect(allow(repo, "model.bin").status).toBe(0);
  expect(repo.commit().status).toBe(0);
  expect(repo.blob("HEAD:.stagegate.yaml")).toBe(
    `# ours\nextends: ./team.yaml\nallow:\n  - ${entry}\n`,
  );
  expect(await repo.stage({ "model.bin": textOfSize(950_000) }).findings()).toEqual([]);

  repo.stage({
    "model.bin": textOfSize(1_000_000),
    "d/model.bin": big,
    "assets/a": textOfSize(3e6),
  });
  expect((await repo.report()).findings).toMatchObject([
    { path: "assets/a" },
    { path: "d/model.bin" },
    { path: "model.bin", level: "error", message: "976.6 KB, over the limit of 970 KB" },
  ]);
  repo.stagegate("allow", "model.bin", "--reason", "It grew");
  expect(repo.read(".stagegate.yaml")).toMatch(/allow:\n.*max: 1.1MB, reason: It grew }\n$/);
});

test("the report's command works for any name, from a subfolder, and without a policy", async () => {
  const names = ["a", "d/b [1] {x,y}", "!é #c", "q\"'\n", "raw\udcff", "2 "];
  const repo = repository().stage({
    ...Object.fromEntries(names.map((name) => [name, big])),
    "e.c": "e \n",
  });
  repo.at("d").paste(repo.stagegate("check").stdout, "Or allow").stage({ a: big });
  expect(await repo.findings()).toEqual(["large-files d/a", "trailing-whitespace e.c:1"]);
});

test("it covers the checks that the file fails now, even those that a refusal hides", async () => {
  const repo = repository()
    .policy("extends: strict\nchecks: { commit-size: { max: 800KB } }")
    .seed()
    .stage({ "a.c": `a \n${big}`, "b.c": "b \n" });
  expect(allow(repo, "a.c", "b.c").stdout.match(/\S+ may fail .*/g)).toEqual([
    "a.c may fail large-files, trailing-whitespace, commit-size, up to 970 KB",
    "b.c may fail trailing-whitespace",
  ]);
  expect(await repo.findings()).toEqual([]);
  expect(await repo.stage({ "b.c": "b " }).findings()).toEqual(["final-newline b.c:1"]);
});

test("one file of a junk folder does not let the others in", async () => {
  const repo = repository().stage({
    "node_modules/a": "",
    "node_modules/b": "",
    "node_modules/c": "",
  });
  allow(repo, "node_modules/a");
  expect(await repo.findings()).toEqual(["junk-files node_modules/b"]);
  allow(repo, "node_modules");
  expect(await repo.findings()).toEqual([]);
});

test("a secret is not covered, and the mark is named", async () => {
  const repo = repository().stage({
    small: `${githubToken()}\n`,
    large: `${githubToken()}\n${big}`,
  });
  expect(allow(repo, "small")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("stagegate:allow"),
  });
  expect(repo.has(".stagegate.yaml")).toBe(false);
  expect(allow(repo, "large")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("stagegate:allow"),
  });
  expect(await repo.findings()).toEqual(["secrets large:1", "secrets small:1"]);
});

test("bad input changes nothing", () => {
  const repo = repository().stage({ a: big, fine: "a\n" }).write({ loose: big });
  const refuses = (result: object, reason: string) =>
    expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
  refuses(repo.stagegate("allow", "a"), "needs a reason");
  refuses(repo.stagegate("allow", "a", "--reason", " "), "needs a reason");
  refuses(allow(repo), "needs a path");
  refuses(allow(repo, "a", "fine"), "fine fails no built-in check");
  refuses(allow(repo, "loose"), "git add -f -- :/loose");
  refuses(allow(repo, "typo"), "there is no file typo");
  expect(repo.has(".stagegate.yaml")).toBe(false);
});

test("a refused push can be allowed as the report says, but a server's policy only by hand", () => {
  const { repo, remote } = withRemote();
  const push = () => repo.tryGit("push", "origin", "main");
  repo
    .seed({ "model.bin": textOfSize(2e6) })
    .seed({ "model.bin": big })
    .stage({ staged: "a\n" });
  remote
    .write({ "policy.yaml": "extends: recommended\n" })
    .install("--server", "--config", "policy.yaml");
  repo.paste(push().output, "Or allow");
  expect(repo.git("status", "-s")).toBe("A  staged");
  const refused = push();
  expect(refused.status).toBe(1);
  const lines = /# add to the policy on the server.*\n(.*\n.*)/.exec(refused.output)![1];
  remote.write({ "policy.yaml": `extends: recommended\n${lines.replace(/^remote: {3}/gm, "")}\n` });
  expect(push().status).toBe(0);
});

describe("the policy file", () => {
  const json = JSON.stringify;
  const old = "{ files: a, checks: syntax, reason: Old }";
  const asJson = `{ "files": ["/model.bin"], "checks": ["large-files"], "max": "970KB", "reason": "The demo needs it" }`;
  test.each([
    ["extends:   recommended # why\n\n# tasks:", `$&\n\nallow:\n  - ${entry}\n`],
    ["\ufeffextends: recommended\r\n", `$&allow:\r\n  - ${entry}\r\n`],
    [
      "---\n extends: recommended\n...\n",
      `---\n extends: recommended\n allow:\n   - ${entry}\n...\n`,
    ],
    [
      "allow: # none\nextends: recommended\n",
      `allow: # none\n  - ${entry}\nextends: recommended\n`,
    ],
    ["allow: []\nextends: recommended\n", `allow: [${entry}]\nextends: recommended\n`],
    [
      `allow: [${old}]\nextends: recommended\n`,
      `allow: [${old}, ${entry}]\nextends: recommended\n`,
    ],
    [
      `extends: recommended\nallow: [\n  ${old} # old\n  ]\n`,
      `extends: recommended\nallow: [\n  ${old}, # old\n  ${entry}\n  ]\n`,
    ],
    [
      "allow:\n- files: a\n  checks: syntax\n  reason: |\n    Old\n\n# next\nextends: recommended\n",
      `allow:\n- files: a\n  checks: syntax\n  reason: |\n    Old\n- ${entry}\n\n# next\nextends: recommended\n`,
    ],
    [`{"extends": "recommended"}\n`, `{"extends": "recommended", "allow": [${asJson}]}\n`],
  ])("%j keeps its layout", (before, after) => {
    const repo = repository().unconverted().stage({ ".stagegate.yaml": before, "model.bin": big });
    expect(allow(repo, "model.bin").status).toBe(0);
    const expected = before.replace(before, after);
    expect([repo.blob(":.stagegate.yaml"), repo.read(".stagegate.yaml")]).toEqual([
      expected,
      expected,
    ]);
  });

  test("may be package.json", () => {
    const manifest = `${json({ stagegate: { extends: "recommended" }, name: "a" }, undefined, "\t")}\n`;
    const repo = repository().stage({ "package.json": manifest, "model.bin": big });
    allow(repo, "model.bin");
    expect(repo.read("package.json")).toBe(
      manifest.replace('"recommended"', `$&,\n\t\t"allow": [${asJson}]`),
    );
  });

  test("keeps its unstaged edits unstaged", () => {
    const repo = repository().policy("extends: recommended").stage({ "model.bin": big });
    allow(repo.write({ ".stagegate.yaml": "# wip\nextends: recommended\n" }), "model.bin");
    expect(repo.read(".stagegate.yaml")).toBe(`# wip\n${repo.blob(":.stagegate.yaml")}`);
    expect(repo.blob(":.stagegate.yaml")).toContain(entry);
  });

  test.each(["a: b, #c }", "true", "123", 'say "$HOME"\nnow\u2028', "é \\ 'x'"])(
    "holds the reason %j as text",
    async (reason) => {
      const repo = repository().stage({ "model.bin": big });
      repo.stagegate("allow", "model.bin", "--reason", reason);
      expect(await repo.report()).toMatchObject({ ok: true, allowed: [{ reason: reason.trim() }] });
    },
  );

  test("is left alone if it is pre-commit's, and the printed lines work", async () => {
    const config =
      "repos:\n- repo: https://github.com/pre-commit/pre-commit-hooks\n  rev: v5.0.0\n  hooks: [{ id: check-added-large-files }]\n";
    const repo = repository().stage({ ".pre-commit-config.yaml": config, "model.bin": big });
    expect(repo.stagegate("check").stdout).toContain(
      "extends: ./.pre-commit-config.yaml\n  allow:\n",
    );
    const { status, stdout } = allow(repo, "model.bin");
    expect([status, repo.read(".pre-commit-config.yaml")]).toEqual([1, config]);
    repo.policy(stdout.replace(/^.*\n/, "").replace(/^ {2}/gm, "")).stage({ other: big });
    expect(await repo.findings()).toEqual(["large-files other"]);
  });
});

describe("entries", () => {
  const inherited =
    "extends: recommended\nallow: [{ files: a, checks: large-files, reason: Theirs }]\n";
  const withBoth = () =>
    repository()
      .seed({ "team.yaml": inherited })
      .policy(
        `extends: ./team.yaml\nallow:\n  - ${entry}\n  - { files: gone, checks: syntax, reason: Stale }`,
      )
      .stage({ a: big, "model.bin": big });

  test("add up through extends, and count in a range", async () => {
    const repo = withBoth();
    expect(await repo.findings()).toEqual([]);
    expect(await repo.seed().findings({ from: "HEAD~" })).toEqual([]);
  });

  test("show in --verbose, JSON and explain, and doctor names one that matches nothing", () => {
    const repo = withBoth();
    expect(repo.stagegate("check", "--verbose").stdout).toContain(
      `allow: ${entry} covers model.bin\n`,
    );
    expect(jsonOutput(repo, "check").allowed).toEqual([
      { files: ["a"], checks: ["large-files"], reason: "Theirs", paths: ["a"] },
      {
        files: ["/model.bin"],
        checks: ["large-files"],
        max: 993_280,
        reason: "The demo needs it",
        paths: ["model.bin"],
      },
      { files: ["gone"], checks: ["syntax"], reason: "Stale", paths: [] },
    ]);
    expect(repo.stagegate("explain", "large-files").stdout.match(/Reason: .*/g)).toEqual([
      "Reason: Theirs",
      "Reason: The demo needs it",
    ]);
    expect(
      repo.stagegate("doctor").stdout.match(/allow entry matches no file:\s+\S+ files: \S+/g),
    ).toEqual([expect.stringContaining("[gone]")]);
  });

  test.each([
    ["{ files: a, checks: syntax }", 'needs "reason"'],
    ["{ checks: syntax, reason: r }", 'needs "files"'],
    ["{ files: a, checks: [], reason: r }", 'needs "checks"'],
    ["{ files: a, checks: [large-file], reason: r }", 'unknown check "large-file"'],
    ["{ files: a, checks: [secrets], reason: r }", "cannot cover secrets"],
    ["{ files: a, checks: syntax, max: 5, reason: r }", "a size"],
    ["model.bin", "a mapping"],
  ])("%s is refused", async (text, message) => {
    await expect(repository().policy(`allow:\n  - ${text}`).report()).rejects.toThrow(
      new RegExp(`^.stagegate.yaml:2:\\d+: .*${message}`),
    );
  });
});
