import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import { dirname, join, relative, resolve, sep } from "node:path";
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

/** Unlike no-restricted-imports, this also sees `import()`, and folders that the list lacks. */
const downwardImports = {
  create(context) {
    const own = layerOf(context.filename);
    function check(node) {
      const name = node.source?.value;
      if (typeof name !== "string" || !name.startsWith(".")) return;
      const other = layerOf(resolve(dirname(context.filename), name));
      if (rankOf(own) < 0 || rankOf(other) < rankOf(own))
        context.report({
          node,
          message: `${own} may not import ${other}: see layers in eslint.config.js.`,
        });
    }
    return {
      "ImportDeclaration, ImportExpression, TSImportType": check,
      "ExportNamedDeclaration, ExportAllDeclaration": check,
    };
  },
};

export default defineConfig(
  { ignores: ["dist"] },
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
    plugins: { layers: { rules: { downward: downwardImports } } },
    rules: {
      "layers/downward": "error",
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
);
