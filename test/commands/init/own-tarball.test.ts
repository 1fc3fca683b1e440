import { expect, test } from "vitest";
import { ownTarballGlob } from "../../../src/commands/init/own-tarball.js";
import { repository } from "../../support/repository.js";

const manifest = (source: unknown) => JSON.stringify({ devDependencies: { stagegate: source } });

test.each([
  ["file:stagegate-0.1.0.tgz", "/stagegate-*.tgz"],
  ["./tools/stagegate-0.1.0.tgz", "/tools/stagegate-*.tgz"],
  ["file:vendor/hooks.tgz", "/vendor/hooks.tgz"],
  ["file:../stagegate-0.1.0.tgz", undefined],
  ["file:/opt/stagegate-0.1.0.tgz", undefined],
  ["https://example.invalid/stagegate-0.1.0.tgz", undefined],
  ["^0.1.0", undefined],
  [1, undefined],
])("the source %s gives the glob %s", (source, glob) => {
  expect(ownTarballGlob({ read: () => manifest(source) })).toBe(glob);
});

test("the starter policy lets stagegate's own tarball be committed, and no other", async () => {
  const repo = repository().stage({ "package.json": `${manifest("file:stagegate-0.1.0.tgz")}\n` });
  repo.stagegate("init");
  const large = Buffer.alloc(600_000);
  repo.stage({ "stagegate-0.1.0.tgz": large, "other.tgz": large }).git("add", ".stagegate.yaml");
  expect(await repo.findings({ only: ["large-files"] })).toEqual(["large-files other.tgz"]);
});
