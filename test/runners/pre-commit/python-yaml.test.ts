import { expect, test } from "vitest";
import { parseConfig } from "../../../src/runners/pre-commit/parse.js";

const head = "repos:\n- repo: local\n  hooks:\n  - &first\n    id: a\n    name: a\n";
const read = (text: string, name = ".pre-commit-config.yaml") =>
  parseConfig(name, Buffer.from(text)).data;

test("a broken config and a repeated key in a policy are still named with their place", () => {
  expect(() => read(`${head}    args: [a\n`)).toThrow(/yaml:\d+:\d+: not valid YAML/);
  expect(() => read("push: true\npush: false\n", ".stagegate.yaml")).toThrow("given twice");
});
