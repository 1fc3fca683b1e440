// Detects the other hook runners that can remove or disable stagegate's hooks, and warns about
// them.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hookNames } from "../git/hooks.js";
import { lefthookConfigNames } from "../runners/lefthook/runner.js";
import type { RunnerName } from "../runners/runner.js";
import {
  isConfiguredInManifest,
  simpleGitHooksConfigs,
} from "../runners/simple-git-hooks/runner.js";
import { readIfPresent } from "../system/files.js";
import type { HookLocation } from "./location.js";
import { detectScriptAuthor } from "./script-author.js";
import { keptHookPath, prepareCommand } from "./scripts.js";

/** A lefthook config counts too, since in a fresh clone lefthook may install itself after us. */
export function hasLefthook(root: string, folder: string): boolean {
  return (
    lefthookConfigNames.some((name) => existsSync(join(root, name))) ||
    hasScriptFrom("lefthook", folder)
  );
}

export function hasSimpleGitHooks(root: string, folder: string): boolean {
  const manifest = readIfPresent(join(root, "package.json"))?.toString() ?? "";
  return (
    isConfiguredInManifest(manifest) ||
    simpleGitHooksConfigs.some((name) => existsSync(join(root, name))) ||
    hasScriptFrom("simple-git-hooks", folder)
  );
}

/**
 * Warnings about the ways in which the hooks can stop running. They are given in advance, because
 * no script of ours would be left to report it.
 */
export function findRunnerWarnings(
  root: string,
  location: HookLocation,
  program: string,
): string[] {
  const { kind, folder, gitFolder } = location;
  if (kind === "husky") {
    const removal = "If you remove husky, also run: git config --unset core.hooksPath";
    // Husky 8 points git at tracked scripts, which fail while its generated husky.sh is missing.
    const problem = gitFolder === folder ? "husky's hooks fail" : "husky runs no hook";
    return [`In a new worktree, ${problem} until you run this there: npm install`, removal];
  }
  if (!hasSimpleGitHooks(root, folder)) return [];
  return [
    `simple-git-hooks deletes these hooks whenever it runs. After it, always run: ${program} install`,
    `To have that done for you, end the prepare script with: ${prepareCommand}`,
  ];
}

function hasScriptFrom(runner: RunnerName, folder: string): boolean {
  return hookNames.some((hook) =>
    [join(folder, hook), keptHookPath(folder, hook)].some(
      (path) => detectScriptAuthor(path) === runner,
    ),
  );
}
