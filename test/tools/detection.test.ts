import { expect, test } from "vitest";
import { barePath } from "../support/bare-path.js";
import { Folder, type Files } from "../support/folder.js";
import { json, needing, proposedFor, turnOn } from "../support/init.js";
import { repository } from "../support/repository.js";

/** init only looks for the programs, so empty ones will do. */
function pythonTasks(files: Files) {
  const repo = repository().write(files);
  for (const name of ["ruff", "black", "mypy"]) repo.script(`.venv/bin/${name}`, "");
  return turnOn(repo).tasks;
}

test.each<[string, Files]>([
  ["a shell script alone", { "a.sh": "echo\n" }],
  ["installed packages that are not ignored yet", { "node_modules/a/.prettierrc": "{}" }],
  ["examples and fixtures", { "examples/a/Cargo.toml": "", "test/fixtures/tsconfig.json": "{}" }],
  ["Prettier as a library", { "package.json": json({ dependencies: { prettier: "3" } }) }],
  ["isort's profile", { "pyproject.toml": '[tool.isort]\nprofile = "black"\n' }],
  ["broken manifests", { "package.json": "{", "pyproject.toml": "[" }],
])("no sign of a tool: %s", (_, files) => {
  const repo = repository().write(files);
  const { status, stdout } = repo.stagegate("init");
  expect([status, stdout.includes("Tasks for")]).toEqual([0, false]);
});

test("a tool that is not installed stays off when the others are turned on", () => {
  const repo = repository().with({ PATH: barePath() });
  repo.write({ "go.mod": "module a\n", "package.json": needing({ prettier: "3" }) });
  expect(Object.keys(turnOn(repo).tasks)).toEqual(["prettier"]);
  expect(repo.read(".stagegate.yaml")).toContain("Left off: gofmt is not installed.\n  # gofmt:");
});

test("Ruff is told to keep to its exclude, and formats where the project has it do so", () => {
  expect(pythonTasks({ "pyproject.toml": "[tool.ruff.format]\n" })).toEqual({
    ruff: {
      run: "ruff check --fix --force-exclude --output-format concise {files}",
      ...{ files: ["*.{py,pyi}"], fix: true, format: "lines", existing: "warn" },
    },
    "ruff-format": { run: "ruff format --force-exclude {files}", files: ["*.{py,pyi}"], fix: true },
  });
});

test.each<[string[], Files]>([
  [["ruff"], { "ruff.toml": "" }],
  [["ruff", "black"], { "requirements-dev.txt": "black==24.1\nruff\n" }],
  [["ruff", "black"], { "pyproject.toml": '[dependency-groups]\ndev = ["black>=24", "ruff"]\n' }],
  [
    ["ruff", "ruff-format"],
    { "pyproject.toml": "[tool.black]\n[tool.ruff]\n", Makefile: "a:\n\truff format .\n" },
  ],
])("Python gets one formatter at most: %j", (names, files) => {
  expect(Object.keys(pythonTasks(files))).toEqual(names);
});

test.each<[string, Files]>([
  ["mypy", { "pyproject.toml": '[tool.mypy]\nfiles = ["a"]\n' }],
  ["mypy", { "setup.cfg": "[mypy]\npackages = a\n" }],
  ["mypy src", { "mypy.ini": "", "src/a.py": "" }],
  ["mypy --strict a", { "mypy.ini": "", "a/b.py": "", "tox.ini": "commands = mypy --strict a\n" }],
])("mypy checks what the project has it check: %s", (run, files) => {
  expect(pythonTasks(files).mypy.run.replace(" --no-pretty", "")).toBe(run);
});

test("options follow the version that the manifest asks for", () => {
  const { tasks } = proposedFor({
    "package.json": needing({
      "@biomejs/biome": "1.7.0",
      oxlint: "^1.2.0",
      eslint: "^9.1.0",
      typescript: "~5.4",
    }),
    ".eslintrc.json": "{}",
    "tsconfig.json": json({ references: [{ path: "a" }] }),
  });
  expect(tasks.biome.run).toMatch(/--apply (?!.*sarif)/);
  expect(tasks.oxlint.run).toBe("oxlint --fix --format unix {files}");
  expect(tasks.eslint.env).toEqual({ ESLINT_USE_FLAT_CONFIG: "false" });
  expect(tasks.tsc).not.toHaveProperty("existing");
});

test("ESLint gets the kinds of file of its plugins, and Prettier those of its script", () => {
  const scripts = { format: 'biome lint . && prettier --write "src/**/*.{ts,css}"' };
  const { tasks } = proposedFor({
    "package.json": needing(
      { eslint: "9", "eslint-plugin-vue": "9", prettier: "3", "@biomejs/biome": "2" },
      { scripts },
    ),
    "eslint.config.js": "",
  });
  expect(tasks.eslint.files).toEqual(["*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue}"]);
  expect(tasks.prettier.files).toEqual(["*.{ts,css}"]);
  expect(tasks.biome.run).toMatch(/^biome lint /);
});

test("a project in a subfolder runs there, for its own files", () => {
  const { tasks } = proposedFor({
    "my [web]/package.json": needing({ typescript: "6" }),
    "my [web]/tsconfig.json": "{}",
  });
  expect(tasks.tsc.cwd).toBe("my [web]");
  expect(tasks.tsc.files[0]).toBe("my \\[web\\]/**/*.{ts,tsx,mts,cts,json}");
});

test("tsc starts for every file that a project takes in", () => {
  const { tasks } = proposedFor({
    "package.json": needing({ typescript: "6" }),
    "base.json": json({ compilerOptions: { checkJs: true } }),
    "api/tsconfig.json": json({ extends: "../base" }),
    "api/worker/tsconfig.json": "{}",
    "api/plugin/package.json": "{}",
    "api/plugin/tsconfig.json": "{}",
    "web/tsconfig.json": json({ extends: ["../base", "./all.json"] }),
    "web/all.json": json({ include: [".", "../shared", "../global.d.ts", "../absent"] }),
    "shared/a.ts": "",
    "global.d.ts": "",
  });
  const inFolder = (cwd: string) =>
    Object.values<{ cwd?: string }>(tasks).find((task) => task.cwd === cwd);
  expect(inFolder("api")).toMatchObject({
    files: ["api/**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,json}"],
    exclude: ["/api/plugin/"],
  });
  expect(inFolder("web")).toMatchObject({
    files: [expect.stringMatching(/^web/), expect.stringMatching(/^shared/), "/global.d.ts"],
  });
});

test("packages that include a shared folder keep each, for those that are added later", () => {
  const config = json({ include: ["src", "../../types/*.d.ts"] });
  const { tasks } = proposedFor({
    "package.json": needing({ typescript: "6" }),
    "packages/a/tsconfig.json": config,
    "packages/b/tsconfig.json": config,
    "types/all.d.ts": "",
  });
  expect(tasks).toMatchObject({
    tsc: { each: "tsconfig.json", files: [expect.stringMatching(/^packages\/\*\*/)] },
    "tsc-packages-a-shared": { cwd: "packages/a", files: ["/types/*.d.ts"] },
    "tsc-packages-b-shared": { cwd: "packages/b", files: ["/types/*.d.ts"] },
  });
});

test("a second call of mypy is pointed out, and ShellCheck keeps its dialect", () => {
  const repo = repository().write({
    "mypy.ini": "[mypy]\n",
    Makefile: "lint:\n\tmypy app\n\tmypy tools\n\tshellcheck -s bash *.sh\n",
    "app/a.py": "",
    "tools/b.py": "",
  });
  repo.stagegate("init");
  expect(repo.read(".stagegate.yaml")).toMatch(/its other call, on tools[^]*gcc -s bash /);
});

test("in a monorepo, each file has one task, and fixtures have none", () => {
  const { tasks } = proposedFor({
    "package.json": needing({ eslint: "9" }),
    "eslint.config.js": "",
    "apps/a/eslint.config.js": "",
    "apps/a/fixtures/x/eslint.config.js": "",
    "apps/b/eslint.config.mjs": "",
    "apps/b/inner/eslint.config.js": "",
  });
  expect(tasks).toMatchObject({
    eslint: {
      each: "eslint.config.js",
      exclude: ["/apps/b/", "!/apps/b/inner/", "/apps/a/fixtures/"],
    },
    "eslint-apps-b": { cwd: "apps/b", exclude: ["/apps/b/inner/"] },
  });
});

test("generated files are copied, also those that a new clone has yet to make", () => {
  const repo = repository().stage({
    ".gitignore": "*.d.ts\ngenerated/\n.env\n",
    "package.json": needing({ typescript: "6", next: "15" }),
    "tsconfig.json": "{}",
    "src/a.ts": "",
  });
  repo.write({ "src/a.d.ts": "", "src/env.d.ts": "", "src/generated/b.ts": "", ".env": "" });
  expect(turnOn(repo).copy).toEqual([
    "next-env.d.ts",
    ".next/types",
    ".next/dev/types",
    "src/env.d.ts",
    "src/generated",
  ]);
});

test("packages that are added later are taken in, beside one that differs", () => {
  const { tasks } = proposedFor({
    "package.json": needing({ eslint: "9" }),
    "apps/a/eslint.config.mjs": "",
    "apps/b/eslint.config.js": "",
    "apps/c/eslint.config.js": "",
  });
  expect(tasks.eslint).toMatchObject({
    files: [expect.stringMatching(/^apps\/\*\*/)],
    exclude: ["/apps/a/"],
  });
  expect(tasks["eslint-apps-a"].cwd).toBe("apps/a");
});

test("packages whose scripts only point Prettier at .gitignore share one task", () => {
  const scripts = { format: "prettier --check . --ignore-path ../.gitignore" };
  const { tasks } = proposedFor({
    "package.json": needing({ prettier: "3" }),
    "a/package.json": needing({ prettier: "3" }, { scripts }),
  });
  expect(Object.keys(tasks)).toEqual(["prettier"]);
});

test("Prettier gets the settings that its script names", () => {
  const scripts = { format: "prettier --config tools/style.json --no-semi --check ." };
  expect(
    proposedFor({ "package.json": needing({ prettier: "3" }, { scripts }) }).tasks.prettier.run,
  ).toBe("prettier --write --ignore-unknown --config tools/style.json --no-semi {files}");
});

test.each([
  [
    "eslint",
    "eslint src --ext .ts --cache --max-warnings=5 --rule 'a: 2' -f stylish",
    "--max-warnings 0 --rule 'a: 2' {files}",
  ],
  [
    "eslint",
    "eslint --report-unused-disable-directives src -c src/a.js",
    "-directives -c src/a.js {files}",
  ],
  ["stylelint", "stylelint '**/*.css' --max-warnings 0 --rd", "unix --max-warnings 0 --rd {files}"],
  ["eslint", "next lint --max-warnings ${MAX:-0}", "json --max-warnings 0 {files}"],
  ["eslint", "eslint . --quiet && eslint . --parser $PARSER", "--format json {files}"],
  [
    "tsc",
    "tsc --noEmit -p tsconfig.all.json --module nodenext",
    "-p tsconfig.all.json --module nodenext",
  ],
  ["tsc", "tsc --noEmit --strict -p .", "tsc --noEmit --pretty false --strict"],
  ["tsc", "tsc --skipLibCheck -p tsconfig.types.json", "tsc --noEmit --pretty false"],
])("the %s task keeps the options of: %s", (name, lint, ending) => {
  const { tasks } = proposedFor({
    "package.json": needing(
      { eslint: "8", stylelint: "16", typescript: "5" },
      { scripts: { fix: "eslint --fix --quiet", lint } },
    ),
    ...{ ".eslintrc.json": "{}", ".stylelintrc": "{}", "tsconfig.json": "{}", "src/a.js": "" },
  });
  expect(tasks[name].run.slice(-ending.length)).toBe(ending);
});

test("a tool that is installed outside the project is not cached", () => {
  const bin = new Folder().script("mypy", "");
  const repo = repository().with({ PATH: `${bin.root}:${process.env.PATH}` });
  expect(turnOn(repo.write({ "mypy.ini": "" })).tasks.mypy).not.toHaveProperty("cache");
  expect(pythonTasks({ "mypy.ini": "" }).mypy.cache).toBe(true);
});
