// ShellCheck: how to detect it, the task that `init` writes for it, and how to read its output.
import { callsIn, filesNamed, filesContaining, commandFilesIn } from "./support/detect.js";
import { vendoredGlobs } from "./support/third-party.js";
import { keepOptions } from "./support/options.js";
import type { StarterTool } from "./types.js";

export const shellcheck: StarterTool = {
  name: "shellcheck",
  title: "ShellCheck",
  configs: [".shellcheckrc", "shellcheckrc"],
  packages: "none",
  // Nearly every project has a shell script, so a script alone does not show that ShellCheck is in
  // use.
  detect: (project) =>
    [
      ...filesNamed(project, /^\.?shellcheckrc$/),
      ...commandFilesIn(project, "").filter((path) => /shellcheck/i.test(project.read(path) ?? "")),
      ...(callsIn(project, "", "shellcheck").length > 0 ? ["package.json"] : []),
      ...filesContaining(project, /\.(ba)?sh$/, /^\s*# shellcheck \w+=/m),
    ].slice(0, 1),
  isForWholeTree: true,
  task: (usage) => ({
    description: "lints shell scripts",
    program: "shellcheck",
    options: [
      // Without --external-sources, ShellCheck objects to each sourced file that is not part of the
      // commit.
      "--external-sources --format gcc",
      ...keepOptions(usage, "shellcheck", {
        dropped: "-x --external-sources -C --color",
        droppedWithValue: "-f --format -W --wiki-link-count",
        withPath: "-P --source-path --rcfile",
      }),
      "{files}",
    ],
    types: ["shell"],
    "exclude-types": ["zsh", "csh", "tcsh"],
    exclude: vendoredGlobs(usage, /\.(ba)?sh$/),
    format: "lines",
    existing: "warn",
  }),
  output: { fatalForFile: /\[SC107[23]\]$/ },
};
