import { Ajv } from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import policySchema from "../schemas/policy.schema.json";
import { example } from "./support/examples.js";
import { textOfSize } from "./support/files.js";
import { projectRoot } from "./support/paths.js";
import { repository } from "./support/repository.js";

const matchesSchema = new Ajv().compile(policySchema);
const policies = readdirSync(`${projectRoot}/examples`, {
  recursive: true,
  encoding: "utf8",
}).filter((path) => /(stagegate|policy)\.yaml$/.test(path));

test.each(policies)("%s loads, and follows the schema", async (path) => {
  const config = `${projectRoot}/examples/${path}`;
  expect(matchesSchema(parse(readFileSync(config, "utf8")))).toBe(true);
  expect(await repository().report({ config })).toMatchObject({ ok: true, notices: [] });
});

test.each(["checks: {large-file: error}", "checks: {large-files: {max: 500}}", "extend: x"])(
  "the schema refuses %s",
  (policy) => {
    expect(matchesSchema(parse(policy))).toBe(false);
  },
);

test("minimal", async () => {
  const repo = example("minimal").stage({ fine: textOfSize(900_000), big: textOfSize(1_100_000) });
  expect(await repo.findings()).toEqual(["large-files big"]);
});

test("node", async () => {
  const lock = `{"a": "${"x".repeat(400_000)}"}\n`;
  const repo = example("node").stage({
    "package-lock.json": lock,
    "data.json": lock,
    "a.txt": "a\r\n",
    "vendor/a.txt": "a \n",
  });
  expect(await repo.findings()).toEqual(["line-endings a.txt:1", "large-files data.json"]);
});

test("research", async () => {
  const plot = textOfSize(1_000_000);
  const repo = example("research").stage({
    "data/raw.csv": "1\n",
    "data/README.md": "x\n",
    "results/.gitkeep": "",
    "figures/a.eps": plot,
    "src/a.eps": plot,
  });
  expect(await repo.findings()).toEqual(["ignored-files data/raw.csv", "large-files src/a.eps"]);
});
