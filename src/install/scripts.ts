import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { readlinkSync, renameSync, rmdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { StagegateError } from "../errors.js";
import { readIfPresent, writeAtomically } from "../files.js";
import { packageRoot } from "../package-root.js";

export const hookNames = [
  "pre-commit",
  "pre-merge-commit",
  "commit-msg",
  "pre-push",
  "pre-receive",
] as const;
export type HookName = (typeof hookNames)[number];

export function isOurScript(path: string): boolean {
  return readIfPresent(path)?.includes("# stagegate-managed-hook") ?? false;
}

export function writeScript(path: string): void {
  // A checkout with autocrlf may have given the template CRs, which sh cannot run.
  const script = readFileSync(join(packageRoot(), "hooks", "hook.sh"), "utf8").replaceAll("\r", "");
  writeAtomically(path, script, 0o755);
}

/** Where a hook that was there first is kept. hooks/hook.sh runs it from there. */
export function keptPath(folder: string, hook: string): string {
  return join(dirname(folder), "hooks.before-stagegate", hook);
}

/** Returns whether another hook was there, and now runs first. */
export function placeScript(folder: string, hook: HookName): boolean {
  const path = join(folder, hook);
  const kept = keptPath(folder, hook);
  // pre-commit moves our script there and calls it, which would now be a loop.
  if (isOurScript(`${path}.legacy`)) rmSync(`${path}.legacy`);
  if (exists(path) && !isOurScript(path)) {
    if (exists(kept) && !readIfPresent(kept)?.equals(readIfPresent(path) ?? Buffer.of())) {
      throw new StagegateError(
        `another tool has replaced ${path}, and an earlier hook is still kept at ${kept}`,
        "Merge the two or delete one, then install again. Neither has been touched.",
      );
    }
    mkdirSync(dirname(kept), { recursive: true });
    renameSync(path, kept);
  }
  writeScript(path);
  return exists(kept);
}

/** Returns whether our script was there. */
export function removeScript(folder: string, hook: HookName): boolean {
  const path = [join(folder, hook), join(folder, `${hook}.legacy`)].find(isOurScript);
  if (!path) return false;
  const kept = keptPath(folder, hook);
  if (exists(kept)) renameSync(kept, path);
  else rmSync(path);
  tidyKeptFolder(folder);
  return true;
}

function tidyKeptFolder(folder: string): void {
  const kept = dirname(keptPath(folder, "any"));
  if (!existsSync(kept) || hookNames.some((hook) => exists(join(kept, hook)))) return;
  for (const name of readdirSync(kept)) {
    const path = join(kept, name);
    const isNeighbourLink =
      lstatSync(path).isSymbolicLink() && readlinkSync(path) === `../${basename(folder)}/${name}`;
    if (isNeighbourLink) rmSync(path);
    // The kept hook wrote this beside itself, and will look for it there.
    else if (!exists(join(folder, name))) renameSync(path, join(folder, name));
  }
  if (readdirSync(kept).length === 0) rmdirSync(kept);
}

/** True for a dangling link too. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}
