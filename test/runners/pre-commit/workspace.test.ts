import { expect, test } from "vitest";
import { within } from "../../../src/foreign/pre-commit/workspace.js";
import { matchAny } from "../../../src/text/patterns.js";
import { fromPython, negated } from "../../../src/text/python-expression.js";
import { Folder, repository } from "../../support/repository.js";
import { onlyRunner } from "../../support/runners.js";

const name = ".pre-commit-config.yaml";
const config = (hooks: object[], top = {}) =>
  `${JSON.stringify({ ...top, repos: [{ repo: "local", hooks: hooks.map((hook) => ({ name: "A hook", language: "system", ...hook })) }] })}\n`;
/** Notes its folder and each file. With `isLeft`, its atomic group leaves it to the runner. */
const noting = (id: string, isLeft: boolean, more = {}) => ({
  id,
  entry: `sh -c 'for file in "" "$@"; do echo "${id} $(git rev-parse --show-prefix) $file" >> "$LOG"; done' --`,
  ...(isLeft && { exclude: "(?>never)" }),
  require_serial: true,
  ...more,
});
const failing = config([{ id: "lint", entry: "false" }]);

test.each([false, true])("each hook gets what prek gives it (left to prek: %s)", (isLeft) => {
  const { PATH, starts } = onlyRunner("prek");
  const lint = (more = {}) => noting("lint", isLeft, more);
  const log = new Folder();
  const repo = repository()
    .seed({
      [name]: config([lint(), noting("text", isLeft, { types: ["text"] })], { exclude: "^api/b" }),
      [`api/${name}`]: config([lint({ files: "^(a|in/)" }), noting("all", isLeft)], {
        exclude: "^c",
      }),
      "api/in/prek.toml": `[[repos]]\nrepo = "local"\n[[repos.hooks]]\n${Object.entries(lint())
        .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
        .join("")}name = "A hook"\nlanguage = "system"\n`,
      [`api/in/${name}`]: failing,
      "own [1]/.pre-commit-config.yml": config([lint({ files: { glob: "*.py" } })], {
        orphan: true,
      }),
      [`idle/${name}`]: config([lint(), noting("always", isLeft, { always_run: true })]),
      ".prekignore": "vendor/*\n",
      ...Object.fromEntries(
        ["vendor/x", ".hidden", "{{cookiecutter.a}}"].map((folder) => [
          `${folder}/${name}`,
          failing,
        ]),
      ),
    })
    .with({ PATH, LOG: log.path("log") });
  const folders = [
    "",
    "api/",
    "api/in/",
    "own [1]/",
    "vendor/x/",
    ".hidden/",
    "{{cookiecutter.a}}/",
  ];
  for (const folder of folders)
    repo.stage(Object.fromEntries(["a.py", "b", "c.py"].map((file) => [folder + file, "x\n"])));
  function seen(run: () => { status: number | null; output: string }) {
    log.write({ log: "" });
    expect(run()).toMatchObject({ status: 0 });
    return log.read("log").split("\n").sort();
  }
  const theirs = seen(() => repo.run("prek", ["run"]));
  expect(theirs).toEqual(expect.arrayContaining(["lint api/ in/b", "always idle/ "]));
  starts();
  expect(seen(() => repo.stagegate("check"))).toEqual(theirs);
  expect(starts()).toBe(isLeft ? 5 : 0);
  const skipping = repo.with({ SKIP: "api/in/,api:lint,text" });
  expect(seen(() => skipping.stagegate("check"))).toEqual(
    seen(() => skipping.run("prek", ["run"])),
  );
  repo.stagegate("migrate");
  expect(seen(() => repo.stagegate("check", "--config", ".stagegate.yaml"))).toEqual(theirs);
});

test("a built-in check of a nested config keeps to its folder, and a new config counts at once", async () => {
  const builtin = (...hooks: object[]) => JSON.stringify({ repos: [{ repo: "builtin", hooks }] });
  const repo = repository().seed({ [name]: builtin() });
  repo.stage({ "a.json": "{", "api/a.json": "{", "api/old/a.json": "{" });
  expect(await repo.findings()).toEqual([]);
  repo.stage({ [`api/${name}`]: builtin({ id: "check-json", exclude: "^old/" }) });
  expect(await repo.findings()).toEqual(["syntax api/a.json:1"]);
  expect(repo.with({ SKIP: "api:check-json" }).stagegate("check").status).toBe(0);
});

test("a nested config runs only once something shows that prek is used", () => {
  const { PATH } = onlyRunner("prek");
  const left = (entry: string) => config([{ id: "lint", entry, exclude: "(?>never)" }]);
  const repo = repository()
    .seed({ [name]: left("true"), [`api/${name}`]: left("false") })
    .install()
    .with({ PATH });
  // prek only stands in for pre-commit here.
  expect(repo.stage({ "api/a": "" }).commit().status).toBe(0);
  for (const command of ["doctor", "install"])
    expect(repo.stagegate(command).stdout).toMatch(/Not run, as under pre-commit: api\//);
  const older = repo.stagegate("migrate", "--dry-run").stdout;

  repo.stagegate("uninstall");
  repo.must("prek", ["install"]);
  expect(repo.stagegate("install").stdout).toContain("Only because prek's hook");
  expect(repo.stage({ "api/b": "" }).commit()).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("[api:lint]"),
  });
  expect(repo.policy(older).stagegate("doctor").stdout).toContain("prek would run api/");
});

test("prek.toml is a policy, is migrated, and has its mistakes named", async () => {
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
    const moved = matchAny(within("a/b+[c]/", [pattern]));
    expect(paths.filter((path) => moved(`a/b+[c]/${path}`))).toEqual(
      paths.filter(matchAny([pattern])),
    );
    expect(paths.filter(moved)).toEqual([]);
  }
});
