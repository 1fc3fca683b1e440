import typescript from "typescript";
import { expect, test } from "vitest";
import { fatalScope } from "../../../src/tasks/parsers/failure-causes.js";
import { withLinter } from "../../support/linter.js";
import { projectRoot } from "../../support/paths.js";
import { blockedBy, passed, withTasks } from "../../support/tasks.js";
import { testWith } from "../../support/tools.js";

test("with the real tsc, an error that the change causes in an untouched file is new", async () => {
  const run = `${projectRoot}/node_modules/.bin/tsc --noEmit`;
  const { repo } = withTasks(
    { types: { run, files: "*.ts", format: "lines", existing: "off" } },
    {
      "tsconfig.json": '{ "compilerOptions": { "strict": true, "lib": ["es5"], "types": [] } }\n',
      "a.ts": "export const a = 1;\nexport const old: string = 1;\n",
      "b.ts": 'import { a } from "./a";\nexport const b: number = a;\n',
    },
  );
  repo.stage({ "a.ts": '\nexport const a = "1";\nexport const old: string = 1;\n' });
  expect(await repo.findings()).toEqual(["types b.ts:2"]);

  // An old syntax error keeps it from checking any type.
  repo.git("reset", "-q", "--hard");
  repo.seed({ "c.ts": "const = ;\n" }).stage({ "a.ts": 'export const a = "1";\n' });
  expect((await repo.report()).ok).toBe(false);
});

test.each([
  ["a.ts", "const mode = 0755;"],
  ["a.ts", "const mode = 08;"],
  ["a.ts", "function f() 1"],
  ["a.ts", "const n = 1__0, s = `"],
  ["a.tsx", "<a></b>;"],
  ["a.js", "let n: number; interface A {}"],
])("what tsc takes for a syntax error stops it: %s %s", (fileName, text) => {
  const { diagnostics = [] } = typescript.transpileModule(text, {
    fileName,
    reportDiagnostics: true,
  });
  const scopes = diagnostics.map(({ code }) => fatalScope({ message: `error TS${code}: text` }));
  expect(new Set(scopes)).toEqual(new Set(["run"]));
});

testWith("shellcheck")("a script that ShellCheck cannot parse blocks once it is changed", () => {
  const broken = "#!/bin/sh\nif true; then\nfi\n";
  const { repo } = withLinter(
    { "a.sh": broken },
    { run: "shellcheck -f gcc {files}", files: "a.sh" },
  );
  expect(repo.stage({ "a.sh": `${broken}rm $1\n` }).commit()).toMatchObject(
    blockedBy("stops at an old error"),
  );
});

test("an incremental tsc, whose exit code varies, does not block for its old findings", () => {
  const run = `${projectRoot}/node_modules/.bin/tsc --noEmit`;
  const compilerOptions = { incremental: true, lib: ["es5"], types: [] };
  const { repo } = withTasks(
    { types: { run, format: "lines", existing: "off" } },
    {
      ".gitignore": "*.tsbuildinfo\n",
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "a.ts": "export const old: string = 1;\n",
    },
  );
  expect(repo.stage({ "b.ts": "export {};\n" }).commit()).toMatchObject(passed);
  expect(repo.stage({ "c.md": "c\n" }).commit()).toMatchObject(passed);
}, 120_000);
