// Records the user's PATH at `install`, and restores what a later PATH lacks of it. A GUI client
// does not read the shell's start files, so its PATH has few of the user's tools.
import { existsSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { unique } from "../system/collections.js";
import { isInside, listFolder, readIfPresent, readStats } from "../system/files.js";
import { followGitFile } from "../system/program-name.js";

// What npm, npx, pnpm, Yarn and Bun put on PATH for one command, besides the project's own programs.
const temporaryFolder =
  /node-gyp-bin$|[\\/](xfs-\w+|yarn--[\d.-]+|bun-node-?\w*)$|[\\/](_npx|dlx)[\\/]/;
const packagePrograms = /[\\/]node_modules[\\/](.*[\\/])?\.bin$/;

let hookPathsFile: string | undefined;

/** Names the stagegate.paths that the running hook has read. In a shared folder, only it knows. */
export function setHookPathsFile(file: string): void {
  hookPathsFile = resolve(file);
}

/**
 * The PATH as the fourth line of stagegate.paths. A folder in the working tree is relative, so that
 * each worktree gets its own. A record that `isShared` among repositories has no such folder.
 */
export function formatRecordedPath(root: string, isShared: boolean): string {
  const isForOneCommand = (folder: string): boolean =>
    folder === gitProgramFolder() ||
    temporaryFolder.test(folder) ||
    (packagePrograms.test(folder) &&
      (isInside(root, folder) || isInside(folder.replace(packagePrograms, "") || "/", root)));
  const folders = currentFolders().filter(
    (folder) => isAbsolute(folder) && !folder.includes("\n") && !isForOneCommand(folder),
  );
  // The folder that gives `node` may be a link that lasts for one shell only, as under fnm.
  const nodeIndex = folders.findIndex((folder) => existsSync(join(folder, "node")));
  const nodeFolder = dirname(process.execPath);
  if (nodeIndex >= 0 && !process.versions.bun && !folders.includes(nodeFolder))
    folders.splice(nodeIndex + 1, 0, nodeFolder);
  return unique(folders)
    .flatMap((folder) =>
      !isInside(root, folder) ? folder : isShared ? [] : relative(root, folder) || ".",
    )
    .join(delimiter);
}

/**
 * The folders of the current PATH, with the recorded ones that it lacks put back in their places.
 * A folder that the user has added since, for another Node or a virtual environment, keeps its
 * priority. But a PATH that has lost most of the record is not the user's own, so it goes last.
 */
export function userSearchPath(root: string): string[] {
  const current = currentFolders();
  const recorded = readRecordedPath(root).filter(
    (folder) => current.includes(folder) || existsSync(folder),
  );
  const lost = recorded.filter((folder) => !current.includes(folder));
  if (lost.length === 0) return current;
  const isGits = (folder: string): boolean => folder === gitProgramFolder();
  const added = current.filter(
    (folder) =>
      isAbsolute(folder) &&
      !recorded.includes(folder) &&
      !isGits(folder) &&
      !packagePrograms.test(folder),
  );
  if (lost.length > recorded.length / 2 && !added.some(isActivated))
    return unique([...current.filter(isGits), ...recorded, ...current]);

  const addedPrograms = new Set(added.flatMap(listFolder));
  const folders = [...current];
  for (const folder of lost) {
    const isReplaced =
      added.length > 0 && listFolder(folder).some((name) => addedPrograms.has(name));
    const next = recorded.slice(recorded.indexOf(folder)).find((later) => current.includes(later));
    folders.splice(next && !isReplaced ? folders.indexOf(next) : folders.length, 0, folder);
  }
  return folders;
}

/** Whether the folder belongs to an environment that the user has activated in this shell. */
function isActivated(folder: string): boolean {
  const { VIRTUAL_ENV, CONDA_PREFIX, NVM_BIN, FNM_MULTISHELL_PATH } = process.env;
  return [VIRTUAL_ENV, CONDA_PREFIX, NVM_BIN, FNM_MULTISHELL_PATH].some(
    (top) => top && isInside(top, folder),
  );
}

/** Empty if stagegate is not installed, or was installed by a release that recorded no PATH. */
function readRecordedPath(root: string): string[] {
  const gitFolder = followGitFile(join(root, ".git"));
  const common =
    gitFolder &&
    resolve(gitFolder, readIfPresent(join(gitFolder, "commondir"))?.toString().trim() ?? "");
  const own = common
    ? [common, join(common, "hooks")].map((folder) => join(folder, "stagegate.paths"))
    : [];
  // A change of core.hooksPath leaves the older file behind.
  const age = (file: string): number => -(readStats(file)?.mtimeMs ?? 0);
  const file = hookPathsFile ?? own.sort((left, right) => age(left) - age(right))[0];
  const line = (file && readIfPresent(file)?.toString().split("\n")[3]) ?? "";
  return line
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => resolve(root, folder));
}

function currentFolders(): string[] {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .filter(Boolean)
    .map((folder) => folder.replace(/(?<=[^:\\/])[\\/]+$/, ""));
}

/** The folder that git puts first on a hook's PATH. */
function gitProgramFolder(): string | undefined {
  return process.env.GIT_EXEC_PATH && resolve(process.env.GIT_EXEC_PATH);
}
