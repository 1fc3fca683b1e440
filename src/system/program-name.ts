// Works out how the user starts stagegate, such as `npx stagegate`, so that commands in messages
// can be pasted.
import { existsSync, realpathSync } from "node:fs";
import { delimiter, isAbsolute, join, resolve } from "node:path";
import { quote } from "../shell/quote.js";
import { readIfPresent } from "./files.js";
import { packageRoot } from "./package-root.js";

/**
 * The command that starts this installation on this repository. A bare repository has no `root`.
 */
export function programName(root: string | undefined): string {
  return gitVariablePrefix(root) + launchCommand(root ?? ".");
}

let currentRoot: string | undefined;

/** Names the working tree that messages are about, for `withProgramName`. */
export function setCurrentRoot(root: string | undefined): void {
  currentRoot = root;
}

/**
 * Makes the commands in a message work as printed. By convention such a command follows a colon, as
 * in "Run: stagegate install".
 */
export function withProgramName(text: string): string {
  return text.replace(/(?<=: )stagegate(?= (--help|[a-z]+)\b)/g, () => programName(currentRoot));
}

/** Whether the user's shell would find the program. */
export function isOnPath(name: string): boolean {
  const { PATH = "", npm_execpath: packageManager } = process.env;
  // Package managers put node_modules/.bin on PATH for one command only, and husky a relative one.
  return PATH.split(delimiter)
    .filter((folder) => isAbsolute(folder) && !(packageManager && folder.includes("node_modules")))
    .some((folder) => [name, `${name}.exe`].some((file) => existsSync(join(folder, file))));
}

function launchCommand(start: string): string {
  const own = packageRoot();
  const cli = join(own, "dist", "cli.js");
  if (isInstalledAbove(resolve(start), own)) return "npx stagegate";
  if (/[/\\]\.yarn[/\\]/.test(own)) return "yarn stagegate";
  return isOnPath("stagegate") ? "stagegate" : `node ${quote(cli.replaceAll("\\", "/"))}`;
}

/** Whether npx finds this package from `folder`, which it searches from upwards. */
function isInstalledAbove(folder: string, own: string): boolean {
  const link = join(folder, "node_modules", "stagegate");
  if (existsSync(link)) return realpathSync(link) === own;
  const isTop = existsSync(join(folder, ".git")) || resolve(folder, "..") === folder;
  return !isTop && isInstalledAbove(resolve(folder, ".."), own);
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
export function followGitFile(path: string): string | undefined {
  const named = /^gitdir: (.*)/.exec(readIfPresent(path)?.toString() ?? "")?.[1];
  const folder = named === undefined ? path : resolve(path, "..", named);
  return existsSync(folder) ? realpathSync(folder) : undefined;
}
