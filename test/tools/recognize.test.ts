import { expect, test } from "vitest";
import { profileCommand } from "../../src/tools/recognize.js";

const files: Record<string, string> = {
  "package.json": JSON.stringify({
    scripts: { all: "run-s lint types", lint: "eslint .", types: "tsc" },
  }),
  "check.sh": "for part in a b; do mypy $part; done\n",
};

test.each([
  ["npm run types", ["tsc", "npm"], true],
  ["npm run all", ["eslint", "tsc", "npm"], false],
  ["uv run mypy .", ["mypy"], true],
  ["sh check.sh", ["mypy"], false],
  ["grep -n tsc {files}", [], false],
])("%s starts %j. In a single call: %s", (run, names, isSingle) => {
  const { tools, onlyCall } = profileCommand({ run, cwd: "" }, { read: (path) => files[path] });
  expect([tools.map(({ name }) => name), onlyCall !== undefined]).toEqual([names, isSingle]);
});
