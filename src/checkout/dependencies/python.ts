// Finds the project's Python virtual environments, so that they can be linked into the checkout.
import { existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import type { Tree } from "../../git/tree.js";
import { unique } from "../../system/collections.js";
import { listFolder, readIfPresent } from "../../system/files.js";
import { parentFolder, foldersAbove } from "../../text/paths.js";
import { dependencyAt, type Dependency } from "./types.js";

const manifests = ["pyproject.toml", "setup.py", "setup.cfg", "requirements.txt", "Pipfile"];
// Folders that are not searched. tox and nox install a copy of the working tree's code into their
// environments.
const skippedFolders = [".git", ".tox", ".nox", "node_modules"];
const maxSearchDepth = 2;
const maxEntriesToSearch = 20;

/** The folder of a virtual environment that holds its programs. */
export const venvProgramFolder = process.platform === "win32" ? "Scripts" : "bin";

export function isPythonEnvironment(folder: string): boolean {
  return existsSync(`${folder}/pyvenv.cfg`) || existsSync(`${folder}/conda-meta`);
}

/**
 * Finds environments in the project under any name, and those that pipenv and Poetry keep
 * elsewhere.
 */
export function findPythonEnvironments(
  root: string,
  tree: Tree,
  folders: () => string[],
): Dependency[] {
  const projects = unique(
    manifests.flatMap((name) => tree.named(name)).map(({ path }) => parentFolder(path)),
  );
  // Listing every folder of a large tree would slow each commit.
  const shallow = tree.hasEnding(".py")
    ? folders().filter((folder) => foldersAbove(`${folder}_`).length <= maxSearchDepth + 1)
    : [];
  const inside = unique(["", ...projects, ...shallow]).flatMap((folder) =>
    findEnvironmentsIn(root, tree, folder),
  );
  const outside = projects.flatMap((folder) => {
    const project = resolve(root, folder);
    if (existsSync(join(project, ".venv"))) return [];
    const source =
      (tree.get(`${folder}Pipfile`) && findPipenvEnvironment(project)) ??
      (tree.get(`${folder}pyproject.toml`) && findPoetryEnvironment(project));
    // Both tools prefer a .venv in the project to the environment that they look up by its path.
    return source ? [{ path: `${folder}.venv`, source }] : [];
  });
  return [...inside, ...outside];
}

function findEnvironmentsIn(root: string, tree: Tree, folder: string): Dependency[] {
  const tracked = new Set(tree.children(folder).map((name) => name.replace(/\/$/, "")));
  return listFolder(join(root, folder))
    .filter((name) => !tracked.has(name) && !skippedFolders.includes(name))
    .flatMap((name) => {
      const path = folder + name;
      if (isPythonEnvironment(join(root, path))) return [path];
      // An environment may be one level deeper, such as .direnv/python-3.12
      const inner = listFolder(join(root, path));
      return inner.length > maxEntriesToSearch
        ? []
        : inner
            .map((candidate) => `${path}/${candidate}`)
            .filter((candidate) => isPythonEnvironment(join(root, candidate)));
    })
    .map((path) => dependencyAt(root, path));
}

/** Each pipenv environment has a `.project` file that holds the project's path. */
function findPipenvEnvironment(project: string): string | undefined {
  const { WORKON_HOME: chosen, XDG_DATA_HOME: data = join(homedir(), ".local", "share") } =
    process.env;
  return [
    ...(chosen ? [expandHome(chosen)] : []),
    join(data, "virtualenvs"),
    join(homedir(), ".virtualenvs"),
  ]
    .flatMap((home) => listFolder(home).map((name) => join(home, name)))
    .find((folder) => readIfPresent(join(folder, ".project"))?.toString().trim() === project);
}

/** Poetry names its environments NAME-HASH-py3.12, with a hash of the project's path. */
function findPoetryEnvironment(project: string): string | undefined {
  for (const home of findPoetryHomes(project).filter((folder) => existsSync(folder))) {
    const hash = process
      .getBuiltinModule("node:crypto")
      .createHash("sha256")
      .update(process.platform === "win32" ? project.toLowerCase() : project)
      .digest("base64url")
      .slice(0, 8);
    const names = listFolder(home).filter((name) => name.includes(`-${hash}-py`));
    // `poetry env use` records its choice. Without a record, the newest environment is the
    // likeliest.
    const choices = readIfPresent(join(home, "envs.toml"))?.toString() ?? "";
    const minor = new RegExp(`-${hash}"?\\]\\s*minor = "(.*)"`).exec(choices)?.[1];
    const age = (name: string): number => -statSync(join(home, name)).mtimeMs;
    const name =
      names.find((candidate) => candidate.endsWith(`-py${minor}`)) ??
      names.sort((left, right) => age(left) - age(right))[0];
    if (name) return join(home, name);
  }
  return undefined;
}

function findPoetryHomes(project: string): string[] {
  const { env, platform } = process;
  const [usualConfig, usualCache] =
    platform === "win32"
      ? [join(env.APPDATA ?? "", "pypoetry"), join(env.LOCALAPPDATA ?? "", "pypoetry", "Cache")]
      : platform === "darwin"
        ? [
            expandHome("~/Library/Application Support/pypoetry"),
            expandHome("~/Library/Caches/pypoetry"),
          ]
        : [
            join(env.XDG_CONFIG_HOME || expandHome("~/.config"), "pypoetry"),
            join(env.XDG_CACHE_HOME || expandHome("~/.cache"), "pypoetry"),
          ];
  const config = [
    join(project, "poetry.toml"),
    join(env.POETRY_CONFIG_DIR ?? usualConfig, "config.toml"),
  ]
    .map((file) => readIfPresent(file)?.toString() ?? "")
    .join("\n");
  const configValue = (key: string): string | undefined =>
    new RegExp(`^${key}\\s*=\\s*["'](.*)["']`, "m").exec(config)?.[1];
  const cache = env.POETRY_CACHE_DIR ?? configValue("cache-dir") ?? usualCache;
  const chosen = (env.POETRY_VIRTUALENVS_PATH ?? configValue("(?:virtualenvs\\.)?path"))?.replace(
    "{cache-dir}",
    cache,
  );
  return [...(chosen ? [chosen] : []), join(cache, "virtualenvs")].map(expandHome);
}

function expandHome(path: string): string {
  return path.replace(/^~(?=[/\\]|$)/, homedir());
}
