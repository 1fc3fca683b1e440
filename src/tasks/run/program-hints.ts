// Looks at the disk to say why a task did not find its program, or that it got another Node.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, isAbsolute, join, relative, resolve } from "node:path";
import type { CommandLocation } from "../../checkout/environment.js";
import { findProgram, isExecutable } from "../../checkout/programs.js";
import type { Task } from "../../policy/types.js";
import { isInside, listFolder, readStats } from "../../system/files.js";
import { readProgram } from "../cache/program-file.js";

/** A task that has failed, with the PATH that it had. */
export interface FailedCommand {
  task: Task;
  site: CommandLocation;
  searchPath: string;
}

const maxSearchedFolders = 2000;

export function describeMissingProgram(name: string, command: FailedCommand): string | undefined {
  const { task, site } = command;
  const show = (path: string): string =>
    [site.folder, site.root]
      .filter((top) => isInside(top, path))
      .map((top) => relative(top, path).replaceAll("\\", "/"))[0] ?? path;
  // env prints the CR of a #! line as \r.
  if (name.endsWith("\\r"))
    return "The script's #! line ends in CRLF, so it cannot start. Give the file LF line endings.";
  const isPath = name.includes("/");
  // The output names a path in the checkout as one in the working tree.
  const inCheckout = isAbsolute(name)
    ? resolve(site.folder, show(name))
    : resolve(site.folder, task.cwd, name);
  const seen = readProgram(isPath ? inCheckout : (findOnPath(name, command) ?? ""));
  if (seen) {
    const interpreter = /^#!\s*([^ \t]+)/.exec(seen.shebang)?.[1];
    if (interpreter?.endsWith("\r"))
      return `The #! line of ${show(seen.file)} ends in CRLF, so it cannot start. Give the file LF line endings.`;
    return interpreter && !isExecutable(interpreter)
      ? `${show(seen.file)} is there, but its interpreter ${interpreter} is not. Correct its #! line, or create its environment again.`
      : `${show(seen.file)} is there. Either the command changes PATH or folder, or the program was built for another system.`;
  }
  const byHand = isPath
    ? resolve(site.root, task.cwd, name)
    : findProgram(site.root, { ...task, env: undefined }, name, site.dependencies);
  if (byHand && readStats(byHand))
    return !isPath && task.env?.PATH !== undefined
      ? `It is at ${show(byHand)}, but the task's env replaces PATH. Extend PATH in run instead.`
      : `${show(byHand)} is in your working tree only. Add it to git, or list its folder under link.`;
  if (isPath) return "There is no such file, in git or in your working tree. Correct its path.";
  const nearby = searchWorkingTree(site.root, name);
  if (nearby) {
    const link = readStats(join(site.folder, show(nearby)))
      ? ""
      : ", and add it to git or list its folder under link";
    return `There is ${show(nearby)}, which is not on the task's PATH. Call it by its path${link}.`;
  }
  return site.dependencies.rewritten.length > 0
    ? `Under Plug'n'Play, a package's program is not on PATH. Start it as: yarn ${name}`
    : undefined;
}

/** Names both versions if the task's `node` is not the one that runs the hooks. */
export function describeOtherNode(command: FailedCommand): string | undefined {
  const node = findOnPath("node", command);
  if (!node || process.versions.bun || realpathSync(node) === realpathSync(process.execPath))
    return undefined;
  // A version manager's shim is another file, and may still start the same Node.
  const { stdout } = spawnSync(node, ["--version"], {
    cwd: join(command.site.folder, command.task.cwd),
    timeout: 2000,
  });
  const version = /^v[\d.]+/.exec(String(stdout))?.[0];
  return version && version !== process.version
    ? `Its PATH gave it Node ${version} (${node}), while stagegate runs on ${process.version} (${process.execPath}). To record the right one, run this in a terminal that has it: stagegate install`
    : undefined;
}

function findOnPath(name: string, { task, site, searchPath }: FailedCommand): string | undefined {
  return searchPath
    .split(delimiter)
    .flatMap((folder) =>
      [name, `${name}.exe`].map((file) => resolve(site.folder, task.cwd, folder, file)),
    )
    .find(isExecutable);
}

/** The program of this name that is nearest to the root, among the first folders of the tree. */
function searchWorkingTree(root: string, name: string): string | undefined {
  const folders = [root];
  for (const folder of folders) {
    const found = [join(folder, name), join(folder, "node_modules", ".bin", name)].find(
      isExecutable,
    );
    if (found) return found;
    if (folders.length > maxSearchedFolders) continue;
    const entries = listFolder(folder).filter(
      (entry) => entry !== ".git" && entry !== "node_modules",
    );
    for (const path of entries.slice(0, maxSearchedFolders).map((entry) => join(folder, entry)))
      if (isFolder(path)) folders.push(path);
  }
  return undefined;
}

/** False too in a folder that may be listed but not entered. */
function isFolder(path: string): boolean {
  return existsSync(path) && readStats(path)?.isDirectory() === true;
}
