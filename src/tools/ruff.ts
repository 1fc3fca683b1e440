// Ruff's linter and formatter: how to detect them, the tasks that `init` writes, and how to read
// the linter's output.
import { parentFolder } from "../text/paths.js";
import { nearestCalls, filesNamed } from "./support/detect.js";
import { pythonFiles, detectPythonTool } from "./support/python.js";
import { keepOptions } from "./support/options.js";
import { syntaxProbe, type ToolUsage, type StarterTool } from "./types.js";

const withPath = "--config --exclude --extend-exclude --per-file-ignores";

export const ruff: StarterTool = {
  name: "ruff",
  title: "Ruff",
  configs: ["ruff.toml", ".ruff.toml", "pyproject.toml"],
  packages: "python",
  detect: (project) => [
    ...filesNamed(project, /^\.?ruff\.toml$/),
    ...detectPythonTool(project, "ruff"),
  ],
  task: (usage) => ({
    description: "lints Python, and fixes what it can",
    program: "ruff",
    // Without --force-exclude, Ruff checks a file on its command line even if the project excludes
    // it.
    options: [
      "check --fix --force-exclude --output-format concise",
      ...keepOptions(usage, "ruff", {
        commands: /^check$/,
        dropped:
          "--fix --exit-zero -e --no-fix --fix-only --unsafe-fixes --exit-non-zero-on-fix --diff --show-fixes --statistics --force-exclude -q --quiet -s --silent -v --verbose",
        droppedWithValue: "--output-format -o --output-file --cache-dir",
        withPath,
      }),
      "{files}",
    ],
    files: pythonFiles,
    fix: true,
    format: "lines",
    existing: "warn",
  }),
  probe: syntaxProbe(/\.pyi?$/),
  output: {
    signature: /^\[\*\] \d+ fixable with|^All checks passed!/,
    noise: /^Found \d+ errors?\b|^\[\*\] \d+ fixable |^No fixes available|^\d+ hidden fix/,
    fatalForFile: /^(error: )?(E999|E902|SyntaxError|invalid-syntax)\b/,
  },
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
    options: [
      "format --force-exclude",
      ...keepOptions(usage, "ruff", {
        commands: /^format$/,
        dropped: "--check --diff --force-exclude --exit-non-zero-on-format -q --quiet -v --verbose",
        droppedWithValue: "--output-format --cache-dir",
        withPath,
      }),
      "{files}",
    ],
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
