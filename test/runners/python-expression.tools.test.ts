import fc from "fast-check";
import { expect } from "vitest";
import { compileExpression } from "../../src/text/regex.js";
import { fromPython, negated, Untranslatable } from "../../src/runners/python-expression.js";
import { Folder } from "../support/folder.js";
import { testWith } from "../support/tools.js";

testWith("python3")("a converted expression matches what Python's does", () => {
  const piece = fc.constantFrom(
    ..."a B . ^ $ | * + ? ( ) (?: (?! (?x: (?P<n> (?P=n) (?#c) [ab] []a] [^]a] [#\\s] {,2} \\A \\Z \\. \\# \\w / #".split(
      " ",
    ),
    " ",
    "\\ ",
    "\n",
    "# note\n",
  );
  const source = fc
    .tuple(
      fc.constantFrom("", "", "(?x)", "(?i)", "(?xi)"),
      fc.array(piece, { minLength: 1, maxLength: 6 }),
    )
    .map(([flags, pieces]) => flags + pieces.join(""));
  const sources = fc.sample(source, { seed: 20_264, numRuns: 4000 });
  const subjects = ["", "a", "b", "aa", "a b", "aB", "a/b.a", "]", "#", "a#b"];
  const program = `import json, re, sys
sources, subjects = json.load(sys.stdin)
def answers(source):
    try: return [bool(re.search(source, subject)) for subject in subjects]
    except re.error: return None
print(json.dumps([answers(source) for source in sources]))`;
  const answers = JSON.parse(
    new Folder().must(
      "python3",
      ["-W", "ignore", "-c", program],
      JSON.stringify([sources, subjects]),
    ),
  );

  let compared = 0;
  for (const [index, python] of sources.entries()) {
    let converted: string;
    try {
      converted = fromPython(python);
    } catch (error) {
      expect(error).toBeInstanceOf(Untranslatable);
      continue;
    }
    if (!answers[index]) continue;
    compared++;
    const results = (expression: string) =>
      subjects.map((subject) => compileExpression(expression).test(subject));
    expect([python, results(converted)]).toEqual([python, answers[index]]);
    expect(results(negated(converted))).toEqual(answers[index].map((answer: boolean) => !answer));
  }
  expect(compared).toBeGreaterThan(1000);
});
