// The project's own ESLint rules, on imports that the source must never have.
import { join } from "node:path";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import config from "../eslint.config.js";
import { projectRoot } from "./support/paths.js";

const { plugins } = config.find((part) => part.plugins?.layers)!;
const rules = { "layers/downward": 2, "layers/no-cycle": 2 } as const;

test.each([
  ["tasks/rounds.ts", "./types.js", []],
  ["tasks/types.ts", "./rounds.js", ["layers/no-cycle"]],
  ["git/new.ts", "../policy/types.js", ["layers/downward"]],
  ["unlisted/new.ts", "../git/run.js", ["layers/downward"]],
])("in %s, an import of %s breaks %j", (file, name, broken) => {
  const messages = new Linter({ cwd: projectRoot }).verify(
    `await import("${name}");`,
    { files: ["**/*.ts"], plugins, rules },
    join(projectRoot, "src", file),
  );
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(broken);
});
