import { expect, test } from "vitest";
import { projectRoot } from "../../support/paths.js";
import { withTasks } from "../../support/tasks.js";

test("the real ESLint's findings become annotations", () => {
  const { repo } = withTasks(
    {
      eslint: {
        run: `${projectRoot}/node_modules/.bin/eslint --format json {files}`,
        format: "eslint",
      },
    },
    { "eslint.config.mjs": 'export default [{ rules: { eqeqeq: "error" } }];\n' },
  );
  const { stdout } = repo
    .stage({ "a.js": "\nif (a == b) c();\n" })
    .stagegate("check", "--format", "github");
  expect(stdout).toMatch(
    /^::error file=a.js,line=2,col=7,title=eslint::a.js:2: Expected '==='.*\(eqeqeq\)/,
  );
});
