// hooks/guard.sh stands at two events that lefthook seldom takes, and undoes its reinstallation.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { displacedSuffix } from "../runners/lefthook/runner.js";
import { readIfPresent, readStats } from "../system/files.js";
import { writeScript } from "./scripts.js";

// The first comes before nearly every pre-commit hook, and the second stops what slips past it.
const posts = ["post-index-change", "prepare-commit-msg"];

export function placeGuards(folder: string): void {
  for (const path of posts.map((hook) => join(folder, hook)))
    if (!readStats(path)) writeScript(path, "guard.sh");
}

export function removeGuards(folder: string): void {
  for (const path of posts.flatMap((hook) => [
    join(folder, hook),
    join(folder, hook + displacedSuffix),
  ]))
    if (readIfPresent(path)?.includes("# stagegate-managed-guard")) rmSync(path);
}
