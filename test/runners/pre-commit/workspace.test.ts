import { expect, test } from "vitest";
import { patternsWithin } from "../../../src/runners/pre-commit/join-configs.js";
import { matchAny } from "../../../src/text/path-patterns.js";
import { fromPython, negated } from "../../../src/runners/python-expression.js";
import { repository } from "../../support/repository.js";

const name = ".pre-commit-config.yaml";

test("a built-in check of a nested config keeps to its folder, and a new config counts at once", async () => {
  const builtin = (...hooks: object[]) => JSON.stringify({ repos: [{ repo: "builtin", hooks }] });
  const repo = repository().seed({ [name]: builtin() });
  repo.stage({ "a.json": "{", "api/a.json": "{", "api/old/a.json": "{" });
  expect(await repo.findings()).toEqual([]);
  repo.stage({ [`api/${name}`]: builtin({ id: "check-json", exclude: "^old/" }) });
  expect(await repo.findings()).toEqual(["syntax api/a.json:1"]);
  expect(repo.with({ SKIP: "api:check-json" }).stagegate("check").status).toBe(0);
});

test("prek.toml is a policy, is migrated, and has its problems named", async () => {
  const text = '[[repos]]\nrepo = "builtin"\nhooks = [{ id = "check-json" }]\n';
  const repo = repository().seed({ "prek.toml": text }).stage({ "a.json": "{" });
  expect(await repo.findings()).toEqual(["syntax a.json:1"]);
  expect(repo.stagegate("migrate").status).toBe(0);
  expect(await repo.findings({ config: ".stagegate.yaml" })).toEqual(["syntax a.json:1"]);
  for (const [broken, message] of [
    [text.replace("id =", "name ="), "prek.toml, at repos[0].hooks[0].id: expected"],
    ["repos = [", "prek.toml:1:"],
  ])
    expect(repo.stage({ "prek.toml": broken }).stagegate("check")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
});

test("a pattern matches below a folder just what it matches at the root", () => {
  const expressions = ["^a/", "a$", "^b|^a/b", "(^|/)b", "[^a]$", "\\Aa", "(?i)^A", "\\^", ""].map(
    (source) => fromPython(source),
  );
  const patterns = [
    ...[...expressions, ...expressions.map(negated)].map((regex) => ({ regex })),
    ...["*.c", "a/*", "/b", "a/", "**/b", "{a,b}"],
  ];
  const paths = ["a", "b", "a/b", "b/a", "c/a/b", "x.c", "a/x.c", "^"];
  for (const pattern of patterns) {
    const moved = matchAny(patternsWithin("a/b+[c]/", [pattern]));
    expect(paths.filter((path) => moved(`a/b+[c]/${path}`))).toEqual(
      paths.filter(matchAny([pattern])),
    );
    expect(paths.filter(moved)).toEqual([]);
  }
});
