import { expect, test } from "vitest";
import { enclosuresAt, parseAndList, parseChains, parseCommands } from "../../src/shell/parse.js";

test("commands are found at any depth, and not in comments, strings or here-documents", () => {
  const script = `CI=1 lint "a b" 'c && d' <list # && comment
if test -f x; then echo "$(inner -v)"; fi
cat <<'END'
text && more
END`;
  const commands = parseCommands(script);
  expect(commands[0]).toEqual({
    words: ["lint", "a b", "c && d"],
    env: { CI: "1" },
    inputFiles: ["list"],
    isNested: false,
  });
  expect(commands.slice(1).map(({ words, isNested }) => [words[0], isNested])).toEqual([
    ["test", true],
    ["echo", true],
    ["inner", true],
    ["cat", false],
  ]);
});

test("a script of plain lines is split into chains", () => {
  const chains = parseChains("a  1 | b && c \\\n  2 || d\n\ne >log\n")!;
  expect(chains.map(({ pipelines }) => pipelines.map(({ text }) => text))).toEqual([
    ["a 1 | b", "c 2", "d"],
    ["e >log"],
  ]);
  expect(chains[0].operators).toEqual(["&&", "||"]);
});

test.each(["a; b", "a &", "! a", "(a)", "a $(b)", "a <<E\nb\nE", "if a; then b; fi", "a 'open"])(
  "%j is more than plain chains",
  (script) => expect(parseChains(script)).toBeUndefined(),
);

test.each([
  ["a && b 'c || d'", ["a", "b"]],
  ["a || b", undefined],
  ["a | b", undefined],
  ["a >log", undefined],
  ["a\nb", undefined],
])("as a list joined by &&, %j is %j", (line, programs) => {
  expect(parseAndList(line)?.map(({ words }) => words[0])).toEqual(programs);
});

test.each([
  ["a X", []],
  ["a '\"' X", []],
  ["a 'X'", ["'"]],
  [`a "$(b 'X')"`, ['"', "substitution", "'"]],
  ["f() { a X; }", ["function"]],
  ["a <<E\nX\nE", ["here-document"]],
])("in %j, X is inside %j", (text, kinds) => {
  expect(enclosuresAt(text, text.indexOf("X")).map(({ kind }) => kind)).toEqual(kinds);
});
