// The parsers written here get spoilt samples and noise. Each must answer or refuse by name.
import fc from "fast-check";
import { expect, test } from "vitest";
import { maskSecrets } from "../src/checks/secrets/mask.js";
import { emptyConversion, toPolicyData, Unsupported } from "../src/runners/conversion.js";
import { convertLefthook } from "../src/runners/lefthook/convert.js";
import { parseLintStagedCall } from "../src/runners/lint-staged/call.js";
import { readRulesFromCode } from "../src/runners/lint-staged/javascript-config.js";
import { readRules } from "../src/runners/lint-staged/commands.js";
import { convertCall } from "../src/runners/lint-staged/convert.js";
import { convertPreCommit } from "../src/runners/pre-commit/convert.js";
import { createBatchParser } from "../src/git/batch.js";
import { parseCommitMessage } from "../src/git/history.js";
import { createHunkParser, type Hunk } from "../src/git/hunks.js";
import { cleanMessage } from "../src/git/message-cleanup.js";
import { parsePorcelain } from "../src/git/status.js";
import { parseRefUpdates } from "../src/git/pushed-refs.js";
import { parseRawDiff } from "../src/git/raw-diff.js";
import { parseSettings } from "../src/git/settings.js";
import { parseTree } from "../src/git/tree.js";
import { parseConfig } from "../src/runners/pre-commit/parse.js";
import { readLayer } from "../src/policy/layer.js";
import { StagegateError } from "../src/system/errors.js";
import { decodeName, encodeName } from "../src/text/paths.js";
import { fromPython, Untranslatable } from "../src/runners/python-expression.js";
import { joinWords } from "../src/shell/quote.js";
import { splitWords } from "../src/shell/words.js";
import { formatSize, parseDuration, parseSize } from "../src/text/units.js";
import { readMapping } from "../src/text/config-values.js";
import { githubToken, privateKey } from "./support/secrets.js";

const settings = { seed: 20_265, numRuns: 1500 };
const [one, two] = ["1", "2"].map((digit) => digit.repeat(40));

/** The sample with a few spans deleted, replaced or doubled. */
function spoilt(sample: string) {
  const insertion = fc.oneof(
    fc.constantFrom(
      "",
      "\0",
      "\n",
      "\t",
      " ",
      ":",
      "-",
      "[",
      "{",
      "'",
      "9999999999",
      "\xff",
      "null",
    ),
    fc.string({ maxLength: 4 }),
  );
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(6), insertion, fc.boolean());
  return fc.array(edit, { minLength: 1, maxLength: 4 }).map((edits) =>
    Buffer.from(
      edits.reduce(
        (text, [at, length, inserted, isDoubled]) =>
          text.slice(0, at) +
          inserted +
          text.slice(isDoubled ? Math.max(0, at - length) : at + length),
        sample,
      ),
      "latin1",
    ),
  );
}

function walk(bytes: Buffer) {
  const tree = parseTree(bytes);
  return [
    tree.get("d/b"),
    [...tree.below("")],
    tree.children(""),
    tree.children("d/"),
    tree.folders(),
    tree.named("b"),
    tree.withMode("100644"),
    tree.flagged(),
  ];
}

function inDocument(read: (data: unknown) => unknown) {
  return (bytes: Buffer) => {
    const document = parseConfig("file", bytes);
    return document.withErrorLocations(() => read(document.data));
  };
}

const batch = `${one} blob 3\nabc\n${two} missing\n`;
const hunks =
  "diff --git a/0 b/0\n--- a/0\n+++ b/0\n@@ -1,0 +2,2 @@ a\n+a\n+b\n@@ -5 +7 @@\n-c\n+d\n";

const project = {
  read: () => undefined,
  named: () => [],
  isTracked: () => false,
  isExecutable: () => false,
};
const convertRules = (rules) =>
  convertCall(
    parseLintStagedCall("lint-staged", "e/", project),
    [{ path: "e/.lintstagedrc", rules }],
    project,
  );

test.each<[string, string, (bytes: Buffer) => unknown]>([
  [
    "raw diffs",
    `${one}\0:100644 100644 ${one} ${two} R087\0a\0b\0::100644 100644 100644 ${one} ${one} ${two} MM\0c\0c\0c\0`,
    parseRawDiff,
  ],
  ["listings", `H 100644 ${one} 0\ta\0S 100644 ${two} 0\td/b\0h 120000 ${one} 0\td/e/f\0`, walk],
  [
    "batches",
    batch,
    (bytes) =>
      createBatchParser(
        () => true,
        () => {},
      )(bytes),
  ],
  [
    "settings",
    "global\0file:a\0includeif.gitdir:b.path\nc\0global\0file:c\0user.name\nT\0",
    parseSettings,
  ],
  ["hunks", hunks, (bytes) => createHunkParser([[]])(bytes)],
  [
    "status",
    `# branch.head main\0${"2"} R. N... 100644 100644 100644 ${one} ${two} R100 a b\0c\0? d\0`,
    parsePorcelain,
  ],
  [
    "outgoing refs",
    `f@{0 seconds ago} ${one} refs/heads/a ${two}\n`,
    (bytes) => parseRefUpdates("pre-push", decodeName(bytes)),
  ],
  [
    "incoming refs",
    `${one} ${two} refs/heads/a\n`,
    (bytes) => parseRefUpdates("pre-receive", decodeName(bytes)),
  ],
  [
    "commits",
    `tree ${one}\nencoding ISO-8859-1\n\nCaf\xe9\n# a\n#\n`,
    (bytes) =>
      cleanMessage(parseCommitMessage(bytes), {
        mode: "default",
        commentPrefix: "auto",
        isEdited: true,
      }),
  ],
  [
    "sizes and times",
    "1.5 MiB",
    (bytes) => [parseSize(bytes.toString()), parseDuration(bytes.toString())],
  ],
  [
    "Python expressions",
    "(?x)^(?P<a>[]b]{,2}) # c\n(?x:\\Z|(?P=a))",
    (bytes) => fromPython(bytes.toString()),
  ],
  ["secrets", `${githubToken()} ${privateKey()}`, (bytes) => maskSecrets(bytes.toString("latin1"))],
  [
    "policies",
    "extends: [a]\nlink: b\nchecks:\n  large-files: [{max: 1KB, types: c}]\ntasks:\n  d: {run: 'e {files}', cwd: f, env: {G: 1}, after: h}\n",
    inDocument(readLayer),
  ],
  [
    "pre-commit configs",
    "exclude: ^a\nrepos:\n- repo: builtin\n  hooks: [{id: trailing-whitespace, alias: t, args: [--chars, x], stages: [push]}, {id: no-commit-to-branch, args: [-b, c]}]\n- repo: local\n  hooks: [{id: b, language: system, entry: c 'd', files: {glob: e}, env: {F: 1}}]\n",
    inDocument((data) => readLayer(toPolicyData(convertPreCommit(data)))),
  ],
  [
    "lint-staged configs",
    "'*.{a}': [b 'c', [d]]\n",
    inDocument((data) => convertRules(readRules(data))),
  ],
  [
    "lint-staged configs in JavaScript",
    "const a = 'b';\nexport default { '*.(c|d)': [a, () => 'e', (f) => `g ${f.join(' ')}`] };\n",
    (bytes) => convertRules(readRulesFromCode(bytes.toString())),
  ],
  [
    "lefthook configs",
    "pre-commit:\n  commands: {a: {run: 'b {staged_files}', glob: c/*, exclude: '^d', root: e/}}\n  jobs: [{group: {jobs: [{script: f}]}}]\n",
    inDocument((data) => convertLefthook(emptyConversion(), readMapping(data ?? {}, []), project)),
  ],
])("%s", (_, sample, parse) => {
  parse(Buffer.from(sample, "latin1"));
  const noise = fc.uint8Array({ maxLength: 60 }).map((bytes) => Buffer.from(bytes));
  fc.assert(
    fc.property(fc.oneof({ weight: 9, arbitrary: spoilt(sample) }, noise), (bytes) => {
      try {
        parse(bytes);
      } catch (error) {
        if (![StagegateError, Untranslatable, Unsupported].some((kind) => error instanceof kind))
          throw error;
      }
    }),
    settings,
  );
});

test("streamed output reads the same wherever it is cut into chunks", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(100)), (cuts) => {
      const [objects, ranges]: [unknown[], Hunk[][]] = [[], [[]]];
      const parsers = [
        createBatchParser(
          () => true,
          (oid, size, content) => objects.push([oid, size, content?.toString()]),
        ),
        createHunkParser(ranges),
      ];
      const edges = [0, ...cuts.sort((left, right) => left - right), 200];
      for (const [index, sample] of [batch, hunks].entries()) {
        for (let at = 1; at < edges.length; at++)
          parsers[index](Buffer.from(sample.slice(edges[at - 1], edges[at])));
      }
      expect(objects).toEqual([
        [one, 3, "abc"],
        [two, undefined, undefined],
      ]);
      expect(ranges[0].map(({ after }) => after).filter(({ count }) => count > 0)).toEqual([
        { first: 2, count: 2 },
        { first: 7, count: 1 },
      ]);
    }),
    settings,
  );
});

test("names, words and sizes survive a round trip", () => {
  fc.assert(
    fc.property(
      fc.uint8Array(),
      fc.array(fc.string({ unit: fc.constantFrom(..."a '\"\\$=\n") })),
      fc.nat(1023),
      (bytes, words, count) => {
        expect(encodeName(decodeName(Buffer.from(bytes)))).toEqual(Buffer.from(bytes));
        expect(splitWords(joinWords(words))).toEqual(words);
        expect(parseSize(formatSize(count * 1024))).toBe(count * 1024);
      },
    ),
    settings,
  );
});
