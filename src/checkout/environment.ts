import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { Task } from "../policy/types.js";
import { intoCheckout } from "./links.js";
import { searchPath } from "./programs.js";

interface Folders {
  root: string;
  checkout: string;
  linked: string[];
}

// With any of these, a task's git or npm would act on the real repository, wherever it runs.
const leadingBack =
  /^(GIT_(DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|COMMON_DIR|(ALTERNATE_)?OBJECT_DIRECTOR(Y|IES)|QUARANTINE_PATH|CONFIG(_PARAMETERS|_COUNT|_KEY_\d+|_VALUE_\d+)?|(GRAFT|SHALLOW)_FILE|NO_REPLACE_OBJECTS|REPLACE_REF_BASE|NAMESPACE|(INTERNAL_SUPER_)?PREFIX|REFLOG_ACTION|\w+_PATHSPECS)|GITHEAD_\w+|npm_(config_local_prefix|package_\w+|lifecycle_\w+)|INIT_CWD|OLDPWD)$/i;

// By default these tools bring the dependencies in line with the checkout before a command.
const noInstalls = {
  pnpm_config_verify_deps_before_run: "false",
  npm_config_update_notifier: "false",
  UV_NO_SYNC: "1",
};

export function taskEnvironment(
  folders: Folders,
  task: Task,
  variables: Record<string, string>,
): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !leadingBack.test(name) && name.toUpperCase() !== "PATH",
  );
  const pythonPath = [
    ...editableFolders(folders),
    ...(process.env.PYTHONPATH ? [process.env.PYTHONPATH] : []),
  ];
  return {
    ...Object.fromEntries(inherited),
    ...noInstalls,
    ...(pythonPath.length > 0 && { PYTHONPATH: pythonPath.join(delimiter) }),
    // A GUI client may have no Node on PATH.
    PATH: [
      ...searchPath(folders.checkout, task).flatMap((folder) => stagedVersionOf(folders, folder)),
      dirname(process.execPath),
    ].join(delimiter),
    PWD: join(folders.checkout, task.cwd, "."),
    STAGEGATE_WORKTREE: folders.root,

    ...(task.isFromPreCommit && { PRE_COMMIT: "1" }),
    ...variables,
    ...task.env,
  };
}

/** npm and direnv put folders of the working tree on PATH. */
function stagedVersionOf({ root, checkout, linked }: Folders, folder: string): string[] {
  if (!isAbsolute(folder) || !`${folder}${sep}`.startsWith(`${root}${sep}`)) return [folder];
  const path = relative(root, folder).replaceAll("\\", "/");
  const isMirrored = linked.some((mirrored) => path.startsWith(`${mirrored}/`));
  return [join(checkout, path), ...(isMirrored ? [] : [folder])];
}

/** `pip install -e` leaves a `.pth` file that names the working tree. This comes before it. */
function editableFolders(folders: Folders): string[] {
  const environments = folders.linked
    .map((path) => join(folders.root, path))
    .filter((path) => existsSync(join(path, "pyvenv.cfg")));
  const list = (folder: string): string[] =>
    existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  return environments
    .flatMap((environment) => [join(environment, "Lib"), ...list(join(environment, "lib"))])
    .flatMap((library) => list(join(library, "site-packages")))
    .filter((file) => file.endsWith(".pth"))
    .flatMap((file) => readFileSync(file, "utf8").split(/\r?\n/))
    .flatMap((line) => (isAbsolute(line) ? (intoCheckout(folders, line) ?? []) : []));
}
