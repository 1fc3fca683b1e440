import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { localConfig } from "../../support/pre-commit.js";
import { repository } from "../../support/repository.js";
import { onlyRunner } from "../../support/runners.js";

const name = ".pre-commit-config.yaml";
/** Notes its folder and each file. With `isLeft`, its atomic group leaves it to the runner. */
const noting = (id: string, isLeft: boolean, more = {}) => ({
  id,
  entry: `sh -c 'for file in "" "$@"; do echo "${id} $(git rev-parse --show-prefix) $file" >> "$LOG"; done' --`,
  ...(isLeft && { exclude: "(?>never)" }),
  require_serial: true,
  ...more,
});
const failing = localConfig([{ id: "lint", entry: "false" }]);

test.each([false, true])("each hook gets what prek gives it (left to prek: %s)", (isLeft) => {
  const { PATH, starts } = onlyRunner("prek");
  const lint = (more = {}) => noting("lint", isLeft, more);
  const log = new Folder();
  const repo = repository()
    .seed({
      [name]: localConfig([lint(), noting("text", isLeft, { types: ["text"] })], {
        exclude: "^api/b",
      }),
      [`api/${name}`]: localConfig([lint({ files: "^(a|in/)" }), noting("all", isLeft)], {
        exclude: "^c",
      }),
      "api/in/prek.toml": `[[repos]]\nrepo = "local"\n[[repos.hooks]]\n${Object.entries(lint())
        .map(([key, value]) => `${key} = ${JSON.stringify(value)}\n`)
        .join("")}name = "A hook"\nlanguage = "system"\n`,
      [`api/in/${name}`]: failing,
      "own [1]/.pre-commit-config.yml": localConfig([lint({ files: { glob: "*.py" } })], {
        orphan: true,
      }),
      [`idle/${name}`]: localConfig([lint(), noting("always", isLeft, { always_run: true })]),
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

test("a nested config runs only once something shows that prek is used", () => {
  const { PATH } = onlyRunner("prek");
  const left = (entry: string) => localConfig([{ id: "lint", entry, exclude: "(?>never)" }]);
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
