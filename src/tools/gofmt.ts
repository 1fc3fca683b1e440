// gofmt: how to detect a Go project, and the task that `init` writes for it.
import { filesNamed } from "./support/detect.js";
import { extensionGlobs } from "./support/globs.js";
import { keepOptions } from "./support/options.js";
import type { StarterTool } from "./types.js";

export const gofmt: StarterTool = {
  name: "gofmt",
  title: "gofmt",
  detect: (project) => filesNamed(project, /^go\.(mod|work)$/),
  task: (usage) => ({
    description: "formats Go",
    program: "gofmt",
    options: [...keepOptions(usage, "gofmt", { dropped: "-w -l -d -e" }), "-w {files}"],
    files: extensionGlobs("go"),
    exclude: ["vendor/", "testdata/"],
    fix: true,
    format: "lines",
  }),
};
