// Installs and uninstalls stagegate's git hooks, in every kind of hooks folder.
import { existsSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { formatRecordedPath } from "../checkout/recorded-path.js";
import { hookNames, type HookName } from "../git/hooks.js";
import type { Repository } from "../git/repository.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { isInside, readStats, writeAtomically } from "../system/files.js";
import { packageRoot } from "../system/package-root.js";
import { installGuards, removeGuards } from "./lefthook-guard.js";
import { addHuskyLine, writeMissingHuskyScripts, removeHuskyLine } from "./husky.js";
import type { HookLocation } from "./location.js";
import { hasLefthook } from "./other-runners.js";
import { requireWorkingHooks } from "./preconditions.js";
import { installScript, removeScript, writeScript } from "./scripts.js";

/**
 * Installs exactly these hooks, and returns notices about the hooks that were already there.
 * `replacesPreCommit` lists the git hooks at which stagegate runs pre-commit's config itself.
 */
export function installHooks(
  repository: Repository,
  location: HookLocation,
  hooks: HookName[],
  replacesPreCommit: string[] = [],
): string[] {
  const { kind, folder } = location;
  requireWorkingHooks(repository, location, hooks);
  removeGuards(folder);
  if (kind === "husky") removeScriptsOutsideHusky(repository, location);
  writeAtomically(pathsFileLocation(repository, location), formatPathsFile(repository, location));
  const notices = hooks.flatMap((hook) => {
    const earlier =
      kind === "husky"
        ? addHuskyLine(folder, hook) && "chained"
        : installScript(folder, hook, {
            replacesPreCommit: replacesPreCommit.includes(hook) && kind !== "shared",
            isTracked: isInWorkingTree(repository, location),
          });
    if (earlier === "replaced")
      return `pre-commit's own ${hook} hook no longer runs, since stagegate runs its config.`;
    return earlier ? `The ${hook} hook that was there still runs too.` : [];
  });
  // In a shared folder, another repository's policy may need the other hooks.
  if (kind !== "shared")
    removeHooks(
      location,
      hookNames.filter((hook) => !hooks.includes(hook)),
    );
  if (kind === "default" && hasLefthook(repository.cwd, folder)) installGuards(folder);
  if (kind === "husky") {
    writeMissingHuskyScripts(location, hooks);
    writeFallbacks(repository, hooks);
  }
  return notices;
}

/** Whether the hooks folder is in the working tree, where its scripts can be committed. */
export function isInWorkingTree(repository: Repository, { folder }: HookLocation): boolean {
  const { root, commonFolder } = repository;
  return root !== undefined && isInside(root, folder) && !isInside(commonFolder, folder);
}

/** Writes scripts into .git/hooks, which git uses once husky's core.hooksPath is unset. */
function writeFallbacks({ commonFolder }: Repository, hooks: HookName[]): void {
  for (const path of hooks.map((hook) => join(commonFolder, "hooks", hook)))
    if (!readStats(path)) writeScript(path);
}

/**
 * Removes our scripts from .git/hooks and from the folder that git looks in, and returns their
 * hooks. Under husky, those scripts are fallbacks, or were installed before the folder was
 * recognised as husky's.
 */
function removeScriptsOutsideHusky(
  { commonFolder }: Repository,
  { gitFolder }: HookLocation,
): HookName[] {
  const defaultFolder = join(commonFolder, "hooks");
  removeGuards(defaultFolder);
  rmSync(join(defaultFolder, "stagegate.paths"), { force: true });
  return hookNames.filter((hook) =>
    [defaultFolder, gitFolder].map((folder) => removeScript(folder, hook)).includes(true),
  );
}

/** Removes all of stagegate's hooks, and returns those that were installed. */
export function uninstallHooks(repository: Repository, location: HookLocation): HookName[] {
  removeGuards(location.folder);
  const untracked =
    location.kind === "husky" ? removeScriptsOutsideHusky(repository, location) : [];
  const removed = unique([...removeHooks(location, [...hookNames]), ...untracked]);
  rmSync(pathsFileLocation(repository, location), { force: true });
  return removed;
}

/** Refuses to change a hooks folder that all repositories share, unless --global was given. */
export function requireGlobalFlag(
  { kind, folder }: HookLocation,
  command: string,
  isGiven = false,
): void {
  if (kind !== "shared" || isGiven) return;
  throw new StagegateError(
    `core.hooksPath sends all your repositories to ${folder}, so nothing was changed`,
    `To change the hooks of all of them: stagegate ${command} --global\n` +
      `To give this one its own hooks first: git config core.hooksPath "$(git rev-parse --path-format=absolute --git-common-dir)/hooks"`,
  );
}

/**
 * The path of the file that tells hooks/hook.sh where Node and the package are. The file holds
 * paths of one machine, so it stays out of folders that may be committed.
 */
export function pathsFileLocation(
  { commonFolder }: Repository,
  { kind, folder }: HookLocation,
): string {
  return join(kind === "default" || kind === "shared" ? folder : commonFolder, "stagegate.paths");
}

function removeHooks({ kind, folder }: HookLocation, hooks: HookName[]): HookName[] {
  return hooks.filter((hook) => (kind === "husky" ? removeHuskyLine : removeScript)(folder, hook));
}

/**
 * The three lines that hooks/hook.sh reads: the path of Node, the absolute path of the package, and
 * the package's path from the repository root. A fourth line has the PATH for tasks.
 */
function formatPathsFile({ root, cwd }: Repository, { kind }: HookLocation): string {
  // pnpm's real path contains the version, so an upgrade would break it. The link in node_modules
  // survives upgrades.
  const real = packageRoot();
  const link = real.replace(/([/\\]node_modules)[/\\].*/, "$1/stagegate");
  const stablePath = existsSync(join(link, "hooks", "launch.sh")) ? link : real;
  const fromRoot = root && isInside(root, stablePath) ? relative(root, stablePath) || "." : "";
  // Under `bun --bun`, execPath is not Node. With an empty line, the hook looks for Node on PATH.
  const paths = [process.versions.bun ? "" : process.execPath, stablePath, fromRoot];
  return [...paths, formatRecordedPath(cwd, kind === "shared")]
    .map((path) => `${process.platform === "win32" ? path.replaceAll("\\", "/") : path}\n`)
    .join("");
}
