// Ruff's linter and formatter: how to detect them, the tasks that `init` writes, and how to read
// the linter's output.
import { parentFolder } from "../text/names.js";
import { callsOf, filesNamed } from "./support/detect.js";
import { files, detectPythonTool } from "./support/python.js";
import type { Site, StarterTool } from "./tool.js";

export const ruff: StarterTool = {
  name: "ruff",
  title: "Ruff",
  detect: (project) => [
    ...filesNamed(project, /^\.?ruff\.toml$/),
    ...detectPythonTool(project, "ruff"),
  ],
  task: () => ({
    description: "lints Python, and fixes what it can",
    program: "ruff",
    // Without --force-exclude, Ruff checks a file on its command line even if the project excludes
    // it.
    options: ["check --fix --force-exclude --output-format concise {files}"],
    files,
    fix: true,
    format: "lines",
    existing: "warn",
  }),
  output: { fatalForFile: /^(error: )?(E999|E902|SyntaxError|invalid-syntax)\b/ },
};

export const ruffFormat: StarterTool = {
  name: "ruff-format",
  title: "Ruff",
  detect: (project) =>
    ruff.detect(project).filter((evidence) => {
      const site = { project, folder: parentFolder(evidence), evidence };
      const hasBlack = project
        .detectTool("black")
        .some((one) => evidence.startsWith(parentFolder(one)));
      return !hasBlack || callsRuffFormat(site);
    }),
  task: (site) => ({
    description: "formats Python",
    program: "ruff",
    options: ["format --force-exclude {files}"],
    files,
    fix: true,
    disabledBecause:
      callsRuffFormat(site) ||
      /^\[(tool\.ruff\.)?format\]/m.test(site.project.read(site.evidence) ?? "")
        ? undefined
        : "nothing shows that the project formats with Ruff",
  }),
};

export function callsRuffFormat(site: Site): boolean {
  return callsOf(site, "ruff").some(([command]) => command === "format");
}
