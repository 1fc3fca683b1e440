import { existsSync, realpathSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { quote } from "../shell/quote.js";
import { readIfPresent } from "./files.js";
import { packageRoot } from "./package-root.js";

/** How the user can start this installation on this repository. A bare one has no root. */
export function programName(root: string | undefined): string {
  return gitVariables(root) + startingWords(root ?? ".");
}

function startingWords(root: string): string {
  const own = packageRoot();
  const cli = join(own, "dist", "cli.js");
  const leadsTo = (link: string, target: string): boolean =>
    existsSync(link) && realpathSync(link) === target;
  if (leadsTo(join(root, "node_modules", "stagegate"), own)) return "npx stagegate";
  if (/[/\\]\.yarn[/\\]/.test(own)) return "yarn stagegate";
  // npm and npx put these folders on PATH for one command only.
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((at) => !at.includes("node_modules"));
  const isOnPath = folders.some((folder) => existsSync(join(folder, "stagegate")));
  return isOnPath ? "stagegate" : `node ${quote(cli.replaceAll("\\", "/"))}`;
}

/**
 * What a pasted command must start with to reach this repository, ending in a space. It is empty
 * unless git was told where the repository is and would not find it by itself, as with dotfiles.
 */
export function gitVariables(root: string | undefined): string {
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

/** In a linked worktree, a submodule or with a separate git folder, `.git` is a file that names it. */
function followGitFile(path: string): string | undefined {
  const named = /^gitdir: (.*)/.exec(readIfPresent(path)?.toString() ?? "")?.[1];
  const folder = named === undefined ? path : resolve(path, "..", named);
  return existsSync(folder) ? realpathSync(folder) : undefined;
}
