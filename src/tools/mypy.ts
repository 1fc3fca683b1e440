// mypy: how to detect it, the task that `init` writes for it, and how to read its output.
import { joinWords } from "../shell/quote.js";
import { fieldAt, unique } from "../system/collections.js";
import { baseName } from "../text/paths.js";
import { listSome } from "../text/units.js";
import { callsIn, filesNamed, filesContaining } from "./support/detect.js";
import { pythonFiles, pythonManifests, detectPythonTool } from "./support/python.js";
import { keepOptions } from "./support/options.js";
import { probeName, type ToolUsage, type StarterTool } from "./types.js";

export const mypy: StarterTool = {
  name: "mypy",
  title: "mypy",
  command: "d?mypy",
  configs: ["mypy.ini", ".mypy.ini", "setup.cfg", ...pythonManifests],
  packages: "python",
  detect: (project) => [
    ...filesNamed(project, /^\.?mypy\.ini$/),
    ...filesContaining(project, /^setup\.cfg$/, /^\[mypy\]/m),
    ...detectPythonTool(project, "mypy"),
  ],
  task(usage) {
    const [targets = [], ...others] = mypyTargets(usage);
    const left = unique(others.flat()).filter(
      (candidate) => !targets.includes(candidate) && !targets.includes("."),
    );
    return {
      // Only the first call's targets are used. Checked together, the calls might clash over a
      // module name.
      description:
        left.length > 0
          ? `checks the types of ${listSome(targets)}. Add a task for its other call, on ${listSome(left)}`
          : "checks the types of the whole project",
      program: "mypy",
      options: [
        // Under `pretty = true`, mypy wraps a message over several lines.
        "--no-pretty",
        ...keepOptions(usage, "mypy", {
          dropped:
            "--pretty --no-pretty --color-output --show-error-context --install-types --non-interactive -v --verbose",
          droppedWithValue:
            "-p --package -m --module -O --output --cache-dir --junit-xml --html-report --txt-report --xml-report --cobertura-xml-report",
          withPath: "--config-file --exclude --python-executable --custom-typeshed-dir",
        }),
        // Given only the changed files, mypy would miss their callers and ignore its own `exclude`.
        joinWords(targets),
      ],
      files: pythonFiles,
      format: "lines",
      existing: "warn",
      cache: true,
      needsOwnFolder: true,
    };
  },
  followsImports: true,
  output: {
    signature: /^\S+\.pyi?:\d+(:\d+)*: error: .* {2}\[[a-z-]+\]$/,
    noise: /^Found \d+ errors? in \d+ files? \(/,
    warnings: { label: /^note: / },
  },
  artifacts: { caches: [".mypy_cache"], fragileCaches: [".mypy_cache"] },
  probe: {
    files: /\.pyi?$/,
    // There are two problems, in case the project has turned one error code off.
    addProblem: (text) => `${text}\n(0).${probeName}\nlen(${probeName}=0)\n`,
    isAllOrNothing: () => true,
  },
};

/**
 * The paths that each of the project's mypy calls checks. Empty if the config names the targets.
 */
function mypyTargets({ project, folder, evidence }: ToolUsage): string[][] {
  const namesTargets =
    baseName(evidence) === "pyproject.toml"
      ? ["files", "packages", "modules"].some((key) =>
          fieldAt(project.readToml(evidence), "tool", "mypy", key),
        )
      : /^\[mypy\](?:(?!^\[)[^])*^(files|packages|modules)\s*[=:]/m.test(
          project.read(evidence) ?? "",
        );
  if (namesTargets) return [];
  const isSource = (word: string): boolean => {
    const path = folder + word.replace(/^\.\/|\/$/g, "");
    return project.paths.some(
      (candidate) => /\.pyi?$/.test(candidate) && `${candidate}/`.startsWith(`${path}/`),
    );
  };
  const called = callsIn(project, folder, "mypy")
    .map((words) =>
      words.filter((word, at) => words[at - 1] !== "--exclude" && (word === "." || isSource(word))),
    )
    .filter((targets) => targets.length > 0);
  return called.length > 0 ? called : [[isSource("src") ? "src" : "."]];
}
