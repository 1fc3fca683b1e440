import { expect, test } from "vitest";
import { withScripts } from "../../../src/commands/migrate/prepare-script.js";
import { manifest, migrateReplacing } from "../../support/replace.js";
import { repository } from "../../support/repository.js";
import { unwrapped } from "../../support/tasks.js";

test.each([
  ["cd .. && husky install web/.husky", "stagegate install || exit 0"],
  ["npm run build && husky", "npm run build && (stagegate install || exit 0)"],
  ["is-ci || husky", "is-ci || (stagegate install || exit 0)"],
  ["husky install && chmod ug+x .husky/*", "stagegate install || exit 0"],
  ["chmod -R +x ./.husky && husky", "stagegate install || exit 0"],
  ["husky && chmod +x bin/*", "(stagegate install || exit 0) && chmod +x bin/*"],
  ["if [ -d .git ]; then husky; fi", "if [ -d .git ]; then (stagegate install || exit 0); fi"],
  ["node .husky/install.mjs", "stagegate install || exit 0"],
  ["node set-up.js", "node set-up.js && (stagegate install || exit 0)"],
])("the prepare script %j becomes %j", (prepare, expected) => {
  const repo = repository().seed({
    ".husky/pre-commit": "false",
    "package.json": manifest({ scripts: { prepare } }),
  });
  migrateReplacing(repo);
  expect(JSON.parse(repo.read("package.json")).scripts).toEqual({ prepare: expected });
});

test.each([
  ['{"name": "a"}', '{"name": "a","scripts": {"prepare": "x"}}'],
  [
    '{\r\n    "a": 1\r\n}',
    '{\r\n    "a": 1,\r\n    "scripts": {\r\n        "prepare": "x"\r\n    }\r\n}',
  ],
  [
    '{ "scripts": { "a": "b" }, "c": [1,2] }',
    '{ "scripts": { "a": "b", "prepare": "x" }, "c": [1,2] }',
  ],
  ['{ "scripts": {} }', '{ "scripts": {"prepare": "x"} }'],
])("a script is added to %j in its own style", (before, after) => {
  expect(withScripts(before, { prepare: "x" })).toBe(after);
});

test.each([`node -e "require('husky').install()"`, "node set-up.js"])(
  "the prepare script %j is named, since it needs the package that can go",
  (prepare) => {
    const repo = repository().seed({
      ".husky/pre-commit": "false",
      "set-up.js": 'require("husky").install();',
      "package.json": manifest({ scripts: { prepare } }),
    });
    expect(unwrapped(migrateReplacing(repo).stdout)).toContain(
      '"prepare" in package.json still uses husky',
    );
  },
);
