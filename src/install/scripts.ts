// Writes stagegate's hook script into a hooks folder, and removes it. A hook that was there first
// is moved aside, where our script still runs it, and is restored at uninstall.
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
import { listFolder, readIfPresent, readStats, writeAtomically } from "../system/files.js";
import { packageRoot } from "../system/package-root.js";
import { detectScriptAuthor } from "./script-author.js";

/**
 * What happened to the hook that was there first. `chained`: our script runs it. `replaced`: it is
 * pre-commit's own hook, and does not run because stagegate runs that config. Undefined: there was
 * none.
 */
export type EarlierHookOutcome = "chained" | "replaced" | undefined;

export function isOurScript(path: string): boolean {
  // A symlink to another hook in the same folder was made for the earlier hook, so it is not ours
  // even if it leads to our script.
  if (/^(\.\/)?[^/]+$/.test(readLinkTarget(path))) return false;
  return readIfPresent(path)?.includes("# stagegate-managed-hook") ?? false;
}

/** The target of a symlink, or an empty string for anything else. */
function readLinkTarget(path: string): string {
  return readStats(path)?.isSymbolicLink() ? readlinkSync(path) : "";
}

/** Whether the script is this release's hooks/hook.sh. Another release's script still works. */
export function isCurrentScript(path: string): boolean {
  return readIfPresent(path)?.toString() === readTemplate("hook.sh");
}

export function writeScript(path: string, name: "hook.sh" | "guard.sh" = "hook.sh"): void {
  writeAtomically(path, readTemplate(name), 0o755);
}

function readTemplate(name: string): string {
  // A checkout with autocrlf may have put CRs into the template, and sh cannot run it with them.
  return readFileSync(join(packageRoot(), "hooks", name), "utf8").replaceAll("\r", "");
}

/** The path to which a hook that was there first is moved. hooks/hook.sh runs it from there. */
export function keptHookPath(folder: string, hook: string): string {
  const inside = join(folder, `${hook}.before-stagegate`);
  return exists(inside) ? inside : join(keptFolder(folder), hook);
}

function keptFolder(folder: string): string {
  return join(dirname(folder), "hooks.before-stagegate");
}

export function isPreCommitScript(path: string): boolean {
  return detectScriptAuthor(path) === "pre-commit";
}

export interface ScriptInstallOptions {
  /** Whether stagegate runs pre-commit's config at this hook, so that its script must not run. */
  replacesPreCommit: boolean;
  /**
   * Whether the folder is in the working tree. An earlier hook then stays in it, to be committed.
   */
  isTracked: boolean;
}

/** Installs our script for one hook, and returns what happened to a hook that was there first. */
export function installScript(
  folder: string,
  hook: HookName,
  options: ScriptInstallOptions,
): EarlierHookOutcome {
  const path = join(folder, hook);
  const outside = join(keptFolder(folder), hook);
  removeLinks(folder);
  // pre-commit renames our script and calls it, which would become a loop once our script calls
  // pre-commit's. lefthook only renames it.
  for (const moved of [path + legacySuffix, path + displacedSuffix])
    if (isOurScript(moved)) rmSync(moved);
  if (exists(`${outside}.replaced`)) renameSync(`${outside}.replaced`, outside);
  if (exists(path) && !isOurScript(path)) moveAside(path, keptHookPath(folder, hook));
  writeScript(path);
  if (isPreCommitScript(outside)) {
    // pre-commit looks for the .legacy hook beside its own script, and would overwrite it here.
    if (exists(path + legacySuffix)) renameSync(path + legacySuffix, outside + legacySuffix);
    if (options.replacesPreCommit) {
      renameSync(outside, `${outside}.replaced`);
      return "replaced";
    }
  } else if (options.isTracked && exists(outside) && keptHookPath(folder, hook) === outside) {
    renameSync(outside, `${path}.before-stagegate`);
    tidyKeptFolder(folder);
  }
  return exists(keptHookPath(folder, hook)) ? "chained" : undefined;
}

function moveAside(path: string, kept: string): void {
  const runner = detectScriptAuthor(path);
  const isSame =
    readIfPresent(kept)?.equals(readIfPresent(path) ?? Buffer.of()) ||
    (runner !== undefined && runner === detectScriptAuthor(kept));
  // Git LFS's script need not be kept: our script calls Git LFS if the earlier hook does not.
  if (exists(kept) && !isSame && runner === "git-lfs") return;
  if (exists(kept) && !isSame && detectScriptAuthor(kept) !== "git-lfs") {
    throw new StagegateError(
      `another tool has replaced ${path}, and an earlier hook is still kept at ${kept}`,
      "Merge the two or delete one, then install again. Neither has been touched.",
    );
  }
  mkdirSync(dirname(kept), { recursive: true });
  renameSync(path, kept);
}

/** Removes our script and restores the earlier hook. Returns whether our script was there. */
export function removeScript(folder: string, hook: HookName): boolean {
  const path = ["", legacySuffix, displacedSuffix]
    .map((end) => join(folder, hook + end))
    .find(isOurScript);
  const copies = [keptHookPath(folder, hook), keptHookPath(folder, `${hook}.replaced`)];
  if (!path && !copies.some(exists)) return false;
  removeLinks(folder);
  // If a runner has installed itself again, the kept copy of its script is not needed.
  const currentRunner = detectScriptAuthor(join(folder, hook));
  for (const copy of copies)
    if (currentRunner && detectScriptAuthor(copy) === currentRunner) rmSync(copy);
  if (!path) {
    tidyKeptFolder(folder);
    return false;
  }
  const earlier = copies.find(exists);
  if (earlier) renameSync(earlier, path);
  else rmSync(path);
  const [displaced, originalPath] = [
    keptHookPath(folder, hook + legacySuffix),
    join(folder, hook + legacySuffix),
  ];
  if (exists(displaced) && !exists(originalPath)) renameSync(displaced, originalPath);
  tidyKeptFolder(folder);
  return true;
}

/**
 * Removes the links and copies that hooks/hook.sh made in the kept folder. It makes them again when
 * it needs them.
 */
function removeLinks(folder: string): void {
  const kept = keptFolder(folder);
  for (const name of listFolder(kept)) {
    const path = join(kept, name);
    const target = readLinkTarget(path);
    const isOurLink = [name, `${name}.before-stagegate`].some((source) =>
      [`../${basename(folder)}/${source}`, readLinkTarget(join(folder, source))].includes(target),
    );
    if (target && isOurLink) rmSync(path);
    else if (name === ".gitignore" && readIfPresent(path)?.toString() === "*\n") rmSync(path);
    else if (/^\.copied-(?!\.{0,2}$)/.test(name)) {
      rmSync(join(kept, name.replace(".copied-", "")), { recursive: true, force: true });
      rmSync(path);
    }
  }
  if (existsSync(kept) && readdirSync(kept).length === 0) rmdirSync(kept);
}

/** Once the kept folder holds no hook, moves its other files back and removes it if it is empty. */
function tidyKeptFolder(folder: string): void {
  const kept = keptFolder(folder);
  if (
    !existsSync(kept) ||
    hookNames.some((hook) => exists(join(kept, hook)) || exists(join(kept, `${hook}.replaced`)))
  )
    return;
  // The kept hook wrote these files beside itself, and will look for them beside itself again.
  for (const name of readdirSync(kept))
    if (!exists(join(folder, name))) renameSync(join(kept, name), join(folder, name));
  if (readdirSync(kept).length === 0) rmdirSync(kept);
}

/** Unlike existsSync, this is true for a dangling symlink too. */
function exists(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/**
 * The `prepare` script that the docs recommend. Under `--omit=dev` there is no stagegate to call,
 * and `exit 0` is the only way to ignore that failure that sh, cmd.exe and the shells of Yarn and
 * Bun all understand.
 */
export const prepareCommand = "stagegate install || exit 0";
