// Builds a task's environment variables, so that its tools use the checkout and not the real
// working tree or repository.
import { delimiter, dirname, isAbsolute, join, relative, sep } from "node:path";
import type { Task } from "../policy/types.js";
import { preCommitBaseVariables } from "../runners/pre-commit/variables.js";
import { unique } from "../system/collections.js";
import { findEditableFolders, hideWorkingFolders } from "./dependencies/python-editable.js";
import { toCheckoutPath } from "./dependencies/links.js";
import { listDependencyPaths, type Dependencies } from "./dependencies/types.js";
import { uvVariables } from "./dependencies/uv.js";
import { taskSearchPath } from "./programs.js";

/** Where a command runs, and the dependencies and variables that it gets there. */
export interface CommandLocation {
  /** The real working tree. */
  root: string;
  /** The folder that commands run in: the checkout, or the working tree itself. */
  folder: string;
  dependencies: Dependencies;
  variables: Record<string, string>;
}

// With any of these, a task's git or npm would act on the real repository, wherever it runs.
export const repositoryVariables =
  /^(GIT_(DIR|WORK_TREE|IMPLICIT_WORK_TREE|INDEX_FILE|COMMON_DIR|(ALTERNATE_)?OBJECT_DIRECTOR(Y|IES)|QUARANTINE_PATH|CONFIG(_PARAMETERS|_COUNT|_KEY_\d+|_VALUE_\d+)?|(GRAFT|SHALLOW)_FILE|NO_REPLACE_OBJECTS|REPLACE_REF_BASE|NAMESPACE|(INTERNAL_SUPER_)?PREFIX|REFLOG_ACTION|\w+_PATHSPECS)|GITHEAD_\w+|npm_(config_local_prefix|package_\w+|lifecycle_\w+)|INIT_CWD|PROJECT_CWD|OLDPWD)$/i;

// By default, pnpm syncs the dependencies before a command, and npm checks for updates.
const noInstallVariables = {
  pnpm_config_verify_deps_before_run: "false",
  npm_config_update_notifier: "false",
};

export function taskEnvironment(
  location: CommandLocation,
  task: Pick<Task, "cwd" | "env" | "isFromPreCommit">,
  variables: Record<string, string> = {},
): NodeJS.ProcessEnv {
  const { root, folder, dependencies } = location;
  const inherited = Object.entries(process.env).filter(
    ([name]) => !repositoryVariables.test(name) && name.toUpperCase() !== "PATH",
  );
  const folders = taskSearchPath(folder, task, dependencies, root).flatMap((entry) =>
    mapPathEntry(location, entry),
  );
  return {
    ...Object.fromEntries(inherited),
    ...(folder !== root && {
      ...noInstallVariables,
      ...uvVariables(dependencies, task),
      ...pythonVariables(location),
      ...nodeVariables(location),
    }),
    // A GUI client may have no Node on PATH.
    PATH: unique([...folders, dirname(process.execPath)]).join(delimiter),
    PWD: join(folder, task.cwd, "."),
    STAGEGATE_WORKTREE: root,
    ...(task.isFromPreCommit && preCommitBaseVariables),
    ...location.variables,
    ...variables,
    ...task.env,
  };
}

/**
 * Maps a PATH entry inside the working tree, as npm and direnv add them, to the checkout. The
 * original follows as a fallback, unless it is inside a dependency.
 */
function mapPathEntry(
  { root, folder: checkout, dependencies }: CommandLocation,
  folder: string,
): string[] {
  if (!isAbsolute(folder) || !`${folder}${sep}`.startsWith(`${root}${sep}`)) return [folder];
  const path = relative(root, folder).replaceAll("\\", "/");
  const isDependency = listDependencyPaths(dependencies).some((dependencyPath) =>
    path.startsWith(`${dependencyPath}/`),
  );
  return [join(checkout, path), ...(isDependency ? [] : [folder])];
}

function pythonVariables({
  root,
  folder: checkout,
  dependencies,
}: CommandLocation): Record<string, string> {
  const { VIRTUAL_ENV: active, CONDA_PREFIX: conda, PYTHONPATH: given } = process.env;
  const staged = (path: string): string | undefined =>
    isAbsolute(path) ? toCheckoutPath({ root, checkout, ...dependencies }, path) : undefined;
  const environments = unique([
    ...dependencies.environments.map(({ source }) => source),
    active,
    conda,
  ]);
  const moved = environments
    .flatMap((entry) => (entry ? findEditableFolders(entry) : []))
    .flatMap((folder) => {
      const inCheckout = staged(folder);
      return inCheckout ? [[folder, inCheckout] as const] : [];
    });
  const path = unique([
    ...(moved.length > 0 ? [hideWorkingFolders(checkout, Object.fromEntries(moved))] : []),
    ...moved.map(([, inCheckout]) => inCheckout),
    ...(given ? given.split(delimiter).map((entry) => staged(entry) ?? entry) : []),
  ]);
  const hasExternalEnvironment = dependencies.environments.some(
    ({ path, source }) => source !== join(root, path),
  );
  return {
    ...(path.length > 0 && { PYTHONPATH: path.join(delimiter) }),
    ...(hasExternalEnvironment && {
      PIPENV_VENV_IN_PROJECT: "1",
      POETRY_VIRTUALENVS_IN_PROJECT: "true",
    }),
  };
}

/**
 * Under `yarn`, NODE_OPTIONS loads the working tree's Plug'n'Play map. This loads the checkout's.
 */
function nodeVariables({ root, folder }: CommandLocation): Record<string, string> {
  const options = process.env.NODE_OPTIONS;
  if (!options?.includes(".pnp.")) return {};
  const loaders = /(--require|--experimental-loader) ("[^"]*\.pnp\.[\w.]+"|\S*\.pnp\.[\w.]+)/g;
  const { pathToFileURL: toUrl } = process.getBuiltinModule("node:url");
  return {
    NODE_OPTIONS: options.replace(loaders, (_, option: string, given: string) => {
      const file = given.replaceAll('"', "");
      const moved = file.startsWith("file:")
        ? file.replace(toUrl(root).href, () => toUrl(folder).href)
        : file.replace(root, () => folder);
      // Quote only if needed: when Yarn removes its own option, it leaves a closing quote behind.
      return `${option} ${/\s/.test(moved) ? `"${moved}"` : moved}`;
    }),
  };
}
