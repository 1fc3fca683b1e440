import { describe, expect, test } from "vitest";
import { Folder, type Files } from "../support/folder.js";
import { installedRepository, repository } from "../support/repository.js";

const warns = "checks:\n  trailing-whitespace: warn\n";
const withProblem = (files: Files) => repository().stage({ ...files, a: "a \n" });
const warning = ["(warn) trailing-whitespace a:1"];

async function errorOf(repo: Folder) {
  const error = await repo.report().then(
    () => undefined,
    (reason) => reason,
  );
  return `${error?.message}\n${error?.hint}`;
}

describe("finding the policy", () => {
  test.each<Files>([
    { ".stagegate.yaml": warns, ".stagegate.yml": "broken: [" },
    { ".stagegate.yml": warns },
    { ".config/stagegate.yaml": warns, "package.json": '{"stagegate": {}}' },
    {
      "package.json": '{\n\t"stagegate": {\n\t\t"checks": {"trailing-whitespace": "warn"}\n\t}\n}',
    },
  ])("%j", async (files) => {
    expect(await withProblem(files).findings()).toEqual(warning);
  });

  test("with none, recommended runs", async () => {
    expect(
      await withProblem({ "package.json": '{"devDependencies": {"stagegate": "1"}}\n' }).findings(),
    ).toEqual(["trailing-whitespace a:1"]);
  });

  test("a working copy stands in, with a notice", async () => {
    const report = await withProblem({}).write({ ".stagegate.yaml": warns }).report();
    expect(report).toMatchObject({ ok: true, notices: [expect.stringContaining("is not staged")] });
  });

  test("an empty policy runs nothing, and says so", async () => {
    expect(await withProblem({ ".stagegate.yaml": "" }).report()).toMatchObject({
      findings: [],
      notices: [expect.stringContaining("turns no check on")],
    });
  });

  test("a link to a staged file is followed", async () => {
    const repo = withProblem({ "conf/p.yaml": warns }).link(".stagegate.yaml", "conf/p.yaml");
    repo.git("add", ".stagegate.yaml");
    expect(await repo.findings()).toEqual(warning);
  });

  test("no configuration is ever executed", () => {
    const code = "require('fs').writeFileSync('ran', '');\n";
    const repo = withProblem({
      ".stagegate.yaml": warns,
      ".config/config.js": code,
      ".config/config.cjs": code,
      "stagegate.config.js": code,
    });
    expect(repo.stagegate("check").status).toBe(0);
    expect(repo.has("ran")).toBe(false);
  });
});

test.each([
  ["a UTF-8 mark and CRLF", `\ufeff${warns.replaceAll("\n", "\r\n")}`],
  ["CR alone", warns.replaceAll("\n", "\r")],
  ["UTF-16LE", Buffer.from(`\ufeff${warns}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${warns}`, "utf16le").swap16()],
  ["UTF-16 without a mark", Buffer.from(warns, "utf16le")],
  [
    "upper case and one string for a list",
    "checks: {trailing-whitespace: {level: WARN, files: a}}",
  ],
  [
    "anchors and merge keys",
    "checks:\n  final-newline: &soft {level: warn, files: a}\n  trailing-whitespace: {<<: *soft}",
  ],
])("a policy saved with %s works", async (_, policy) => {
  expect(await withProblem({ ".stagegate.yaml": policy }).findings()).toEqual(warning);
});

describe("problems are located and explained", () => {
  test.each([
    ["chekcs: {}", /:1:1: unknown key "chekcs"\nDid you mean "checks"/],
    [
      "checks:\n  large-file: error",
      /:2:3: unknown check "large-file"\nDid you mean "large-files"/,
    ],
    ["checks:\n  large-files: {maks: 1KB}", /:2:17: unknown key "maks"\nDid you mean "max"/],
    [
      "checks:\n  large-files:\n    - max: 500",
      /:3:12: expected a size .* found 500\n.*500KB.*500B/,
    ],
    ["checks:\n  large-files:\n    max: 1,5MB", /:3:10: .*\n.*1\.5MB/],
    ["checks: {large-files: {max: 1,5MB}}", /:1:31: .*\n.*decimal point/],
    [
      "checks:\n  large-files: warning",
      /:2:16: expected error, warn or off.*\nDid you mean "warn"/,
    ],
    ["checks:\n  large-files: {fix: true}", /:2:17: unknown key "fix"/],
    ["checks:\n  large-files:\n", /:2:15: expected error, warn or off .* found nothing/],
    ["checks:\n\tlarge-files: off", /:2:1: a tab in the indentation/],
    ["checks:\n\u00a0\u00a0large-files: off", /:2:1: a no-break space/],
    ["exclude: *.min.js", /:1:10: an unquoted \* .*\n.*quotes/],
    ["exclude: 'src\\gen'", /:1:10: .*\nSeparate folders with \//],
    ["exclude: '^vendor/'", /:1:10: .*\n.*regex/],
    ["exclude: [{regex: '('}]", /:1:19: the regular expression \/\(\/ is invalid/],
    ["checks: {}\nchecks: {}", /:2:1: the key "checks" is given twice/],
    ["checks: [large-files]", /:1:9: expected a mapping/],
    ["version: 2", /:1:10: .*\n.*newer stagegate/],
    ["extends: recomended", /:1:10: .*\nDid you mean "recommended"/],
    ["extends: ./.stagegate.yaml", /forms a cycle/],
    ["exclude: [a", /:\d+:\d+: not valid YAML/],
    [Buffer.from("# caf\xe9\n", "latin1"), /:1:6: the file is neither UTF-8 nor UTF-16/],
  ])("%j", async (policy, message) => {
    expect(await errorOf(withProblem({ ".stagegate.yaml": policy }))).toMatch(message);
  });

  test("in package.json, even a broken one", async () => {
    expect(
      await errorOf(withProblem({ "package.json": '{\n  "stagegate": {"chcks": {}}\n}' })),
    ).toMatch(/^package.json:2:17: unknown key/);
    expect(await errorOf(withProblem({ "package.json": '{"stagegate": {"checks": {}}' }))).toMatch(
      /^package.json:1:\d+: not valid/,
    );
  });

  test("limits: size, nesting, aliases and depth of extends", async () => {
    const laughs = Array.from(
      { length: 12 },
      (_, n) => `k${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`,
    );
    const chain = Object.fromEntries(
      Array.from({ length: 12 }, (_, n) => [`${n}.yaml`, `extends: ./${n + 1}.yaml`]),
    );
    const errorFor = (policy: string, more = {}) =>
      errorOf(withProblem({ ".stagegate.yaml": policy, ...more }));
    expect(await errorFor("#".repeat(1_100_000))).toContain("1 MB at most");
    expect(await errorFor("[".repeat(100_000))).toContain("nested more than 64 deep");
    expect(await errorFor(`k0: &a0 x\n${laughs.join("\n")}`)).toContain(
      "aliases cannot be expanded",
    );
    expect(await errorFor("extends: ./0.yaml", chain)).toContain("more than 10 deep");
  });
});

describe("extends", () => {
  test("later layers adjust earlier ones", async () => {
    const repo = repository().policy(
      "extends: [recommended, ./team/base.yaml]\nchecks: {large-files: warn, final-newline: off}",
    );
    repo.seed({
      "team/base.yaml": "extends: ./sizes.yaml\nexclude: vendor/\n",
      "team/sizes.yaml": "checks: {large-files: {max: 5B}}\n",
    });
    repo.stage({ big: "123456", "vendor/x": "long and bad \n", y: "y \n" });
    expect(await repo.findings()).toEqual(["(warn) large-files big", "trailing-whitespace y:1"]);
  });

  test("a path must be staged", async () => {
    const repo = withProblem({ ".stagegate.yaml": "extends: ./base.yaml" }).write({
      "base.yaml": warns,
    });
    expect(await errorOf(repo)).toMatch(/cannot find ".\/base.yaml".*\n.*git add/);
  });

  test.each(["@team/policy", "@team/policy/stagegate.yaml"])(
    "the npm package %s, also after an upgrade",
    async (name) => {
      const file = "node_modules/@team/policy/stagegate.yaml";
      const repo = withProblem({ ".stagegate.yaml": `extends: "${name}"` }).write({
        [file]: warns,
      });
      expect(await repo.findings()).toEqual(warning);
      expect(await repo.write({ [file]: "checks: {}" }).findings()).toEqual([]);
    },
  );
});

test("a list gives several instances, each with its own message", async () => {
  const repo = repository()
    .policy(
      `checks:
  large-files:
    - { max: 5B, exclude: [assets/] }
    - { max: 9B, files: [assets/], message: Ask the design team. }`,
    )
    .seed();
  const { findings } = await repo
    .stage({ a: "123456", "assets/b": "123456", "assets/c": "1234567890" })
    .report();
  expect(findings).toMatchObject([
    { path: "a" },
    { path: "assets/c", hint: "Ask the design team." },
  ]);
});

describe("the cache", () => {
  test("follows every file that the policy came from", async () => {
    const repo = withProblem({ ".stagegate.yml": "extends: ./base.yaml", "base.yaml": warns });
    expect(await repo.findings()).toEqual(warning);
    expect(await repo.stage({ "base.yaml": "" }).findings()).toEqual([]);
    expect(await repo.stage({ ".stagegate.yaml": warns }).findings()).toEqual(warning);
  });

  test("is not believed when damaged, and not needed", async () => {
    const repo = withProblem({ ".stagegate.yaml": warns });
    const cache = ".git/stagegate/policy-cache";
    await repo.findings();
    expect(
      await repo.write({ [cache]: repo.read(cache).replace('"warn"', '"error"') }).findings(),
    ).toEqual(warning);
    repo.sh("rm -r .git/stagegate; touch .git/stagegate");
    expect(await repo.findings()).toEqual(warning);
  });

  test("keeps every parser out of an ordinary commit", () => {
    const repo = installedRepository().policy("extends: recommended\nexclude: vendor/");
    // A part of the bundle leaves its compiled code behind whenever it is loaded without any.
    const loaded = () => {
      repo.sh("rm -f .git/stagegate/code-*");
      repo.stage({ a: `${Math.random()}\n` }).commit();
      return repo.sh("cd .git/stagegate; echo code-*");
    };
    expect(loaded()).toContain("code-resolve");
    expect(loaded()).toBe("code-main");
  });
});
