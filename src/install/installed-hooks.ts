// Tells whether stagegate's hooks are installed, and warns about those that the policy needs but
// the repository lacks.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { HookName } from "../git/hooks.js";
import type { Repository, WorkingRepository } from "../git/repository.js";
import { extraHooks } from "../policy/hooks.js";
import type { Policy } from "../policy/types.js";
import { huskyLayout } from "../runners/husky/runner.js";
import { legacySuffix } from "../runners/pre-commit/runner.js";
import { StagegateError } from "../system/errors.js";
import { readIfPresent } from "../system/files.js";
import { programName } from "../system/program-name.js";
import { hasHuskyLine } from "./husky.js";
import { findHookLocation, type HookLocation } from "./location.js";
import { isOurScript } from "./scripts.js";

export function isHookInstalled(
  { kind, folder, gitFolder }: HookLocation,
  hook: HookName,
): boolean {
  return (
    (kind === "husky" && hasHuskyLine(folder, hook)) ||
    [hook, hook + legacySuffix].some((name) => isOurScript(join(gitFolder, name)))
  );
}

/**
 * Whether a push would upload Git LFS files. stagegate's pre-push hook calls LFS, and where there is
 * no such hook, LFS adds its own at first use. Any other hook is in its way.
 */
export function canPushToLfs({
  root,
  commonFolder,
}: Pick<Repository, "root" | "commonFolder">): boolean {
  const husky = join(root ?? commonFolder, huskyLayout.folder);
  const isHusky = existsSync(join(husky, huskyLayout.generated));
  const hook = readIfPresent(join(isHusky ? husky : join(commonFolder, "hooks"), "pre-push"));
  return hook ? /stagegate|git.lfs|call_lefthook/.test(hook.toString()) : !isHusky;
}

/**
 * A warning for each hook that the policy needs and that is not installed. There are none if
 * stagegate is not installed at all.
 */
export async function findMissingHookWarnings(
  repository: WorkingRepository,
  policy: Policy,
): Promise<string[]> {
  const needed = extraHooks(policy);
  if (needed.length === 0) return [];
  // An install in .git/hooks can be recognised without starting git.
  const folder = join(repository.commonFolder, "hooks");
  const isInDefaultFolder =
    existsSync(join(folder, "stagegate.paths")) &&
    !existsSync(join(repository.commonFolder, "stagegate.paths"));
  const location = isInDefaultFolder
    ? ({ kind: "default", folder, gitFolder: folder } as const)
    : await findHookLocation(repository).catch((error: unknown) => {
        if (!(error instanceof StagegateError)) throw error;
      });
  if (!location || !isHookInstalled(location, "pre-commit")) return [];
  return needed
    .filter((hook) => !isHookInstalled(location, hook))
    .map(
      (hook) =>
        `The policy needs the ${hook} hook, which is not installed. Install it: ${programName(repository.root)} install`,
    );
}
