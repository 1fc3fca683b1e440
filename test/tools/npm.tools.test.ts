import { join } from "node:path";
import { expect, test } from "vitest";
import type { Files } from "../support/folder.js";
import { adopt, errorsFor, expectFix, expectPass, json, needing } from "../support/init.js";
import { repository } from "../support/repository.js";
import { lockedModules, pathWith } from "../support/tools.js";

const PATH = pathWith(
  ...["prettier", "@biomejs/biome", "oxlint", "typescript", "vue-tsc", "stylelint"],
  ...["@commitlint/cli", "@yarnpkg/cli-dist"],
);

/** Both versions of ESLint claim the program's name, so each project names its own. */
function project(files: Files, eslint = "eslint") {
  const repo = repository()
    .with({ PATH })
    .link("node_modules/eslint", join(lockedModules, eslint))
    .link("node_modules/vue", join(lockedModules, "vue"))
    .link("node_modules/.bin/eslint", join(lockedModules, eslint, "bin/eslint.js"));
  return adopt(
    { ".gitignore": "node_modules\ndist\n*.tsbuildinfo\n.svelte-kit\n", ...files },
    repo,
  );
}

const rules = { "no-debugger": "error", "prefer-const": "error" };

test("ESLint fixes before Prettier, blocks only what is new, and keeps to both ignore lists", () => {
  const repo = project({
    "package.json": needing(
      { eslint: "^10", prettier: "^3" },
      { scripts: { lint: "eslint . --max-warnings 0" } },
    ),
    "eslint.config.mjs": `export default ${json([{ ignores: ["made/"] }, { rules }])}`,
    ".prettierignore": "made\n",
    "old.js": "debugger;\n",
  });
  expectPass(repo, {
    "a.js": "export const a = 1;\n",
    "made/b.js": "debugger\n",
    "c.ts": "export type C = 1;\n",
  });
  expect(repo.blob("HEAD:made/b.js")).toBe("debugger\n");
  expectFix(repo, "a.js", "let  a = 2\nexport { a }\n", "const a = 2;\nexport { a };\n");
  expect(errorsFor(repo, { "old.js": "debugger;\nf();\ndebugger;\n" })).toEqual([
    "eslint old.js:3",
  ]);
  expectFix(repo, "old.js", "debugger;\nf( )\n", "debugger;\nf();\n");
});

test("ESLint 8 with its config in package.json is given neither TypeScript nor a false alarm", () => {
  const eslintConfig = { root: true, env: { es2022: true }, rules, ignorePatterns: ["made/"] };
  const repo = project({ "package.json": needing({ eslint: "^8" }, { eslintConfig }) }, "eslint-8");
  expectPass(repo, { "a.js": "f();\n", "made/b.js": "debugger;\n", "c.ts": "type C = 1;\n" });
  expect(errorsFor(repo, { "a.js": "f();\ndebugger;\n" })).toEqual(["eslint a.js:2"]);
});

test("Biome checks and fixes, and leaves Markdown to Prettier", () => {
  const repo = project({
    "package.json": needing({ "@biomejs/biome": "^2.4.0", prettier: "^3" }),
    "biome.json": json({ files: { includes: ["**", "!made"] } }),
  });
  expectPass(repo, { "made/b.js": "debugger\n" });
  expectFix(repo, "a.js", "if (a) {  f() }\n", "if (a) {\n\tf();\n}\n");
  expectFix(repo, "a.md", "*  one\n", "- one\n");
  expect(errorsFor(repo, { "a.js": "f();\ndebugger;\n" })).toEqual(["biome a.js:2"]);
});

test("oxlint", () => {
  const repo = project({
    "package.json": needing({ oxlint: "^1.60.0" }),
    ".oxlintrc.json": json({ ignorePatterns: ["made"], rules: { "no-eval": "error" } }),
  });
  expectPass(repo, { "a.js": "f();\n" });
  expectPass(repo, { "made/b.js": "eval(b);\n" });
  expect(errorsFor(repo, { "a.js": "f();\neval(a);\n" })).toEqual(["oxlint a.js:2"]);
});

test("stylelint", () => {
  const stylelint = { rules: { "color-no-invalid-hex": true, "color-hex-length": "short" } };
  const repo = project({
    "package.json": needing({ stylelint: "^17" }, { stylelint }),
    ".stylelintignore": "made\n",
  });
  expectPass(repo, { "made/b.css": "a { color: #ff; }\n" });
  expectFix(repo, "a.css", "a { color: #ffffff; }\n", "a { color: #fff; }\n");
  expect(errorsFor(repo, { "a.css": "a {\n  color: #ff;\n}\n" })).toEqual(["stylelint a.css:2"]);
});

test("commitlint", () => {
  const repo = project({
    "package.json": needing({ "@commitlint/cli": "^20" }),
    ".commitlintrc.json": json({ rules: { "type-empty": [2, "never"] } }),
  }).stage({ "a.txt": "a\n" });
  expect(repo.commit()).toMatchObject({
    status: 1,
    output: expect.stringContaining("type may not be empty"),
  });
  expect(repo.tryGit("commit", "-m", "fix: a").status).toBe(0);
});

const typescript = { "package.json": needing({ typescript: "^6" }) };
const compilerOptions = { strict: true, types: [], lib: ["es5"], skipLibCheck: true };

test("tsc runs in each package, with what a framework has generated", () => {
  const repo = project({
    ...typescript,
    "apps/api/tsconfig.json": json({ compilerOptions }),
    "apps/web/package.json": needing({ "@sveltejs/kit": "^2" }),
    "apps/web/tsconfig.json": json({ extends: "./.svelte-kit/tsconfig.json" }),
    "apps/web/.svelte-kit/tsconfig.json": json({ compilerOptions, include: ["*.ts", "../*.ts"] }),
    "apps/web/.svelte-kit/ambient.d.ts": "declare const route: string;\n",
  });
  expectPass(repo, { "apps/api/a.ts": "export {};\n", "apps/web/a.ts": "route.length;\n" });
  expect(errorsFor(repo, { "apps/web/a.ts": "\nroute.size;\n" })).toEqual(["tsc apps/web/a.ts:2"]);
});

test("tsc follows references, to a project that the commit breaks without touching it", () => {
  const built = { ...compilerOptions, composite: true, outDir: "dist" };
  const repo = project({
    ...typescript,
    "tsconfig.json":
      '{\n  // A solution\n  "files": [],\n  "references": [{ "path": "app" }],\n}\n',
    "app/tsconfig.json": json({ compilerOptions: built, references: [{ path: "../lib" }] }),
    "app/a.ts": 'import { b } from "../lib/b";\nexport const a: number = b;\n',
    "lib/tsconfig.json": json({ compilerOptions: built }),
  });
  expectPass(repo, { "lib/b.ts": "export const b = 1;\n" });
  expect(errorsFor(repo, { "lib/b.ts": 'export const b = "";\n' })).toEqual(["tsc app/a.ts:2"]);
});

test("vue-tsc takes the place of tsc", () => {
  const component = (value: string) =>
    `<script setup lang="ts">\nconst a: number = ${value};\n</script>\n`;
  const repo = project({
    "package.json": needing({ typescript: "^6", "vue-tsc": "^3" }),
    "tsconfig.json": json({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
    "tsconfig.app.json": json({
      compilerOptions: { noEmit: true, skipLibCheck: true },
      include: ["*.vue"],
    }),
    "A.vue": component("1"),
  });
  expectPass(repo, { "A.vue": component("2") });
  expect(errorsFor(repo, { "A.vue": component('""') })).toEqual(["tsc A.vue:2"]);
});

test("under Plug'n'Play, Yarn starts the program and not the script of that name", () => {
  const repo = repository().with({
    PATH,
    YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
  });
  repo.write({
    ".gitignore": ".pnp.*\n.yarn\n",
    "yarn.lock": "",
    "package.json": needing(
      { prettier: `file:${join(lockedModules, "prettier")}` },
      { workspaces: ["web"], scripts: { prettier: "exit 1" } },
    ),
    "web/package.json": json({ name: "web", prettier: { semi: false } }),
  });
  repo.must("yarn", ["install"]);
  expect(adopt({}, repo).read(".stagegate.yaml")).toContain("--top-level prettier");
  expectFix(repo, "a.js", "f( )\n", "f();\n");
  expectFix(repo, "web/a.js", "f( );\n", "f()\n");
});

test("ESLint 8 under --max-warnings blocks a warning, and not a file that it ignores", () => {
  const eslintConfig = { root: true, rules: { "no-console": "warn" }, ignorePatterns: ["made/"] };
  const scripts = { lint: "eslint . --max-warnings 0" };
  const repo = project(
    { "package.json": needing({ eslint: "^8" }, { eslintConfig, scripts }) },
    "eslint-8",
  );
  expectPass(repo, { "a.js": "f();\n", "made/b.js": "console.log(1);\n" });
  expect(errorsFor(repo, { "a.js": "console.log(1);\n" })).toEqual(["eslint a.js:1"]);
});

test("a tsbuildinfo file that the project has in git blocks no commit", () => {
  const repo = project({
    "package.json": needing({ typescript: "^6" }),
    "tsconfig.json": json({ compilerOptions: { ...compilerOptions, incremental: true } }),
  });
  expectPass(repo.seed({ "tsconfig.tsbuildinfo": "{}\n" }), { "a.ts": "export const a = 1;\n" });
});
