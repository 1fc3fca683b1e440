import { expect, test } from "vitest";
import { withTasks } from "../../support/tasks.js";

// A word in a .txt file is a problem unless a package or a generated file lists it.
const checker = `for file in *.txt; do
  awk -v known="$(cat node_modules/words generated/words built/words.txt 2>/dev/null)" '!index(known, $0) {
    print FILENAME ":" FNR ": " ($0 == "import" ? "cannot find " : "wrong ") $0 }' "$file"
done | xargs -r -d '\\n' printf '%s\\n' | grep . && exit 1
exit 0
`;
const manifest = (version: string, more = {}) =>
  JSON.stringify({ dependencies: { words: version }, ...more });

function project(text: string, rest = {}) {
  const task = { run: "sh check.sh", format: "lines", existing: "off" };
  const files = { "check.sh": checker, ".gitignore": "node_modules\ngenerated\nbuilt\n" };
  return withTasks({ types: task }, files, rest)
    .repo.write({ "node_modules/words": "one", "generated/words": "two" })
    .seed({ "a.txt": text, "package.json": manifest("1") });
}

test("after a change of packages, only a recorded finding is old", async () => {
  const repo = project("one\nold\n");
  repo.stage({ "package.json": manifest("1", { version: "2" }) });
  expect(await repo.findings()).toEqual([]);
  repo
    .seed()
    .write({ "node_modules/words": "" })
    .stage({ "package.json": manifest("2") });
  expect(await repo.findings()).toEqual(["types a.txt:1"]);
});

test("with no record, a change of packages blocks, and the way on works", () => {
  const repo = project("one\nold\n").stage({ "package.json": manifest("2") });
  const { status, stderr } = repo.commit();
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/package.json[^]*SKIP=types git commit\n/),
  ]);
  expect(repo.with({ SKIP: "types" }).commit().status).toBe(0);
  expect(repo.stage({ "b.md": "b\n" }).commit().status).toBe(0);
});

test("a finding that regenerated files cause is new, and one that they do not cause is old", async () => {
  const repo = project("two\nold\n", { copy: "generated" });
  repo.stage({ "b.md": "b\n" });
  expect(await repo.findings()).toEqual([]);
  repo.seed().stage({ schema: "three\n" }).write({ "generated/words": "three" });
  expect(await repo.findings()).toEqual(["types a.txt:1"]);
});

test("an import that only an ignored file satisfies blocks, and one that fails anywhere does not", async () => {
  const repo = project("import\n").stage({ "b.md": "b\n" });
  expect(await repo.write({ "built/words.txt": "other" }).findings()).toEqual([]);
  expect(await repo.write({ "built/words.txt": "import" }).report()).toMatchObject({
    ok: false,
    notices: [expect.stringMatching(/under copy .*: built$/)],
  });
});

test.each(["generated/words", "node_modules/words"])(
  "a change to %s since the last pass counts, whatever was committed meanwhile",
  async (path) => {
    const repo = project("one\ntwo\n", { copy: "generated" });
    expect(await repo.stage({ "b.md": "b\n" }).findings()).toEqual([]);
    repo
      .write({ [path]: "three" })
      .seed()
      .stage({ schema: "three\n" });
    expect(await repo.findings()).toHaveLength(1);
    expect(await repo.findings()).toHaveLength(1);
    expect(await repo.seed().stage({ "c.md": "c\n" }).findings()).toEqual([]);
  },
);

test("installing stagegate itself is no change of packages", async () => {
  const own = manifest("1", { devDependencies: { stagegate: "1" } });
  const repo = project("one\nold\n").stage({ "package.json": own, "package-lock.json": "{}" });
  expect(await repo.findings()).toEqual([]);
});

test.each([
  ['[project]\ndependencies = ["a"]\n', ["types a.txt:1"]],
  ["[tool.other]\nstrict = true\n", []],
])("in pyproject.toml, only the packages count: %j", async (text, expected) => {
  expect(await project("old\n").stage({ "pyproject.toml": text }).findings()).toEqual(expected);
});

test("an import of a copied file that is gone is no old finding", async () => {
  const repo = project("import\n", { copy: "import" }).stage({ "b.md": "b\n" });
  expect(await repo.findings()).toEqual(["types a.txt:1"]);
});
