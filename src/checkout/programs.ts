import { accessSync, constants, existsSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Task } from "../policy/types.js";
import { foldersAbove } from "../text/names.js";
import { programFolder } from "./dependencies/python.js";
import type { Dependencies } from "./dependencies/types.js";

/**
 * The project's own programs come first, the nearest before the root's. What was only found comes
 * last, so that it never takes the place of a program that the same command starts by hand.
 */
export function searchPath(
  top: string,
  { cwd }: Pick<Task, "cwd">,
  dependencies?: Dependencies,
): string[] {
  const above = foldersAbove(`${cwd}_`).reverse();
  const own = above.flatMap((folder) =>
    ["node_modules/.bin", `.venv/${programFolder}`].map((name) => join(top, folder, name)),
  );
  const outer = (dependencies?.linked ?? [])
    .filter(({ path }) => path.startsWith("../"))
    .map(({ source }) => join(source, ".bin"));
  const inherited = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const found = [
    ...(dependencies?.environments ?? []).map(({ source }) => join(source, programFolder)),
    ...above
      .map((folder) => join(top, folder, "vendor", "bin"))
      .filter((folder) => existsSync(folder)),
  ];
  return [...own, ...outer, ...inherited, ...found];
}

export function findProgram(
  top: string,
  task: Task,
  name: string,
  dependencies?: Dependencies,
): string | undefined {
  const names = process.platform === "win32" ? [name, `${name}.exe`] : [name];
  const folders = task.env?.PATH?.split(delimiter) ?? searchPath(top, task, dependencies);
  return folders.flatMap((folder) => names.map((one) => join(folder, one))).find(isExecutable);
}

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
