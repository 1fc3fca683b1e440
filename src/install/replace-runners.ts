// Removes from this clone the hook runners that the policy lists under `replaces`. No tracked file
// is touched.
import { existsSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { gitHooks } from "../git/hooks.js";
import type { Repository } from "../git/repository.js";
import { git, gitText } from "../git/run.js";
import { isLocalConfig } from "../runners/lefthook/runner.js";
import { unique } from "../system/collections.js";
import { listFolder, readIfPresent, readStats, writeAtomically } from "../system/files.js";
import { pathsFileLocation } from "./install.js";
import type { HookLocation } from "./location.js";
import { detectScriptAuthor, type ScriptAuthor } from "./script-author.js";

export interface RunnerRemoval {
  /** Where the hooks go after the removal. */
  location: HookLocation;
  /** Whether core.hooksPath points at the old runner, and so has to be unset. */
  unsetsPath: boolean;
  /** The paths of the old runner's hook scripts, which are to be deleted. */
  scripts: string[];
  /** Whether our pre-push hook has to call Git LFS, which the old runner may have been doing. */
  needsLfs: boolean;
  /** Each change, as a sentence. */
  changes: string[];
}

/**
 * Works out the removal without changing anything. `unsignedScripts` are the texts of the
 * simple-git-hooks scripts that have no signature line to recognise them by.
 */
export function planRunnerRemoval(
  repository: Repository,
  current: HookLocation,
  replaces: string[] = [],
  unsignedScripts: string[] = [],
): RunnerRemoval {
  const { cwd, commonFolder } = repository;
  const displayPath = (path: string): string => relative(cwd, path).replaceAll("\\", "/");
  const unsetsPath = replaces.includes(
    current.kind === "husky" ? "husky" : `./${displayPath(current.folder)}/`,
  );
  const defaultFolder = join(commonFolder, "hooks");
  const location: HookLocation = unsetsPath
    ? { kind: "default", folder: defaultFolder, gitFolder: defaultFolder }
    : current;
  const folders =
    location.kind === "default" && replaces.length > 0
      ? [defaultFolder, `${defaultFolder}.before-stagegate`]
      : [];
  const detectAuthor = (path: string): ScriptAuthor | undefined =>
    unsignedScripts.includes(readIfPresent(path)?.toString() ?? "")
      ? "simple-git-hooks"
      : detectScriptAuthor(path);
  const oldScripts = folders
    .flatMap((folder) => listFolder(folder).map((name) => join(folder, name)))
    .filter((path) => readStats(path)?.isFile())
    .map((path) => ({ path, runner: detectAuthor(path) }))
    .filter(({ runner }) => runner !== undefined && replaces.includes(runner));
  const localConfigs =
    replaces.includes("lefthook") && oldScripts.length > 0
      ? listFolder(cwd).filter(isLocalConfig)
      : [];
  const reactivated = unsetsPath
    ? gitHooks.filter((hook) => {
        const path = join(defaultFolder, hook);
        const isExecutable = ((readStats(path)?.mode ?? 0) & 0o111) !== 0;
        return (
          isExecutable &&
          !oldScripts.some((script) => script.path === path) &&
          detectAuthor(path) !== "git-lfs" &&
          !readIfPresent(path)?.includes("# stagegate-managed-")
        );
      })
    : [];
  return {
    location,
    unsetsPath,
    scripts: oldScripts.map(({ path }) => path),
    needsLfs: replaces.length > 0 && existsSync(join(commonFolder, "lfs")),
    changes: [
      ...(unsetsPath
        ? [`core.hooksPath no longer sends git to ${displayPath(current.gitFolder)}.`]
        : []),
      ...reactivated.map(
        (hook) =>
          `That setting had kept the ${hook} script in ${displayPath(defaultFolder)} out of use. It now runs.`,
      ),
      ...unique(oldScripts.map(({ runner }) => runner)).map(
        (runner) => `${runner}'s hooks are gone from ${displayPath(defaultFolder)}.`,
      ),
      ...localConfigs.map((name) => `Nothing reads ${name} any more.`),
    ],
  };
}

/** Carries out the removal and calls `installOurHooks`. On failure, the old runner is restored. */
export async function replaceRunners<Result>(
  repository: Repository,
  { scripts, unsetsPath, location }: RunnerRemoval,
  installOurHooks: () => Result,
): Promise<Result> {
  const saved = [...scripts, pathsFileLocation(repository, location)].map((path) => ({
    path,
    content: readIfPresent(path),
    mode: readStats(path)?.mode,
  }));
  try {
    for (const path of scripts) rmSync(path);
    const result = installOurHooks();
    if (unsetsPath) await resetHooksPath(repository, location.folder);
    return result;
  } catch (error) {
    for (const { path, content, mode } of saved)
      if (content) writeAtomically(path, content, mode);
      else rmSync(path, { force: true });
    throw error;
  }
}

async function resetHooksPath(repository: Repository, folder: string): Promise<void> {
  // Exit status 5 means that there was nothing to unset.
  await git(repository, ["config", "--local", "--unset-all", "core.hooksPath"], { allow: [5] });
  const remaining = await gitText(repository, ["config", "--show-scope", "core.hooksPath"], {
    allow: [1],
  });
  // The local setting was overriding any global one, which must stay overridden.
  const scope = remaining.startsWith("worktree") ? "--worktree" : "--local";
  if (remaining !== "") await git(repository, ["config", scope, "core.hooksPath", folder]);
  // This file would be taken as evidence that the hooks are still outside .git/hooks.
  rmSync(join(repository.commonFolder, "stagegate.paths"), { force: true });
}
