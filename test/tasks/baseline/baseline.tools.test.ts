import { expect, test } from "vitest";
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

test.each([
  ["export interface User { title: string }", 'import type { User } from "./made/user";', [3]],
  ["export interface User { name: string }", 'import type { User } from "./made/user";', []],
  ["interface User { title: string }", "", [2, 3]],
])(
  "with no record, and the fresh generated file %s, tsc blocks for %s %j",
  async (made, head, lines) => {
    const run = `${projectRoot}/node_modules/.bin/tsc --noEmit`;
    const { repo } = withTasks(
      { types: { run, format: "lines", existing: "off" } },
      {
        ".gitignore": "made\n",
        "tsconfig.json": '{ "compilerOptions": { "lib": ["es5"], "types": [] } }\n',
        "a.ts": `${head}\nexport const old: string = 1;\nexport const show = (user: User) => user.name;\n`,
      },
      { copy: "made" },
    );
    repo.stage({ schema: made }).write({ "made/user.ts": made });
    expect(await repo.findings()).toEqual(lines.map((line) => `types a.ts:${line}`));
  },
);
