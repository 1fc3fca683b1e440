import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import typescript from "typescript-eslint";

// The folders of src/, from the top. Each may import from those after it; a list shares one step.
const layers = [
  "cli",
  "commands",
  ["hook", "index"],
  "report",
  "install",
  "engine",
  "tasks",
  "fix",
  "checkout",
  "policy",
  ["runners", "tools"],
  "project",
  "checks",
  "findings",
  "snapshot",
  "git",
  ["shell", "text", "system"],
];

const source = join(import.meta.dirname, "src");
const layerOf = (path) =>
  relative(source, path)
    .split(sep)[0]
    .replace(/\.[jt]s$/, "");
const rankOf = (layer) => layers.findIndex((step) => [step].flat().includes(layer));

const isRelative = (name) => typeof name === "string" && name.startsWith(".");
const sourceFile = (importer, name) => resolve(dirname(importer), name).replace(/\.js$/, ".ts");
const parsedImports = new Map();

/** A rule that reports whatever `findProblem` says of an import of another source file. */
function importRule(findProblem) {
  return {
    create(context) {
      function check(node) {
        const name = node.source?.value;
        const message =
          isRelative(name) && findProblem(context.filename, sourceFile(context.filename, name));
        if (message) context.report({ node, message });
      }
      return {
        "ImportDeclaration, ImportExpression, TSImportType": check,
        "ExportNamedDeclaration, ExportAllDeclaration": check,
      };
    },
  };
}

/** Unlike no-restricted-imports, this also sees `import()`, and folders that the list lacks. */
const downward = importRule((importer, imported) => {
  const [own, other] = [layerOf(importer), layerOf(imported)];
  if (rankOf(own) < 0 || rankOf(other) < rankOf(own))
    return `${own} may not import ${other}: see layers in eslint.config.js.`;
});

/** The source files that a file imports. Type imports and `import()` count too. */
function importsOf(file) {
  if (!existsSync(file)) return [];
  const text = readFileSync(file, "utf8");
  if (parsedImports.get(file)?.text !== text) {
    const names = ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
    const files = names.filter(isRelative).map((name) => sourceFile(file, name));
    parsedImports.set(file, { text, files });
  }
  return parsedImports.get(file).files;
}

/** The shortest chain of imports from one file to another, if there is any. */
function importChain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

/** Unlike import/no-cycle, this also counts imports of types, which tie files together for a reader. */
const noCycle = importRule((importer, imported) => {
  const chain = importChain(imported, importer);
  if (chain)
    return `Import cycle: ${[importer, ...chain].map((file) => relative(source, file)).join(" > ")}`;
});

export default defineConfig(
  { ignores: ["dist", "coverage"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    // Finding control characters in names and content is part of the job.
    rules: { "no-control-regex": "off" },
  },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { layers: { rules: { downward, "no-cycle": noCycle } } },
    rules: {
      "layers/downward": "error",
      "layers/no-cycle": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  {
    files: ["src/checks/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              group: ["node:fs", "node:fs/*", "node:child_process", "**/git/*"],
              message: "A check sees the snapshot and nothing else.",
            },
          ],
        },
      ],
    },
  },
  {
    files: ["src/{runners,tools}/**/*.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              group: ["node:fs", "node:fs/*", "node:child_process", "**/system/files.js"],
              message: "Runners and tools do no I/O: they are handed a Project to read.",
            },
          ],
        },
      ],
    },
  },
);
