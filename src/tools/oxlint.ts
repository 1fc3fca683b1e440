// oxlint: how to detect it, the task that `init` writes for it, and how to read its output.
import {
  filesNamed,
  findOptions,
  findPathOptions,
  hasVersionAtLeast,
  manifestsDependingOn,
} from "./support/detect.js";
import { extensionGlobs, scriptExtensions } from "./support/globs.js";
import type { StarterTool } from "./types.js";

export const oxlint: StarterTool = {
  name: "oxlint",
  title: "oxlint",
  package: "oxlint",
  detect: (project) => [
    ...filesNamed(project, /^(\.oxlintrc\.jsonc?|oxlint\.config\.m?ts)$/),
    ...manifestsDependingOn(project, "oxlint"),
  ],
  task: (usage) => ({
    description: "lints scripts, and fixes what it can",
    program: "oxlint",
    options: [
      "--fix --format unix",
      ...findPathOptions(usage, "oxlint", /-c|--config/),
      // Earlier versions lack the option, and do not mind if every file is ignored.
      hasVersionAtLeast(usage, "oxlint", 1, 60) && "--no-error-on-unmatched-pattern",
      ...findOptions(
        usage,
        "oxlint",
        /--deny-warnings|--type-aware|--max-warnings[= ]0|-[ADW] [\w/-]+|--[\w-]+-plugin/,
      ),
      "{files}",
    ],
    files: extensionGlobs(scriptExtensions, "vue,svelte,astro"),
    fix: true,
    format: "lines",
    existing: "warn",
  }),
  output: { fatalForFile: /\[Error\]$/, strictOptions: /--(max|deny)-warnings\b/ },
};
