import { expect, test } from "vitest";
import { Folder } from "../../support/folder.js";
import { blockedBy, withTasks } from "../../support/tasks.js";

const files = { "src/a.js": "1\n2\n3\n", "src/b é.js": "1\n" };

/** The findings of a task that prints this text, in which HERE is its folder. */
async function read(format: string, text: string, keys = {}, code = 1) {
  const run = `sed "s|HERE|$PWD|g" "$TEXT"; exit ${code}`;
  const env = { TEXT: new Folder().write({ text }).path("text") };
  const { repo } = withTasks({ lint: { run, format, env, ...keys } });
  const { findings } = await repo.stage(files).report();
  return findings.map(({ level, path, line, column, message }) =>
    [level, path, line, column, message].filter((part) => part !== undefined).join("|"),
  );
}

test("lines: the forms that compilers and linters print", async () => {
  const text = [
    "12:30:05: starting",
    "see http://localhost:8080: no finding",
    "src/a.js:1: plain",
    "./src/a.js:1:2: with a column: and a colon",
    "HERE/src/b é.js:1:3: absolute\r",
    "\x1b[96msrc/a.js\x1b[0m:2:1 - error TS1: pretty",
    "src/a.js(2,5): error TS2: first",
    "  and more in HERE/x",
    "src\\a.js:3 MD001 without a colon",
    "Found 6 errors.",
  ].join("\n");
  expect(await read("lines", text)).toEqual([
    "error|src/a.js|1|plain",
    "error|src/a.js|1|2|with a column: and a colon",
    "error|src/a.js|2|1|error TS1: pretty",
    expect.stringMatching(
      /^error\|src.a.js\|2\|5\|error TS2: first and more in (?!.*checkouts).*x$/,
    ),
    "error|src/a.js|3|MD001 without a colon",
    "error|src/b é.js|1|3|absolute",
  ]);
});

test("lines: an end position is no part of the text, and a name may look like a place", async () => {
  const run = `echo "a:1:2:1:9: error: x"; echo " b:3: y"; echo "c:1: d:4: z"; exit 1`;
  const { repo } = withTasks({ lint: { run, format: "lines" } });
  const { findings } = await repo.stage({ a: "", " b": "", "c:1: d": "" }).report();
  expect(findings.map(({ path, line, message }) => [path, line, message])).toEqual([
    [" b", 3, "y"],
    ["a", 1, "error: x"],
    ["c:1: d", 4, "z"],
  ]);
});

test("names count from the task's folder", async () => {
  expect(await read("lines", "a.js:2: here\n", { cwd: "src" })).toEqual(["error|src/a.js|2|here"]);
});

test("an error without a place is not lost beside those that have one", async () => {
  expect(await read("lines", "src/a.js:1: bad\nerror TS5023: Unknown option\n")).toEqual([
    "error|error TS5023: Unknown option",
    "error|src/a.js|1|bad",
  ]);
});

const eslint = (...messages: object[]) => JSON.stringify([{ filePath: "HERE/src/a.js", messages }]);
const warning = { ruleId: "semi", severity: 1, message: "No ] here", line: 2, column: 3 };

test("eslint: its JSON is found among other output, with its levels", async () => {
  const fatal = { ruleId: null, severity: 2, message: "Parsing error", line: 0 };
  expect(
    await read("eslint", `> lint [x]\n${eslint(warning, fatal)}\nnpm error {"code": 1}`),
  ).toEqual(["error|src/a.js|Parsing error", "warn|src/a.js|2|3|No ] here (semi)"]);
});

test("the exit code decides: warnings block a run that failed for them, and nothing blocks a pass", async () => {
  expect(await read("eslint", eslint(warning))).toEqual(["error|src/a.js|2|3|No ] here (semi)"]);
  expect(await read("lines", "src/a.js:1: mild\n", {}, 0)).toEqual(["warn|src/a.js|1|mild"]);
});

test("a warning blocks where the package's script allows none", async () => {
  const scripts = { lint: "npm run -s strict", strict: "sh lint.sh --max-warnings 0" };
  const messages = [warning, { ...warning, severity: 2, line: 3 }];
  const { repo } = withTasks(
    { lint: { run: "npm run -s lint", format: "eslint" } },
    {
      "package.json": JSON.stringify({ scripts }),
      "lint.sh": `echo '${JSON.stringify([{ filePath: "src/a.js", messages }])}'; exit 1`,
    },
  );
  expect(await repo.stage(files).findings()).toEqual(["lint src/a.js:2", "lint src/a.js:3"]);
});

test("sarif: bases, escapes, rules' defaults and suppressions", async () => {
  const at = (artifactLocation: object) => [
    { physicalLocation: { artifactLocation, region: { startLine: 1, startColumn: 4 } } },
  ];
  const rule = {
    id: "R1",
    defaultConfiguration: { level: "error" },
    messageStrings: { m: { text: "bad {0}" } },
  };
  const run = {
    tool: { driver: { rules: [rule] } },
    originalUriBaseIds: { TOP: { uri: "file://HERE/" }, SRC: { uri: "src/", uriBaseId: "TOP" } },
    artifacts: [{ location: { uri: "src/a.js" } }],
    results: [
      {
        ruleIndex: 0,
        message: { id: "m", arguments: ["x"] },
        locations: at({ uri: "b%20%C3%A9.js", uriBaseId: "SRC" }),
      },
      { ruleId: "R2", message: { text: "mild" }, locations: at({ index: 0 }) },
      {
        ruleId: "R1",
        message: { text: "off" },
        locations: at({ index: 0 }),
        suppressions: [{ kind: "inSource" }],
      },
      { ruleId: "R1", message: { text: "elsewhere" }, locations: at({ uri: "../x.js" }) },
    ],
  };
  expect(await read("sarif", JSON.stringify({ runs: [run] }, undefined, 2))).toEqual([
    "error|../x.js: elsewhere (R1)",
    "warn|src/a.js|1|4|mild (R2)",
    "error|src/b é.js|1|4|bad x (R1)",
  ]);
});

test.each(["lines", "eslint", "sarif"])(
  "%s: output that cannot be read blocks, and is shown",
  (format) => {
    const { repo } = withTasks({
      lint: { run: `echo '[{"filePath": {"runs": ['; exit 1`, format },
    });
    expect(repo.stage(files).commit()).toMatchObject(
      blockedBy(/exit code 1 \[lint\]\n\[\{"filePath"/),
    );
  },
);

test("all of a long output is read, and secrets in it are masked", async () => {
  const secret = ["gh", "p_", "Zx81mQ4tLw7Rk2Vb9Nc5Hd3Jf6Gs0Ay1Ue8T"].join("");
  const lines = Array.from(
    { length: 3000 },
    (_, index) => `src/a.js:1: problem ${index} of a long list\n`,
  );
  const findings = await read("lines", `${lines.join("")}src/a.js:2: unused ${secret}\n`);
  expect(findings).toHaveLength(3001);
  expect(findings.at(-1)).toMatch(/unused \S*\*{10}/);
});
