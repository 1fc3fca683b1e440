// oxlint: how to detect it, the task that `init` writes for it, and how to read its output.
import { filesNamed, hasVersionAtLeast, manifestsDependingOn } from "./support/detect.js";
import { extensionGlobs, scriptExtensions } from "./support/globs.js";
import { keepOptions } from "./support/options.js";
import { syntaxProbe, type StarterTool } from "./types.js";

export const oxlint: StarterTool = {
  name: "oxlint",
  title: "oxlint",
  package: "oxlint",
  configs: [".oxlintrc.json", ".oxlintrc.jsonc", "oxlint.config.ts", "oxlint.config.mts"],
  packages: "node",
  detect: (project) => [
    ...filesNamed(project, /^(\.oxlintrc\.jsonc?|oxlint\.config\.m?ts)$/),
    ...manifestsDependingOn(project, "oxlint"),
  ],
  task: (usage) => ({
    description: "lints scripts, and fixes what it can",
    program: "oxlint",
    options: [
      "--fix --format unix",
      // Earlier versions lack the option, and do not mind if every file is ignored.
      hasVersionAtLeast(usage, "oxlint", 1, 60) && "--no-error-on-unmatched-pattern",
      ...keepOptions(usage, "oxlint", {
        dropped:
          "--fix --fix-suggestions --fix-dangerously --silent --no-error-on-unmatched-pattern",
        droppedWithValue: "-f --format",
        withPath: "-c --config --tsconfig --ignore-path --ignore-pattern",
      }),
      "{files}",
    ],
    files: extensionGlobs(scriptExtensions, "vue,svelte,astro"),
    fix: true,
    format: "lines",
    existing: "warn",
  }),
  probe: syntaxProbe(/\.[cm]?[jt]sx?$/),
  output: {
    noise: /^\d+ problems?$|^Found \d+ warnings? and \d+ errors?|^Finished in /,
    fatalForFile: /\[Error\]$/,
    warnings: {
      label: /\[Warning(\/.*)?\]$/,
      strictSettings: /--(max|deny)-warnings\b|(max|deny)Warnings/,
    },
  },
};
