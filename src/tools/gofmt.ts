// gofmt: how to detect a Go project, and the task that `init` writes for it.
import { filesNamed, givenOptions } from "./support/detect.js";
import { ofKinds } from "./support/globs.js";
import type { StarterTool } from "./tool.js";

export const gofmt: StarterTool = {
  name: "gofmt",
  title: "gofmt",
  detect: (project) => filesNamed(project, /^go\.(mod|work)$/),
  task: (site) => ({
    description: "formats Go",
    program: "gofmt",
    options: [...givenOptions(site, "gofmt", /-s/), "-w {files}"],
    files: ofKinds("go"),
    exclude: ["vendor/", "testdata/"],
    fix: true,
    format: "lines",
  }),
};
