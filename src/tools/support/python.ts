// What the Python tools share: their file globs, and how to detect that a project uses one.
import type { ScannedProject } from "../tool.js";
import { filesSaying } from "./detect.js";
import { ofKinds } from "./globs.js";

export const files = ofKinds("py,pyi");

/** The files that show the tool in use, by a table in pyproject.toml or by a requirement. */
export function detectPythonTool(project: ScannedProject, name: string): string[] {
  // A requirement is a line of its own, or an item of a list. isort's `profile = "black"` is
  // neither.
  const requirement = new RegExp(
    String.raw`^\s*${name}\s*($|[[<>=~!;#])|(^\s*|[[,]\s*)["']${name}(\[\w+\])?\s*([<>=~!;].*)?["']`,
    "m",
  );
  return [
    ...filesSaying(
      project,
      /^pyproject\.toml$/,
      new RegExp(String.raw`^\[+tool\.${name}[\].]`, "m"),
    ),
    ...filesSaying(
      project,
      /^(pyproject\.toml|Pipfile|.*requirements.*\.(txt|in))$/,
      requirement,
    ).filter((path) => !/(^|\/)(docs?|requirements)\//.test(path)),
  ];
}
