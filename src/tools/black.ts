// Black: how to detect it, and the task that `init` writes for it.
import { quote } from "../shell/quote.js";
import { fieldAt } from "../system/collections.js";
import { baseName } from "../text/paths.js";
import { callsRuffFormat } from "./ruff.js";
import {} from "./support/detect.js";
import { pythonFiles, detectPythonTool } from "./support/python.js";
import { keepOptions } from "./support/options.js";
import type { ToolUsage, StarterTool } from "./types.js";

export const black: StarterTool = {
  name: "black",
  title: "Black",
  detect: (project) => detectPythonTool(project, "black"),
  task(usage) {
    const excluded = excludedByBlack(usage);
    return {
      description: excluded
        ? "formats Python, except the files that its settings exclude"
        : "formats Python",
      program: "black",
      options: [
        "--quiet",
        ...keepOptions(usage, "black", {
          dropped: "--check --diff --color --no-color -q --quiet -v --verbose",
          droppedWithValue: "--include --exclude --extend-exclude --force-exclude",
          withPath: "--config",
        }),
        excluded !== "" && `--force-exclude ${quote(excluded)}`,
        "{files}",
      ],
      files: pythonFiles,
      fix: true,
      cache: true,
      needsOwnFolder: baseName(usage.evidence) === "pyproject.toml",
      disabledBecause: callsRuffFormat(usage) ? "Ruff formats the same files" : undefined,
    };
  },
};

/**
 * Black applies only `force-exclude` to a file on its command line, so all three exclude settings
 * are joined for that option.
 */
function excludedByBlack({ project, folder }: ToolUsage): string {
  const settings = fieldAt(project.readToml(`${folder}pyproject.toml`), "tool", "black");
  const [forced, ...others] = ["force-exclude", "exclude", "extend-exclude"].map((key) => {
    const expression = fieldAt(settings, key);
    return typeof expression === "string" ? onOneLine(expression) : "";
  });
  return others.some(Boolean) ? [forced, ...others].filter(Boolean).join("|") : "";
}

/** Black reads a regex of several lines in verbose mode, so its spaces and comments are removed. */
function onOneLine(expression: string): string {
  if (!/\n|^\(\?x\)/.test(expression)) return expression;
  return expression.replace(/(\\.|\[(?:\\.|[^\]\\])*\])|\(\?x\)|#.*|\s+/g, "$1");
}
