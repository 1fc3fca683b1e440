import { accessSync, constants, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Task } from "../policy/types.js";
import { foldersAbove } from "../text/names.js";

/** The project's own programs first, the nearest before the root's. */
export function searchPath(top: string, { cwd }: Task): string[] {
  const programFolders = [
    "node_modules/.bin",
    process.platform === "win32" ? ".venv/Scripts" : ".venv/bin",
  ];
  const own = foldersAbove(`${cwd}_`)
    .reverse()
    .flatMap((folder) => programFolders.map((name) => join(top, folder, name)));
  const inherited = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return [...own, ...inherited];
}

export function findProgram(top: string, task: Task, name: string): string | undefined {
  const names = process.platform === "win32" ? [name, `${name}.exe`] : [name];
  const folders = task.env?.PATH?.split(delimiter) ?? searchPath(top, task);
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
