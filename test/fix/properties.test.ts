import fc from "fast-check";
import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { checkStaged } from "../../src/engine/staged.js";
import { undoLastFix } from "../../src/fix/undo.js";
import { withWorkingSession } from "../../src/git/session.js";
import { Folder } from "../support/folder.js";
import { repository } from "../support/repository.js";

const madeOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 16 }).map((parts) => parts.join(""));
const text = madeOf(
  "a",
  "b\xe9",
  " ",
  "\t",
  "    ",
  "\n",
  "\n",
  "\r\n",
  "\xef\xbb\xbf",
  "#!/bin/sh",
);
const rules = madeOf(
  "./a\n",
  "b\\c\n",
  " d\n",
  "*.e # why\n",
  "/a\n",
  "f\t\r\n",
  "# note\n",
  "\n",
  "./",
);
const cell = fc.record({
  source: text,
  outputs: fc.array(fc.record({ text }), { maxLength: 2 }),
  execution_count: fc.option(fc.nat()),
});
const notebook = fc
  .array(cell, { maxLength: 3 })
  .map((cells) => JSON.stringify({ cells }, undefined, 1));
const without = (pattern: RegExp) => (content: string) => content.replace(pattern, "");

// `rest` removes what the fix may change, so it must give the same before and after.
const cases = [
  { setting: "trailing-whitespace: error", content: text, rest: without(/[ \t]+(?=\r?\n|$)/g) },
  { setting: "final-newline: error", content: text, rest: without(/\s+$/) },
  { setting: "line-endings: error", content: text, rest: without(/\r(?=\n)/g) },
  { setting: "line-endings: {style: crlf}", content: text, rest: without(/\r(?=\n)/g) },
  { setting: "indentation: {style: tabs}", content: text, rest: without(/^[ \t]+(?=\S)/gm) },
  { setting: "indentation: {style: spaces}", content: text, rest: without(/^[ \t]+(?=\S)/gm) },
  { setting: "encoding: {invalid: false}", content: text, rest: without(/^(\xef\xbb\xbf)+/) },
  { setting: "executables: error", content: text, rest: (content: string) => content },
  {
    setting: "gitignore: error",
    name: ".gitignore",
    content: rules,
    rest: (content: string) => [...new Set(content.match(/\w+/g))].sort().join(),
  },
  {
    setting: "notebook-outputs: error",
    name: "a.ipynb",
    content: notebook,
    rest: without(/"outputs": \[(\n[^]*?\n {3})?\]|"execution_count": \w+/g),
  },
];

const fix = (repo: Folder) =>
  withWorkingSession(repo.root, (session) => checkStaged(session, { fixing: "all" }));

test.each(cases)(
  "the fix of $setting is complete, minimal, idempotent and undone exactly",
  async ({ setting, name = "a", content, rest }) => {
    const file = fc.record({ staged: content, unstaged: fc.constantFrom("", "", "edit\n") });
    let fixed = 0;
    await fc.assert(
      fc.asyncProperty(fc.array(file, { minLength: 40, maxLength: 40 }), async (files) => {
        const paths = files.map((_, index) => `${index}/${name}`);
        const version = (pick: (one: (typeof files)[0]) => string) =>
          Object.fromEntries(
            files.map((one, index) => [paths[index], Buffer.from(pick(one), "latin1")]),
          );
        const repo = repository().unconverted().policy(`checks:\n  ${setting}`).seed();
        repo
          .stage(version(({ staged }) => staged))
          .write(version(({ staged, unstaged }) => unstaged + staged));
        const state = () => [
          repo.git("ls-files", "-s", "-v"),
          paths.map((path) => [repo.bytes(path), statSync(repo.path(path)).mode]),
        ];
        const before = state();

        const outcome = await fix(repo);
        fixed += outcome.fixed.length;
        expect(await repo.findings()).toEqual([]);
        expect((await fix(repo)).fixed).toEqual([]);
        repo.git("checkout-index", "-a", "--prefix=.git/staged/");
        for (const [index, { staged, unstaged }] of files.entries()) {
          const [blob, working] = [`.git/staged/${paths[index]}`, paths[index]].map((path) =>
            repo.bytes(path).toString("latin1"),
          );
          expect(rest(blob)).toBe(rest(staged));
          expect([unstaged + blob, unstaged + staged].slice(0, unstaged ? 2 : 1)).toContain(
            working,
          );
        }
        if (outcome.fixed.length > 0) await withWorkingSession(repo.root, undoLastFix);
        expect(state()).toEqual(before);
      }),
      { seed: 20_262, numRuns: 3, endOnFailure: true },
    );
    expect(fixed).toBeGreaterThan(2);
  },
);
