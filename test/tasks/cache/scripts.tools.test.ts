// What ends a cached pass of a task that npm starts.
import { expect, test } from "vitest";
import { isCached } from "../../support/cache.js";
import { Folder } from "../../support/folder.js";
import { withTasks } from "../../support/tasks.js";

const ignored = { ".gitignore": "node_modules\n.env\n" };
const tool = (repo: Folder, body: string) => void repo.script("node_modules/tool/cli.sh", body);
test.each<[string, boolean, (repo: Folder, bin: Folder) => Folder | void]>([
  ["a file outside inputs", true, (repo) => repo.stage({ "notes.txt": "n\n" })],
  ["another base", true, (repo) => repo.seed().stage({ "notes.txt": "n\n" })],
  ["an unstaged edit", true, (repo) => repo.write({ "src/a.c": "edited\n" })],
  ["a tool's own cache", true, (repo) => repo.write({ "node_modules/.cache/x": "1" })],
  ["another terminal", true, (repo) => repo.with({ TERM_SESSION_ID: "2" })],
  ["an input's content", false, (repo) => repo.stage({ "src/a.c": "c\n" })],
  ["an input's mode", false, (repo) => void repo.git("update-index", "--chmod=+x", "src/a.c")],
  ["an input's name", false, (repo) => void repo.git("mv", "src/a.c", "src/b.c")],
  ["the attributes", false, (repo) => repo.stage({ ".gitattributes": "*.c eol=crlf\n" })],
  ["core.autocrlf", false, (repo) => void repo.git("config", "core.autocrlf", "input")],
  [
    "a package script",
    false,
    (repo) => repo.stage({ "package.json": '{"scripts":{"t":"sh t.sh 2"}}\n' }),
  ],
  ["the script that it starts", false, (repo) => repo.stage({ "t.sh": "true\n" })],
  ["a program that this starts", false, (_, bin) => void bin.script("helper", "exit  0")],
  [
    "another program of that name",
    false,
    (repo) => tool(repo.link("node_modules/.bin/helper", "../tool/cli.sh"), "true"),
  ],
  [
    "a file deep in a dependency",
    false,
    (repo) => repo.write({ "node_modules/tool/lib/x/y.js": "2" }),
  ],
  ["a package from npm link", false, (_, bin) => void bin.write({ "linked/index.js": "2" })],
  ["a copied file", false, (repo) => repo.write({ ".env": "A=2" })],
  ["a variable that it names", false, (repo) => repo.with({ MODE: "strict" })],
  ["any other variable", false, (repo) => repo.with({ LEVEL: "2" })],
  ["the branch", false, (repo) => void repo.git("switch", "-qc", "other")],
  ["a tag, of which it asks nothing", true, (repo) => void repo.git("tag", "v1")],
  ["a package's README", false, (repo) => repo.write({ "node_modules/tool/README.md": "2" })],
  ["a variable of its program", false, (repo) => repo.with({ HELPER_LEVEL: "2" })],
  [
    "the task",
    false,
    (repo) => repo.policy(repo.read(".stagegate.yaml").replace("npm run -s t", "npm run -s t --")),
  ],
])("with inputs, after a change of %s, cached is %s", (_, expected, change) => {
  const bin = new Folder().script("helper", "exit 0").write({ "linked/index.js": "1" });
  const { repo } = withTasks(
    { test: { run: "npm run -s t", always: true, cache: true, inputs: "src/" } },
    {
      ...ignored,
      "package.json": '{"scripts":{"t":"sh t.sh"}}\n',
      "t.sh": '# For the git hook\nhelper "$MODE"\n',
      "src/a.c": "a\n",
    },
    { copy: ".env" },
  );
  repo.env.PATH = `${bin.root}:${process.env.PATH}`;
  repo
    .write({
      ".env": "A=1",
      "node_modules/tool/lib/x/y.js": "1",
      "node_modules/tool/README.md": "1",
    })
    .link("node_modules/linked", bin.path("linked"));
  expect(isCached(repo, () => change(repo, bin))).toBe(expected);
});

test.each([
  "cd sub && ./call.sh",
  "cd sub && npm run -s lint",
  "npm --prefix sub run -s lint",
  "npm run -s lint --workspaces",
  "sh top.sh",
  "${LINTER:-helper} a",
])("the program behind %s is part of the key", (run) => {
  const bin = new Folder().script("helper", "exit 0");
  const { repo } = withTasks(
    { test: { run, cache: true } },
    {
      "package.json": '{"workspaces":["sub"]}\n',
      "sub/package.json": '{"name":"sub","scripts":{"lint":"helper"}}\n',
      "top.sh": '"$(dirname "$0")/sub/call.sh"\n',
    },
  );
  repo.env.PATH = `${bin.root}:${process.env.PATH}`;
  repo.script("sub/call.sh", "helper").git("add", "sub");
  expect(isCached(repo, () => undefined)).toBe(true);
  bin.script("helper", "exit 1");
  expect(repo.stagegate("check").status).toBe(1);
});
