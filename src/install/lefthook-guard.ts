// Installs and removes hooks/guard.sh, which puts stagegate's hooks back after lefthook has
// reinstalled itself over them. The guard runs at two git hooks that lefthook seldom uses.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { displacedSuffix } from "../runners/lefthook/runner.js";
import { readIfPresent, readStats } from "../system/files.js";
import { writeScript } from "./scripts.js";

// post-index-change runs before nearly every pre-commit hook. prepare-commit-msg stops a commit
// that got past it unchecked.
const guardHooks = ["post-index-change", "prepare-commit-msg"];

/** Writes the guard script at each of its git hooks, unless another script is already there. */
export function installGuards(folder: string): void {
  for (const path of guardHooks.map((hook) => join(folder, hook)))
    if (!readStats(path)) writeScript(path, "guard.sh");
}

export function removeGuards(folder: string): void {
  for (const path of guardHooks.flatMap((hook) => [
    join(folder, hook),
    join(folder, hook + displacedSuffix),
  ]))
    if (readIfPresent(path)?.includes("# stagegate-managed-guard")) rmSync(path);
}
