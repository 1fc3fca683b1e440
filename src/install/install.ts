import { existsSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { hookNames, type HookName } from "../git/hooks.js";
import type { Repository } from "../git/repository.js";
import { unique } from "../system/collections.js";
import { StagegateError } from "../system/errors.js";
import { isInside, readStats, writeAtomically } from "../system/files.js";
import { packageRoot } from "../system/package-root.js";
import { placeGuards, removeGuards } from "./guard.js";
import { addHuskyLine, completeHusky, removeHuskyLine } from "./husky.js";
import type { HookLocation } from "./location.js";
import { hasLefthook } from "./other-runners.js";
import { requireWorkingHooks } from "./preconditions.js";
import { placeScript, removeScript, writeScript } from "./scripts.js";

/** Installs exactly these hooks, and says what has become of those that were there. */
export function installHooks(
  repository: Repository,
  location: HookLocation,
  hooks: HookName[],
  replacesPreCommit: string[] = [],
): string[] {
  const { kind, folder } = location;
  requireWorkingHooks(repository, location, hooks);
  removeGuards(folder);
  if (kind === "husky") removeUntracked(repository, location);
  writeAtomically(recordPath(repository, location), describeRunner(repository));
  const notices = hooks.flatMap((hook) => {
    const earlier =
      kind === "husky"
        ? addHuskyLine(folder, hook) && "chained"
        : placeScript(folder, hook, {
            replacesPreCommit: replacesPreCommit.includes(hook) && kind !== "shared",
            isTracked: isTrackedFolder(repository, location),
          });
    if (earlier === "replaced")
      return `pre-commit's own ${hook} hook no longer runs, since stagegate runs its config.`;
    return earlier ? `The ${hook} hook that was there still runs too.` : [];
  });
  // In a shared folder, another repository's policy may need the rest.
  if (kind !== "shared")
    remove(
      location,
      hookNames.filter((hook) => !hooks.includes(hook)),
    );
  if (kind === "default" && hasLefthook(repository.cwd, folder)) placeGuards(folder);
  if (kind === "husky") {
    completeHusky(location, hooks);
    placeFallbacks(repository, hooks);
  }
  return notices;
}

export function isTrackedFolder(repository: Repository, { folder }: HookLocation): boolean {
  const { root, commonFolder } = repository;
  return root !== undefined && isInside(root, folder) && !isInside(commonFolder, folder);
}

/** Git turns to these once husky's setting is removed. */
function placeFallbacks({ commonFolder }: Repository, hooks: HookName[]): void {
  for (const path of hooks.map((hook) => join(commonFolder, "hooks", hook)))
    if (!readStats(path)) writeScript(path);
}

/** Under husky, our scripts elsewhere are spares, or from before its folder was known as husky's. */
function removeUntracked({ commonFolder }: Repository, { gitFolder }: HookLocation): HookName[] {
  const usual = join(commonFolder, "hooks");
  removeGuards(usual);
  rmSync(join(usual, "stagegate.paths"), { force: true });
  return hookNames.filter((hook) =>
    [usual, gitFolder].map((folder) => removeScript(folder, hook)).includes(true),
  );
}

/** Returns the hooks that were there. */
export function uninstallHooks(repository: Repository, location: HookLocation): HookName[] {
  removeGuards(location.folder);
  const untracked = location.kind === "husky" ? removeUntracked(repository, location) : [];
  const removed = unique([...remove(location, [...hookNames]), ...untracked]);
  rmSync(recordPath(repository, location), { force: true });
  return removed;
}

export function requireConsent(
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

/** The paths of this machine stay out of folders that may be committed. */
export function recordPath({ commonFolder }: Repository, { kind, folder }: HookLocation): string {
  return join(kind === "default" || kind === "shared" ? folder : commonFolder, "stagegate.paths");
}

function remove({ kind, folder }: HookLocation, hooks: HookName[]): HookName[] {
  return hooks.filter((hook) => (kind === "husky" ? removeHuskyLine : removeScript)(folder, hook));
}

/** Three lines for hooks/hook.sh: Node, the package, and the package from the repository root. */
function describeRunner({ root }: Repository): string {
  // pnpm's real path holds the version, so an upgrade would break it; the link above it lasts.
  const real = packageRoot();
  const link = real.replace(/([/\\]node_modules)[/\\].*/, "$1/stagegate");
  const lasting = existsSync(join(link, "hooks", "launch.sh")) ? link : real;
  const fromRoot = root && isInside(root, lasting) ? relative(root, lasting) || "." : "";
  // Under `bun --bun` this is not Node, which the hook then looks for on PATH.
  const paths = [process.versions.bun ? "" : process.execPath, lasting, fromRoot];
  return paths
    .map((path) => `${process.platform === "win32" ? path.replaceAll("\\", "/") : path}\n`)
    .join("");
}
