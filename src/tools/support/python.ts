// What the Python tools share: their file globs, and how to detect that a project uses one.
import type { ScannedProject } from "../types.js";
import { filesContaining } from "./detect.js";
import { extensionGlobs } from "./globs.js";

export const pythonFiles = extensionGlobs("py,pyi");

export const pythonManifests = ["pyproject.toml", "requirements.txt", "uv.lock", "poetry.lock"];

/** The files that show the tool in use, by a table in pyproject.toml or by a requirement. */
export function detectPythonTool(project: ScannedProject, name: string): string[] {
  // A requirement is a line of its own, or an item of a list. isort's `profile = "black"` is
  // neither.
  const requirement = new RegExp(
    String.raw`^\s*${name}\s*($|[[<>=~!;#])|(^\s*|[[,]\s*)["']${name}(\[\w+\])?\s*([<>=~!;].*)?["']`,
    "m",
  );
  return [
    ...filesContaining(
      project,
      /^pyproject\.toml$/,
      new RegExp(String.raw`^\[+tool\.${name}[\].]`, "m"),
    ),
    ...filesContaining(
      project,
      /^(pyproject\.toml|Pipfile|.*requirements.*\.(txt|in))$/,
      requirement,
    ).filter((path) => !/(^|\/)(docs?|requirements)\//.test(path)),
  ];
}
