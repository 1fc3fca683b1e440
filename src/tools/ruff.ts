// Ruff's linter and formatter: how to detect them, the tasks that `init` writes, and how to read
// the linter's output.
import { parentFolder } from "../text/paths.js";
import { nearestCalls, filesNamed } from "./support/detect.js";
import { pythonFiles, detectPythonTool } from "./support/python.js";
import type { ToolUsage, StarterTool } from "./types.js";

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
    files: pythonFiles,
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
      const usage = { project, folder: parentFolder(evidence), evidence };
      const hasBlack = project
        .detectTool("black")
        .some((path) => evidence.startsWith(parentFolder(path)));
      return !hasBlack || callsRuffFormat(usage);
    }),
  task: (usage) => ({
    description: "formats Python",
    program: "ruff",
    options: ["format --force-exclude {files}"],
    files: pythonFiles,
    fix: true,
    disabledBecause:
      callsRuffFormat(usage) ||
      /^\[(tool\.ruff\.)?format\]/m.test(usage.project.read(usage.evidence) ?? "")
        ? undefined
        : "nothing shows that the project formats with Ruff",
  }),
};

export function callsRuffFormat(usage: ToolUsage): boolean {
  return nearestCalls(usage, "ruff").some(([command]) => command === "format");
}
