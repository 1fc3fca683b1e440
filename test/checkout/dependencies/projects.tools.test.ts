// The examples for Node, a workspace and Python, with the real tools.
import { describe, expect, test } from "vitest";
import { example } from "../../support/examples.js";
import { Folder } from "../../support/folder.js";
import { projectRoot } from "../../support/paths.js";
import { npm, online } from "../../support/registry.js";
import { repository } from "../../support/repository.js";
import { lockedModules, lockedTools, pathWith, testWith } from "../../support/tools.js";

const json = (value: unknown) => `${JSON.stringify(value)}\n`;
const blockedBy = (text: string) => ({ status: 1, stderr: expect.stringContaining(text) });

describe("a Node project", () => {
  const project = () =>
    example("node")
      .link("node_modules", `${projectRoot}/node_modules`)
      .seed({
        ".gitignore": "node_modules\n",
        "package.json": json({ type: "module" }),
        "tsconfig.json": json({
          compilerOptions: { module: "nodenext", types: [], lib: ["es5"], skipLibCheck: true },
          include: ["src"],
        }),
        "eslint.config.js":
          'export default [{ rules: { "prefer-const": "error", "no-undef": "error" } }];\n',
        "src/one.ts": "export const one = 1;\n",
        "one.test.js":
          'import { expect, test } from "vitest";\nimport { one } from "./src/one.js";\ntest("one", () => expect(one).toBe(1));\n',
      })
      .install();

  test("ESLint and Prettier fix the commit, and a failure names the real file", () => {
    const repo = project().stage({ "a.js": "let a = 'x'  \nexport { a }" });
    expect(repo.commit()).toMatchObject({ status: 0 });
    expect([repo.blob("HEAD:a.js"), repo.git("status", "-s")]).toEqual([
      'const a = "x";\nexport { a };\n',
      "",
    ]);
    expect(repo.stage({ "b.js": "missing();\n" }).commit()).toMatchObject(
      blockedBy(`\n${repo.root}/b.js\n`),
    );
  });

  test("tsc misses a file that was never added, and not one with unstaged errors", () => {
    const repo = project()
      .stage({ "src/a.ts": 'export * from "./b.js";\n' })
      .write({ "src/b.ts": "export {};\n" });
    expect(repo.commit()).toMatchObject(blockedBy("Cannot find module './b.js'"));
    repo.write({ "src/one.ts": "export const one: string = 2;\n" }).git("add", "src/b.ts");
    expect(repo.commit()).toMatchObject({ status: 0 });
  });

  test("vitest tests what is staged", () => {
    const repo = project()
      .stage({ "src/one.ts": "export const one = 2;\n" })
      .write({ "src/one.ts": "export const one = 1;\n" });
    expect(repo.commit()).toMatchObject(blockedBy("expected 2 to be 1"));
  });
});

describe("a workspace", { timeout: 600_000 }, () => {
  const lib = (value: string) => ({ "packages/lib/index.js": `module.exports = "${value}";\n` });

  function workspace(sibling: string) {
    const repo = example("monorepo").write({
      "package/package.json": json({ name: "dependency", version: "1.0.0" }),
      "package/index.js": "",
    });
    repo.sh("tar czf dependency.tgz package; rm -r package; git add dependency.tgz");
    return repo.seed({
      ".gitignore": "node_modules\ndist\n*lock*\n",
      "package.json": json({ private: true, workspaces: ["packages/*"] }),
      "pnpm-workspace.yaml": "packages: [packages/*]\n",
      "packages/lib/package.json": json({
        name: "@team/lib",
        version: "1.0.0",
        main: "dist/index.js",
        scripts: { build: "mkdir -p dist && cp index.js dist/" },
      }),
      "packages/app/package.json": json({
        name: "app",
        dependencies: { "@team/lib": sibling, dependency: "file:../../dependency.tgz" },
        scripts: { test: "node test.js" },
      }),
      "packages/app/test.js":
        'require("dependency");\nrequire("assert").match(require("@team/lib"), /good/);\n',
      ...lib("good"),
    });
  }

  function expectStagedSibling(repo: Folder) {
    const dependencies = () =>
      repo.sh("find . -path '*node_modules*' -type f -exec cksum {} + -o -type l -print | sort");
    const before = dependencies();
    expect(repo.install().stage(lib("bad")).write(lib("good")).commit()).toMatchObject(
      blockedBy("'bad'"),
    );
    expect(repo.stage(lib("good too")).write(lib("bad")).commit()).toMatchObject({ status: 0 });
    expect([dependencies(), repo.has("packages/lib/dist")]).toEqual([before, false]);
    return () => expect(dependencies()).toBe(before);
  }

  test("under npm, the staged sibling is used", () => {
    const repo = workspace("*");
    npm(repo, "install", "--offline");
    expectStagedSibling(repo);
  });

  function expectSameUnderPnpm(packages: string[]) {
    const repo = workspace("workspace:*").with({ PATH: pathWith(...packages) });
    repo.must("pnpm", ["install", "--offline"]);
    repo.policy(repo.read(".stagegate.yaml").replaceAll("npm run", "pnpm run")).seed();
    const expectUnharmed = expectStagedSibling(repo);
    // With another store, pnpm empties node_modules before it installs.
    const install =
      "pnpm install --offline --no-frozen-lockfile --config.confirmModulesPurge=false";
    repo.policy(`tasks: {purge: "${install} && ${install} --store-dir .store"}`);
    expect(repo.stagegate("check", "--verbose").stdout).toMatch(/Recreating[^]*stagegate: passed/);
    expectUnharmed();
  }

  const title = "under %j too, and the real dependencies survive a purge";
  test.each([[["pnpm"]]])(title, expectSameUnderPnpm);
  testWith("node-24").each([[["pnpm-11", "node-24"]]])(title, expectSameUnderPnpm);
});

testWith("python3")("a Python project imports the staged code through an editable install", () => {
  const repo = example("python").seed({
    ".gitignore": ".venv\n__pycache__\n",
    "tests/test_a.py":
      "import unittest, app\nclass A(unittest.TestCase):\n    def test(self): self.assertIn('good', app.value)\n",
  });
  repo.sh(
    'python3 -m venv --without-pip .venv; for folder in .venv/lib/*/site-packages; do echo "$PWD/src" > "$folder/app.pth"; done',
  );
  const app = (value: string) => ({ "src/app.py": `value = '${value}'\n` });
  expect(repo.install().stage(app("bad")).write(app("good")).commit()).toMatchObject(
    blockedBy("not found in 'bad'"),
  );
  expect(repo.stage(app("good")).write(app("bad")).commit()).toMatchObject({ status: 0 });
});

describe("Yarn Plug'n'Play", { timeout: 600_000 }, () => {
  test.each(["true", "false"])(
    "with enableGlobalCache %s, tools run and the staged sibling is used",
    (isGlobal) => {
      const lib = (value: string) => ({ "lib/index.js": `module.exports = "${value}";\n` });
      const repo = repository()
        .with({
          PATH: pathWith("@yarnpkg/cli-dist"),
          YARN_ENABLE_IMMUTABLE_INSTALLS: "false",
        })
        .write({
          // The peer makes Yarn give the tool a virtual path.
          "package/package.json": json({
            name: "tidy",
            version: "1.0.0",
            bin: "index.js",
            peerDependencies: { lib: "*" },
          }),
          "package/index.js": 'require("assert").match(require("lib"), /good/);\n',
          "package.json": json({
            workspaces: ["lib"],
            dependencies: { lib: "workspace:*", tidy: "file:./tidy.tgz" },
          }),
          "lib/package.json": json({ name: "lib", version: "1.0.0" }),
          ".gitignore": ".pnp.*\n.yarn\n",
          ".yarnrc.yml": `enableGlobalCache: ${isGlobal}\n`,
          "yarn.lock": "",
          ...lib("good"),
        });
      repo.sh("tar czf tidy.tgz package; rm -r package; yarn install; yarn tidy; git add .");
      repo.policy("tasks: {lint: yarn tidy}").seed().install();
      expect(repo.stage(lib("bad")).write(lib("good")).commit()).toMatchObject(blockedBy("'bad'"));
      repo.stage(lib("good too")).write(lib("bad"));
      expect(repo.run("yarn", ["exec", "git", "commit", "-m", "Change"]).output).toContain(
        "stagegate: passed",
      );
    },
  );
});

test.each([
  ["npm", "package-lock.json", "npm ci"],
  [
    "pnpm",
    "pnpm-lock.yaml",
    `pnpm install --frozen-lockfile --store-dir '${lockedModules}/.store'`,
  ],
])(
  "vitest with jsdom loads a package in setupFiles, under %s",
  { timeout: 600_000 },
  (_, lockFile, install) => {
    const locked = new Folder(lockedTools).at("jsdom-project");
    const repo = repository()
      .with({ PATH: pathWith("pnpm"), ...online })
      .stage({
        ".gitignore": "node_modules\n",
        "package.json": locked.read("package.json"),
        "vitest.config.js":
          'export default { test: { environment: "jsdom", setupFiles: ["@testing-library/jest-dom/vitest"] } };\n',
        "a.test.js":
          'import { expect, test } from "vitest";\ntest("one", () => expect(document.body).toBeInTheDocument());\n',
      });
    repo.write({ [lockFile]: locked.read(lockFile) }).sh(`${install} --prefer-offline`);
    repo.policy("tasks: {test: vitest run}");
    for (let run = 0; run < 2; run++) expect(repo.stagegate("check")).toMatchObject({ status: 0 });
  },
);
