import { cpSync, readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { prepareCommand } from "../../src/install/scripts.js";
import { Folder } from "../support/folder.js";
import { projectRoot } from "../support/paths.js";
import { npm } from "../support/registry.js";
import { repository } from "../support/repository.js";
import { pathWith } from "../support/tools.js";

const tools = {
  PATH: pathWith("pnpm", "@yarnpkg/cli-dist", "bun"),
  YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
};
let tarball = "";

beforeAll(() => {
  const copy = new Folder();
  for (const name of ["dist", "hooks", "package.json"])
    cpSync(`${projectRoot}/${name}`, copy.path(`package/${name}`), { recursive: true });
  copy.sh("tar -czf stagegate.tgz package");
  tarball = copy.path("stagegate.tgz");
});

function project(folder: string, event = "prepare") {
  const manifest = {
    name: "app",
    scripts: { [event]: prepareCommand },
    devDependencies: { stagegate: `file:${tarball}` },
  };
  return repository()
    .with(tools)
    .write({ [`${folder}/package.json`]: JSON.stringify(manifest) });
}

test.each([
  ["npm install --no-audit", "prepare"],
  ["pnpm install", "prepare"],
  ["touch yarn.lock; yarn install; test -f .pnp.cjs", "postinstall"],
  ["bun install", "prepare"],
])("%s installs hooks that work, from the root or a subfolder", (command, event) => {
  for (const folder of [".", "apps/web"]) {
    const repo = project(folder, event);
    repo.at(folder).sh(command);
    expect(repo.stage({ "a.txt": "bad \n" }).commit().stderr).toContain("commit blocked");
    if (command.includes("yarn"))
      repo.at(folder).sh("cd .yarn/unplugged; mv stagegate-* stagegate-upgraded");
    expect(repo.stage({ "a.txt": "good\n" }).commit().stderr).toContain("stagegate: passed");
  }
});

test("the manual's prepare line survives a production install", () => {
  const manual = readFileSync(`${projectRoot}/docs/installing.md`, "utf8");
  expect(manual).toContain(`"prepare": "${prepareCommand}"`);
  const repo = project(".");
  npm(repo, "install", "--omit=dev");
  expect(repo.has(".git/hooks/pre-commit")).toBe(false);
});
