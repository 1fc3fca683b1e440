// stylelint: how to detect it, the task that `init` writes for it, and how to read its output.
import { dependsOn, filesNamed, manifestsWithKey } from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import { keepOptions } from "./support/options.js";
import type { StarterTool } from "./types.js";

export const stylelint: StarterTool = {
  name: "stylelint",
  title: "stylelint",
  package: "stylelint",
  configs: [
    ...["", ".json", ".yaml", ".yml", ".js", ".cjs", ".mjs"].map((end) => `.stylelintrc${end}`),
    ...["js", "cjs", "mjs", "ts"].map((extension) => `stylelint.config.${extension}`),
    ".stylelintignore",
  ],
  packages: "node",
  detect: (project) => [
    ...filesNamed(
      project,
      /^(\.stylelintrc(\.(json|ya?ml|[cm]?js))?|stylelint\.config\.[cm]?[jt]s)$/,
    ),
    ...manifestsWithKey(project, "stylelint"),
  ],
  task: ({ project, folder, evidence }) => ({
    description: "lints style sheets, and fixes what it can",
    program: "stylelint",
    options: [
      "--fix --allow-empty-input --formatter unix",
      ...keepOptions({ project, folder, evidence }, "stylelint", {
        dropped: "--fix --cache --color --no-color --allow-empty-input --aei",
        droppedWithValue:
          "-f --formatter --custom-formatter -o --output-file --cache-location --cache-strategy",
        withPath: "-c --config --config-basedir -i --ignore-path --ignore-pattern --ip",
      }),
      "{files}",
    ],
    // Without a parser for SCSS, Less or Vue, stylelint reports such files as broken CSS.
    files: extensionGlobs(
      "css",
      dependsOn(project, /^(stylelint|postcss)-.*(scss|sass)|^stylelint-config-twbs/) && "scss",
      dependsOn(project, /^(stylelint|postcss)-(.*-)?less$/) && "less",
      dependsOn(project, /^stylelint-config-.*vue/) && "vue",
    ),
    fix: true,
    format: "lines",
    existing: "warn",
    cache: true,
    needsOwnFolder: project.read(`${folder}.stylelintignore`) !== undefined,
  }),
  output: {
    noise: /^\d+ problems?( \(|$)/,
    fatalForFile: /\(CssSyntaxError\)( \[error\])?$/,
    warnings: { label: /\[warning\]$/, strictSettings: /--(max-warnings|mw)\b|maxWarnings/ },
  },
  artifacts: { builds: [".stylelintcache"] },
};
