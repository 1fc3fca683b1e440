// Works out how the user starts stagegate, such as `npx stagegate`, so that commands in messages
// can be pasted.
import { existsSync, realpathSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { quote } from "../shell/quote.js";
import { readIfPresent } from "./files.js";
import { packageRoot } from "./package-root.js";

/**
 * The command that starts this installation on this repository. A bare repository has no `root`.
 */
export function programName(root: string | undefined): string {
  return gitVariablePrefix(root) + launchCommand(root ?? ".");
}

function launchCommand(root: string): string {
  const own = packageRoot();
  const cli = join(own, "dist", "cli.js");
  const resolvesTo = (link: string, target: string): boolean =>
    existsSync(link) && realpathSync(link) === target;
  if (resolvesTo(join(root, "node_modules", "stagegate"), own)) return "npx stagegate";
  if (/[/\\]\.yarn[/\\]/.test(own)) return "yarn stagegate";
  // npm and npx put these folders on PATH for one command only.
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((at) => !at.includes("node_modules"));
  const isOnPath = folders.some((folder) => existsSync(join(folder, "stagegate")));
  return isOnPath ? "stagegate" : `node ${quote(cli.replaceAll("\\", "/"))}`;
}

/**
 * The variable assignments that a pasted command needs to reach this repository, ending in a space.
 * Empty unless git was told where the repository is and would not find it by itself, as in a
 * dotfiles repository.
 */
export function gitVariablePrefix(root: string | undefined): string {
  const { GIT_DIR: given, GIT_WORK_TREE: givenRoot } = process.env;
  const gitFolder = given ? followGitFile(resolve(given)) : givenRoot && findGitFolder(resolve());
  if (!gitFolder || gitFolder === followGitFile(root ? join(root, ".git") : resolve())) return "";
  const assign = (name: string, path: string): string =>
    `${name}=${quote(process.platform === "win32" ? path.replaceAll("\\", "/") : path)} `;
  return assign("GIT_DIR", gitFolder) + (root ? assign("GIT_WORK_TREE", root) : "");
}

function findGitFolder(folder: string): string | undefined {
  const parent = resolve(folder, "..");
  return (
    followGitFile(join(folder, ".git")) ?? (parent === folder ? undefined : findGitFolder(parent))
  );
}

/**
 * Resolves `.git` to the git folder. In a linked worktree, in a submodule or with a separate git
 * folder, `.git` is a file that names the folder.
 */
function followGitFile(path: string): string | undefined {
  const named = /^gitdir: (.*)/.exec(readIfPresent(path)?.toString() ?? "")?.[1];
  const folder = named === undefined ? path : resolve(path, "..", named);
  return existsSync(folder) ? realpathSync(folder) : undefined;
}
