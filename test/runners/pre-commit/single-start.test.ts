import { expect, test } from "vitest";
import { barePath } from "../../support/bare-path.js";
import { Folder } from "../../support/folder.js";
import { denying, withHookRepository } from "../../support/pre-commit.js";
import { printedFindings } from "../../support/transcript.js";

test("a failure that no hook accounts for blocks", () => {
  const { repo } = withHookRepository([denying("a"), denying("b")]);
  const runner = new Folder().script(
    "pre-commit",
    '[ "$2" != --verbose ] || { echo Odd; exit 1; }',
  );
  expect(
    printedFindings(repo.stage({ a: "" }).with({ PATH: `${runner.root}:${barePath()}` })),
  ).toMatchObject([{ check: "a", output: "Odd" }]);
});
