// What the user has to know about the other runners in this repository.
import { join } from "node:path";
import { namesIn, readIfPresent } from "../system/files.js";
import type { HookLocation } from "./location.js";
import { prepareCommand } from "./prepare.js";
import { runnerOfScript, type Runner } from "./runners.js";
import { hookNames, keptPath } from "./scripts.js";

/** Its config counts too, since in a fresh clone it may install itself after us. */
export function hasLefthook(root: string, folder: string): boolean {
  const names = [...namesIn(root), ...namesIn(join(root, ".config"))];
  return (
    names.some((name) => /^\.?lefthook\.(ya?ml|jsonc?|toml)$/.test(name)) ||
    hasScriptOf("lefthook", folder)
  );
}

export function hasSimpleGitHooks(root: string, folder: string): boolean {
  const manifest = readIfPresent(join(root, "package.json"))?.toString() ?? "";
  return (
    /"simple-git-hooks"\s*:\s*\{/.test(manifest) ||
    namesIn(root).some((name) => /^\.?simple-git-hooks\.([cm]?js|json)$/.test(name)) ||
    hasScriptOf("simple-git-hooks", folder)
  );
}

/** The ways in which the hooks can vanish, where nothing of ours is left to say so then. */
export function hazardsOf(root: string, location: HookLocation, program: string): string[] {
  const { kind, folder, gitFolder } = location;
  if (kind === "husky") {
    const removal = "If you remove husky, also run: git config --unset core.hooksPath";
    // Husky 8 has git call tracked scripts, which then fail for want of its own.
    const fault = gitFolder === folder ? "husky's hooks fail" : "husky runs no hook";
    return [`In a new worktree, ${fault} until you run this there: npm install`, removal];
  }
  if (!hasSimpleGitHooks(root, folder)) return [];
  return [
    `simple-git-hooks deletes these hooks whenever it runs. After it, always run: ${program} install`,
    `To have that done for you, end the prepare script with: ${prepareCommand}`,
  ];
}

function hasScriptOf(runner: Runner, folder: string): boolean {
  return hookNames.some((hook) =>
    [join(folder, hook), keptPath(folder, hook)].some((path) => runnerOfScript(path) === runner),
  );
}
