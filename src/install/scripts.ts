import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmdirSync,
  rmSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { hookNames, type HookName } from "../git/hooks.js";
import { displacedSuffix } from "../runners/lefthook/runner.js";
import { legacySuffix } from "../runners/pre-commit/runner.js";
import { StagegateError } from "../system/errors.js";
import { namesIn, readIfPresent, readStats, writeAtomically } from "../system/files.js";
import { packageRoot } from "../system/package-root.js";
import { runnerOfScript } from "./script-author.js";

/** `replaced` is for pre-commit's own hook, where stagegate runs its config. */
export type Earlier = "chained" | "replaced" | undefined;

export function isOurScript(path: string): boolean {
  // A link from one hook to another was made for the earlier hook, wherever it now leads.
  if (/^(\.\/)?[^/]+$/.test(targetOf(path))) return false;
  return readIfPresent(path)?.includes("# stagegate-managed-hook") ?? false;
}

/** Empty for anything but a link. */
function targetOf(path: string): string {
  return readStats(path)?.isSymbolicLink() ? readlinkSync(path) : "";
}

/** False for the script of another release, which still works. */
export function isCurrentScript(path: string): boolean {
  return readIfPresent(path)?.toString() === template("hook.sh");
}

export function writeScript(path: string, name: "hook.sh" | "guard.sh" = "hook.sh"): void {
  writeAtomically(path, template(name), 0o755);
}

function template(name: string): string {
  // A checkout with autocrlf may have given the template CRs, which sh cannot run.
  return readFileSync(join(packageRoot(), "hooks", name), "utf8").replaceAll("\r", "");
}

/** Where a hook that was there first is kept. hooks/hook.sh runs it from there. */
export function keptPath(folder: string, hook: string): string {
  const inside = join(folder, `${hook}.before-stagegate`);
  return exists(inside) ? inside : join(keptFolder(folder), hook);
}

function keptFolder(folder: string): string {
  return join(dirname(folder), "hooks.before-stagegate");
}

export function isPreCommitScript(path: string): boolean {
  return runnerOfScript(path) === "pre-commit";
}

export interface Placement {
  replacesPreCommit: boolean;
  /** The folder is in the working tree, so an earlier hook has to stay in it to be committed. */
  isTracked: boolean;
}

/** Returns what has become of a hook that was there first. */
export function placeScript(folder: string, hook: HookName, placement: Placement): Earlier {
  const path = join(folder, hook);
  const outside = join(keptFolder(folder), hook);
  removeLinks(folder);
  // pre-commit moves our script there and calls it, which would now be a loop. lefthook only moves it.
  for (const moved of [path + legacySuffix, path + displacedSuffix])
    if (isOurScript(moved)) rmSync(moved);
  if (exists(`${outside}.replaced`)) renameSync(`${outside}.replaced`, outside);
  if (exists(path) && !isOurScript(path)) keep(path, keptPath(folder, hook));
  writeScript(path);
  if (isPreCommitScript(outside)) {
    // pre-commit calls this one from beside its own script, and would overwrite it here.
    if (exists(path + legacySuffix)) renameSync(path + legacySuffix, outside + legacySuffix);
    if (placement.replacesPreCommit) {
      renameSync(outside, `${outside}.replaced`);
      return "replaced";
    }
  } else if (placement.isTracked && exists(outside) && keptPath(folder, hook) === outside) {
    renameSync(outside, `${path}.before-stagegate`);
    tidyKeptFolder(folder);
  }
  return exists(keptPath(folder, hook)) ? "chained" : undefined;
}

function keep(path: string, kept: string): void {
  const runner = runnerOfScript(path);
  const isSame =
    readIfPresent(kept)?.equals(readIfPresent(path) ?? Buffer.of()) ||
    (runner !== undefined && runner === runnerOfScript(kept));
  // Our script calls Git LFS wherever the earlier hook does not.
  if (exists(kept) && !isSame && runner === "git-lfs") return;
  if (exists(kept) && !isSame && runnerOfScript(kept) !== "git-lfs") {
    throw new StagegateError(
      `another tool has replaced ${path}, and an earlier hook is still kept at ${kept}`,
      "Merge the two or delete one, then install again. Neither has been touched.",
    );
  }
  mkdirSync(dirname(kept), { recursive: true });
  renameSync(path, kept);
}

/** Returns whether our script was there. */
export function removeScript(folder: string, hook: HookName): boolean {
  const path = ["", legacySuffix, displacedSuffix]
    .map((end) => join(folder, hook + end))
    .find(isOurScript);
  const copies = [keptPath(folder, hook), keptPath(folder, `${hook}.replaced`)];
  if (!path && !copies.some(exists)) return false;
  removeLinks(folder);
  // If a runner has installed itself again, its old script is not needed.
  const inFront = runnerOfScript(join(folder, hook));
  for (const copy of copies) if (inFront && runnerOfScript(copy) === inFront) rmSync(copy);
  if (!path) {
    tidyKeptFolder(folder);
    return false;
  }
  const earlier = copies.find(exists);
  if (earlier) renameSync(earlier, path);
  else rmSync(path);
  const [displaced, home] = [
    keptPath(folder, hook + legacySuffix),
    join(folder, hook + legacySuffix),
  ];
  if (exists(displaced) && !exists(home)) renameSync(displaced, home);
  tidyKeptFolder(folder);
  return true;
}

/** Takes away what hooks/hook.sh has put into the kept folder, and will put there again. */
function removeLinks(folder: string): void {
  const kept = keptFolder(folder);
  for (const name of namesIn(kept)) {
    const path = join(kept, name);
    const target = targetOf(path);
    const isMade = [name, `${name}.before-stagegate`].some((source) =>
      [`../${basename(folder)}/${source}`, targetOf(join(folder, source))].includes(target),
    );
    if (target && isMade) rmSync(path);
    else if (name === ".gitignore" && readIfPresent(path)?.toString() === "*\n") rmSync(path);
    else if (/^\.copied-(?!\.{0,2}$)/.test(name)) {
      rmSync(join(kept, name.replace(".copied-", "")), { recursive: true, force: true });
      rmSync(path);
    }
  }
  if (existsSync(kept) && readdirSync(kept).length === 0) rmdirSync(kept);
}

function tidyKeptFolder(folder: string): void {
  const kept = keptFolder(folder);
  if (
    !existsSync(kept) ||
    hookNames.some((hook) => exists(join(kept, hook)) || exists(join(kept, `${hook}.replaced`)))
  )
    return;
  // The kept hook wrote these beside itself, and will look for them there.
  for (const name of readdirSync(kept))
    if (!exists(join(folder, name))) renameSync(join(kept, name), join(folder, name));
  if (readdirSync(kept).length === 0) rmdirSync(kept);
}

/** True for a dangling link too. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/**
 * The manual's `prepare` script. Under `--omit=dev` there is no stagegate to call, and `exit 0` is
 * the one way to say "never mind" that sh, cmd.exe and the shells of Yarn and Bun all know.
 */
export const prepareCommand = "stagegate install || exit 0";
