import { expect, test } from "vitest";
import { followScripts } from "../../src/shell/follow-scripts.js";

const files = {
  "package.json": {
    prelint: "before",
    lint: "eslint .",
    loop: "npm run loop && end",
    test: "jest",
  },
  "web/package.json": { lint: "stylelint ." },
};
const project = { read: (path: string) => files[path] && JSON.stringify({ scripts: files[path] }) };

/** The commands that are no calls of a script, each after its folder. */
const commandsRunBy = (line: string) =>
  followScripts(line, "", project)
    .filter(({ script }) => !script)
    .map(({ folder, words }) => folder + words.join(" "));

test.each([
  ["npm run -s lint -- --fix", ["before", "eslint . --fix"]],
  ["npm run lint --fix", ["before", "eslint ."]],
  ["yarn lint --fix", ["before", "eslint . --fix"]],
  ["env CI=1 npm test", ["jest"]],
  ["pnpm -C web lint", ["web/stylelint ."]],
  ["cd web && npm run lint", ["cd web", "web/stylelint ."]],
  ["npm run loop", ["end"]],
  ["npm lint", ["npm lint"]],
  ["npx lint", ["npx lint"]],
  ["npm run constructor", ["npm run constructor"]],
  ["echo 'npm test'", ["echo npm test"]],
])("%j runs %j", (line, commands) => {
  expect(commandsRunBy(line)).toEqual(commands);
});
