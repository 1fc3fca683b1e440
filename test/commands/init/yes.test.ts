// `init --yes`, with the real tsc and Prettier.
import { expect, test } from "vitest";
import { parse } from "yaml";
import type { Files, Folder } from "../../support/folder.js";
import { needing } from "../../support/init.js";
import { projectRoot } from "../../support/paths.js";
import { repository } from "../../support/repository.js";
import { unwrapped } from "../../support/tasks.js";

const project = (files: Files) =>
  repository()
    .write({
      ".gitignore": "node_modules\n*.env.ts\n*.log\n",
      "package.json": needing({ typescript: "*" }),
      "tsconfig.json":
        '{ "compilerOptions": { "strict": true, "types": [], "lib": ["es5"], "skipLibCheck": true } }\n',
      ...files,
    })
    .link("node_modules/.bin/tsc", `${projectRoot}/node_modules/typescript/bin/tsc`);

function init(repo: Folder) {
  const { status, stdout } = repo.stagegate("init", "--yes");
  expect(status).toBe(0);
  repo.sh(/git add .*/.exec(stdout)![0]);
  return { said: unwrapped(stdout), policy: parse(repo.read(".stagegate.yaml")) };
}

function committed(repo: Folder) {
  repo.git("add", ".");
  return repo.seed();
}

test("a clean project gets the copy that it needs and no baseline, so every error blocks", () => {
  const repo = committed(project({ "a.ts": 'export { b } from "./b.env";\n' }));
  const { policy } = init(repo.write({ "b.env.ts": "export const b = 1;\n", "a.log": "" }));
  expect([policy.copy, policy.tasks.tsc.existing]).toEqual([["/b.env.ts"], undefined]);
  expect(repo.stage({ "c.ts": "export const c = 1;\n" }).commit().status).toBe(0);
  expect(repo.stage({ "d.ts": "export const d: string = 1;\n" }).commit().status).toBe(1);
});

test("a project with old errors is told how many, and can commit at once", () => {
  const repo = committed(project({ "a.ts": "export const a: string = 1, b: string = 2;\n" }));
  const { policy, said } = init(repo);
  expect([policy.tasks.tsc.existing, said]).toEqual([
    "warn",
    expect.stringContaining("2 old errors"),
  ]);
  expect(repo.stage({ "c.ts": "export const c = 1;\n" }).commit().status).toBe(0);
});

test("before the first commit, the files on disk are tried", () => {
  const { said } = init(project({ "a.ts": "export const a = 1;\n" }));
  expect(said).toMatch(/tsc +It passes/);
});

test.each([
  ["is not installed", "rm -r node_modules", /Left off: command not found: tsc/],
  [
    "stops at an old error",
    "echo 'const = ;' > a.ts",
    /Left off: an old error would block every commit \(a.ts/,
  ],
])("a task whose tool %s stays commented out, with the reason", (_, change, reason) => {
  const repo = project({ "a.ts": "export const a = 1;\n" }).with({
    PATH: `${process.env.PATH!.replace(/[^:]*node_modules[^:]*:/g, "")}`,
  });
  repo.sh(change);
  const { policy, said } = init(committed(repo));
  expect([policy.tasks, said, repo.read(".stagegate.yaml")]).toEqual([
    undefined,
    expect.stringMatching(reason),
    expect.stringMatching(reason),
  ]);
  expect(repo.stage({ "c.ts": "export const c = 1;\n" }).commit().status).toBe(0);
});

test("a formatter stays on although one old file is beyond it, and changes no file in the trial", () => {
  const repo = repository()
    .write({
      ".gitignore": "node_modules\n",
      "package.json": needing({ prettier: "*" }),
      ".prettierrc": "{}\n",
    })
    .write({ "broken.js": "const = ;\n", "messy.js": "a( )\n" })
    .link("node_modules/.bin/prettier", `${projectRoot}/node_modules/prettier/bin/prettier.cjs`);
  const { policy, said } = init(committed(repo));
  expect([Object.keys(policy.tasks), said]).toEqual([
    ["prettier"],
    expect.stringContaining("fails on some files"),
  ]);
  expect(repo.git("status", "-s")).toBe("A  .stagegate.yaml");
});
