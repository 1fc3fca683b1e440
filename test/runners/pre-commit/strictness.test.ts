// Where a built-in check is stricter or looser by default than the hook that it stands in for.
import { expect, test } from "vitest";
import type { Files } from "../../support/folder.js";
import { findingsFor, repository } from "../../support/repository.js";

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
  expect(await findingsFor("syntax: error", files)).toHaveLength(5);
});

test("check-yaml loads a file, and with --unsafe only parses it", async () => {
  const loose = "a:\n  b: [\n  1\n  ]\n";
  const files = {
    "alias.yaml": "job:\n  <<: *elsewhere\n",
    "broken.yaml": "a: {{ x }}/b",
    "fine.yaml": 'a: "{{ x }}"\nb: ${{ x }}\n? [c, d]\n: 1\n',
    "loose-alias.yaml": `${loose}c: *elsewhere\nc: 1\n`,
    "loose-slip.yaml": `${loose}c: {{ x }}\n`,
    "slip.yaml": "- vars:\n    dir: {{ base }}\n",
    "twice.yaml": "a: 1\na: 2\n",
  };
  const refused = async (findings: Promise<string[]>) =>
    (await findings).map((finding) => /([\w-]+)\.yaml/.exec(finding)![1]).join(" ");
  expect(await refused(withHook("check-yaml", [], files).findings())).toBe(
    "alias broken loose-alias loose-slip slip twice",
  );
  expect(await refused(withHook("check-yaml", ["--unsafe"], files).findings())).toBe("broken");
  expect(await refused(findingsFor("syntax: error", files))).toBe("alias broken loose-alias twice");
});

test.each([
  ["lf", "one\r\ntwo\rthree\n", "one\ntwo\nthree\n"],
  ["lf", "one\r\r\n", "one\n\n"],
  ["crlf", "one\rtwo\r\n", "one\r\ntwo\r\n"],
  ["auto", "one\r\ntwo\r\nthree\r", "one\r\ntwo\r\nthree\r\n"],
  ["auto", "one\rtwo\r", "one\rtwo\r"],
])("mixed-line-ending --fix=%s makes of %j: %j", (fix, before, after) => {
  const repo = withHook("mixed-line-ending", [`--fix=${fix}`], { a: before });
  expect([repo.stagegate("fix").status, repo.blob(":a")]).toEqual([0, after]);
});

test("a lone CR is a mixed ending only where that is asked for", async () => {
  const files = { a: "10%\r20%\n" };
  expect(await withHook("mixed-line-ending", ["--fix=no"], files).findings()).toHaveLength(1);
  expect(await findingsFor("line-endings: { style: lf }", files)).toEqual([]);
});
