// Where a built-in check is stricter or looser by default than the hook that it stands in for.
import { expect, test } from "vitest";
import { judge, repository, type Files } from "../support/repository.js";

function withHook(id: string, args: string[], files: Files) {
  const repos = [{ repo: "https://github.com/pre-commit/pre-commit-hooks", hooks: [{ id, args }] }];
  return repository()
    .seed({ ".pre-commit-config.yaml": `${JSON.stringify({ repos })}\n` })
    .stage(files);
}

test("check-json takes the numbers that Python writes, and syntax by itself does not", async () => {
  const files = {
    "a.json": '{"loss": NaN, "best":Infinity, "all": [-Infinity,NaN], "a NaN b": 1}',
    "bare.json": "NaN",
    "key.json": "{NaN: 1}",
    "lower.json": "[nan]",
    "signed.json": "[-NaN]",
  };
  expect(await withHook("check-json", [], files).findings()).toEqual([
    "syntax key.json:1",
    "syntax lower.json:1",
    "syntax signed.json:1",
  ]);
  expect(await judge("syntax: error", files)).toHaveLength(5);
});
