// Builds the PATH that a task gets, and finds programs on it.
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Task } from "../policy/types.js";
import { foldersAbove } from "../text/paths.js";
import { venvProgramFolder } from "./dependencies/python.js";
import type { Dependencies } from "./dependencies/types.js";
import { userSearchPath } from "./recorded-path.js";

/**
 * The folders of a task's PATH. The project's own programs come first, the nearest folder before
 * the root. Detected environments and vendor/bin come last, so that they never shadow the program
 * that the same command starts in the user's shell. `root` is the working tree, if `top` is the
 * checkout.
 */
export function taskSearchPath(
  top: string,
  { cwd }: Pick<Task, "cwd">,
  dependencies?: Dependencies,
  root = top,
): string[] {
  const above = foldersAbove(`${cwd}_`).reverse();
  const own = above.flatMap((folder) =>
    ["node_modules/.bin", `.venv/${venvProgramFolder}`].map((name) => join(top, folder, name)),
  );
  const outer = (dependencies?.linked ?? [])
    .filter(({ path }) => path.startsWith("../"))
    .map(({ source }) => join(source, ".bin"));
  const found = [
    ...(dependencies?.environments ?? []).map(({ source }) => join(source, venvProgramFolder)),
    ...above
      .map((folder) => join(top, folder, "vendor", "bin"))
      .filter((folder) => existsSync(folder)),
  ];
  return [...own, ...outer, ...userSearchPath(root), ...found];
}

export function findProgram(
  top: string,
  task: Task,
  name: string,
  dependencies?: Dependencies,
): string | undefined {
  const names = process.platform === "win32" ? [name, `${name}.exe`] : [name];
  const folders = task.env?.PATH?.split(delimiter) ?? taskSearchPath(top, task, dependencies);
  return folders
    .flatMap((folder) => names.map((fileName) => join(folder, fileName)))
    .find(isExecutable);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
