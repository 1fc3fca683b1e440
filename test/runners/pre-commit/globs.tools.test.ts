import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { repository } from "../../support/repository.js";
import { onlyRunner } from "../../support/runners.js";
import { testWith } from "../../support/tools.js";

const name = ".pre-commit-config.yaml";
const config = (hooks: object[], top = {}) =>
  JSON.stringify({ ...top, repos: [{ repo: "local", hooks }] });
const noting = (id: string, more: object) => ({
  id,
  name: id,
  language: "system",
  entry: `sh -c 'for file; do echo "${id} $file" >> "$LOG"; done' --`,
  require_serial: true,
  ...more,
});
const paths = "a.py .h.py a,b [a].py docs/x src/b.py src/a/c.js lib/a.py lib/src/d.py c.py/e";
const globs = [
  ...String.raw`* ** *.py **/*.{js,py} src/** src/*.py a.py docs docs/ /a.py !a.py`.split(" "),
  ...String.raw`**/a.py src/**/*.py src/**.js **/src/** src?b.py {src,lib}/* a,b`.split(" "),
  ...String.raw`[!a].py [a-c].py []a].py \[a\].py {**/a.py,docs/{x,y}} **/**/x`.split(" "),
  ["docs/*", "*.js"],
  [],
];

test.each([{}, { files: { glob: ["src/*", "a.py"] } }, { exclude: { glob: "a.py" } }])(
  "a glob selects what it does under prek, with %j at the top",
  (top) => {
    const hooks = globs.flatMap((glob, index) => [
      noting(`files-${index}`, { files: { glob } }),
      noting(`exclude-${index}`, { exclude: { glob } }),
    ]);
    const log = new Folder();
    const files = paths.split(" ").flatMap((path) => [path, `api/${path}`]);
    const repo = repository()
      .seed({ [name]: config(hooks, top), [`api/${name}`]: config(hooks, top) })
      .stage(Object.fromEntries(files.map((path) => [path, "x\n"])))
      .with({ PATH: onlyRunner("prek").PATH, LOG: log.path("log") });
    function seen(run: () => { status: number | null }) {
      log.write({ log: "" });
      expect(run()).toMatchObject({ status: 0 });
      return log.read("log").split("\n").sort();
    }
    const theirs = seen(() => repo.run("prek", ["run"]));
    expect(theirs).toContain("files-0 src/a/c.js");
    expect(seen(() => repo.stagegate("check"))).toEqual(theirs);
  },
);

testWith("pre-commit")("a config with a glob is left to prek, though pre-commit is there", () => {
  const hook = noting("left", { entry: "true", files: { glob: "*.py" }, exclude: "(?>never)" });
  const { PATH, starts } = onlyRunner("prek");
  const repo = repository()
    .seed({ [name]: config([hook]) })
    .stage({ "a.py": "" })
    .with({ PATH: `${PATH}:${process.env.PATH}` });
  expect([repo.stagegate("check").status, starts()]).toEqual([0, 1]);
});
